#!/usr/bin/env python3
"""Runs the proxy suite on every built-in profile whose proxy is installed, and writes docs/PROXY-RESULTS.md."""
import argparse
import json
import platform
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
STANDINGS = {"clean": "Clean", "deviation": "Known deviation", "warning": "Other warning", "failure": "Failed"}
TOPICS = {"http2": "HTTP/2", "grpc": "gRPC", "caching": "Caching"}

INTRODUCTION = """# Results for real proxies

Each row is one run of `runtests -a --target NAME` on {system}, with the [built-in profile](PROFILES.md). \
`python3 bench/proxy_results.py out/runtests` makes those runs and writes this page, so do not edit it. \
A test that runs on several paths, such as HTTP/2 to HTTP/1.1, counts once for each. \
The tests that did not run need something that the proxy cannot do.

A known deviation is a test that would fail, and whose miss the profile records with a reason. \
Other warnings are missed SHOULDs and common practice. `--strict` fails both kinds and shows each exchange.

The profiles keep most of each product's defaults, and some deviations go away with one line of configuration. \
Many tests can show one cause, and a proxy that can do more runs more tests, so the counts do not rank the proxies.
"""


@dataclass
class Report:
    name: str
    version: str
    results: list[dict]


def run(runner: str, name: str, jobs: int, path: Path) -> None:
    """An empty working folder makes the bundled suite the one that runs."""
    print(f"running {name}", file=sys.stderr)
    with tempfile.TemporaryDirectory() as folder:
        command = [runner, "-a", f"-j{jobs}", "--target", name, "--json", str(path)]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    if "is not installed" in done.stdout + done.stderr and not any(map(has_passed, read_events(path))):
        print(f"{name} is not installed, and is left out", file=sys.stderr)
        path.unlink(missing_ok=True)
    elif not path.exists():
        sys.exit(f"the run of {name} wrote no report:\n{done.stdout}{done.stderr}")


def has_passed(event: dict) -> bool:
    return event.get("verdict") == "passed"


def read_events(path: Path) -> list[dict]:
    return [json.loads(line) for line in path.read_bytes().splitlines()] if path.exists() else []


def read(path: Path) -> Report:
    events = read_events(path)
    if not events or events[-1].get("end") != "completed":
        sys.exit(f"{path}: the run did not complete")
    name, _, version = events[0]["subject"]["Target"].partition(" ")
    return Report(name, version, [event for event in events if "standing" in event])


def table(heads: list[str], rows: list[list]) -> str:
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in [heads, ["---"] * len(heads), *rows])


def counts(reports: list[Report], keyword: str) -> str:
    rows = []
    for report in reports:
        standings = Counter(result["standing"] for result in report.results if keyword in result["keywords"])
        if standings:
            link = f"[{report.name}](#{report.name})"
            rows.append([link, report.version, sum(standings.values()), *(standings[key] for key in STANDINGS)])
    return table(["Target", "Version", "Ran", *STANDINGS.values()], rows)


def spans(numbers: set[int]) -> str:
    """1, 2, 3 and 7 become "1 to 3, 7"."""
    firsts = sorted(number for number in numbers if number - 1 not in numbers)
    lasts = sorted(number for number in numbers if number + 1 not in numbers)
    return ", ".join(
        f"{first}" if first == last else f"{first}{', ' if last == first + 1 else ' to '}{last}"
        for first, last in zip(firsts, lasts))


def sentence(reason: str) -> str:
    text = re.sub(r"[\\|<*_`\[]", r"\\\g<0>", reason.removeprefix("it "))
    return text[:1].upper() + text[1:]


def deviations(report: Report) -> str:
    tests = defaultdict(set)
    for result in sorted(report.results, key=lambda result: (result["number"], result["id"])):
        for finding in result.get("findings", []):
            if finding["weight"] == "deviation":
                tests[finding["reason"]].add(result["number"])
    rows = [[sentence(reason), spans(numbers)] for reason, numbers in tests.items()]
    return table(["Deviation", "Tests"], rows) if rows else "No deviation is known.\n"


def page(reports: list[Report]) -> str:
    system = platform.freedesktop_os_release()["PRETTY_NAME"] if sys.platform == "linux" else platform.system()
    sections = [("All tests", counts(reports, "proxy-suite"))]
    sections += [(title, counts(reports, keyword)) for keyword, title in TOPICS.items()]
    sections += [(report.name, deviations(report)) for report in reports]
    return INTRODUCTION.format(system=system) + "".join(f"\n## {title}\n\n{text}" for title, text in sections)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runner", type=Path, help="the runtests binary")
    parser.add_argument("--jobs", type=int, default=8)
    parser.add_argument("--reports", type=Path, help="keep the JSON reports here, and reuse those that are there")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.reports or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        paths = sorted(folder / f"{profile.stem}.json" for profile in ROOT.glob("data/profiles/targets/*.profile"))
        for path in paths:
            if not path.exists():
                run(str(options.runner.resolve()), path.stem, options.jobs, path)
        reports = [read(path) for path in paths if path.exists()]
    (ROOT / "docs/PROXY-RESULTS.md").write_text(page(reports), encoding="utf-8")


if __name__ == "__main__":
    main()
