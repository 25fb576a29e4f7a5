#!/usr/bin/env python3
"""Runs the proxy suite on every built-in profile whose proxy is installed, and writes docs/PROXY-RESULTS.md.

It prints the misses that no profile records and the tests whose verdict varied, and then exits with 1.
"""
import argparse
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from proxies import page, recording, runs
from proxies.profile import Profile

ROOT = Path(__file__).resolve().parent.parent


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("runner", type=Path, help="the runtests binary")
    add("--prefix", type=Path, action="append", default=[], help="a folder whose bin or sbin has other builds")
    add("--rounds", type=int, default=3, help="how often to run each build")
    add("--jobs", type=int, default=8, help="the -j of each run")
    add("--at-once", type=int, default=2, help="how many runs go side by side")
    add("--reports", type=Path, help="keep the JSON reports here, and reuse those that are there")
    add("--record", action="store_true", help="rewrite the profiles' deviations, and print the new ones")
    add("--targets", nargs="+", metavar="NAME", help="only these profiles; the page is then left alone")
    add("--tests", nargs="+", default=[], metavar="WORD", help="only these tests; the page is then left alone")
    return parser.parse_args()


def measure(builds: list[runs.Build], folder: Path, options: argparse.Namespace) -> None:
    def run(build: runs.Build, report: Path) -> None:
        if not report.exists():
            print(f"running {report.stem}", file=sys.stderr)
            runs.run(options.runner.resolve(), build, [f"-j{options.jobs}", *options.tests], report)

    work = [(build, folder / f"{build.label}.{turn + 1}.json") for turn in range(options.rounds) for build in builds]
    with ThreadPoolExecutor(options.at_once) as pool:
        list(pool.map(run, *zip(*work)))
    for build, report in work:
        runs.add_round(build, report)


def record(profiles: list[Profile], builds: list[runs.Build]) -> None:
    for profile in profiles:
        if own := [build for build in builds if build.profile is profile]:
            before, profile.deviations = set(profile.deviations), recording.record(profile, own, profiles)
            profile.save()
            for new in sorted(set(profile.deviations) - before):
                print(f"{profile.name}: recorded {new} ({new.reason})")


def complaints(build: runs.Build) -> list[str]:
    failed = {
        f"{result['id']} {'; '.join(runs.failures(result)) or result['failure']['detail'].splitlines()[0]}"
        for result in build.results if page.standing(build, result) == "Failed"}
    return [f"{build.label}: {text}" for text in [*sorted(failed), *(f"{test} varies" for test in build.unsteady())]]


def main() -> int:
    options = parse()
    profiles = [Profile(path) for path in sorted(ROOT.glob("data/profiles/targets/*.profile"))]
    builds = []
    for profile in profiles:
        if options.targets is None or profile.name in options.targets:
            found = runs.installed(profile, [prefix.resolve() for prefix in options.prefix])
            if not found:
                print(f"{profile.name} is not installed, and is left out", file=sys.stderr)
            builds += found
    if not builds:
        sys.exit("there is no proxy to run")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.reports or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        measure(builds, folder, options)
    if options.record:
        record(profiles, builds)
    if not options.targets and not options.tests:
        (ROOT / "docs/PROXY-RESULTS.md").write_text(page.page(builds), encoding="utf-8")
    lines = [line for build in builds for line in complaints(build)]
    print(*lines, sep="\n")
    return 1 if lines else 0


if __name__ == "__main__":
    sys.exit(main())
