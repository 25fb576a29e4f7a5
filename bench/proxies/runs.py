"""Runs the bundled suite on one build of a proxy, with no deviation excused."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from .profile import Profile

SERVER_FOLDERS = ["/usr/local/sbin", "/usr/sbin", "/sbin"]


@dataclass
class Build:
    """One installed copy of a proxy, and what each round found in it, by the id of the test."""
    profile: Profile
    label: str
    environment: dict[str, str]
    version: str = ""
    rounds: list[dict[str, dict]] = field(default_factory=list)

    @property
    def results(self) -> list[dict]:
        return [result for results in self.rounds for result in results.values()]

    def unsteady(self) -> list[str]:
        tests = sorted({test for results in self.rounds for test in results})
        return [test for test in tests if len({results.get(test, {}).get("verdict") for results in self.rounds}) > 1]


def failures(result: dict) -> list[str]:
    """What a deviation could excuse."""
    misses = [] if crashed(result) else result.get("misses", [])
    return list(dict.fromkeys(miss["seen"] for miss in misses if miss["weight"] == "failure"))


def crashed(result: dict) -> bool:
    return any(miss.get("harm") == "crash" for miss in result.get("misses", []))


def installed(profile: Profile, prefixes: list[Path]) -> list[Build]:
    def find(folders: list) -> str | None:
        path = os.pathsep.join(map(str, folders))
        return next(filter(None, (shutil.which(name, path=path) for name in profile.words("program"))), None)

    if profile.words("embedded"):
        return [Build(profile, profile.name, {})]
    places = {profile.name: [*os.get_exec_path(), *SERVER_FOLDERS]}
    places |= {f"{profile.name}@{prefix.name}": [prefix / "bin", prefix / "sbin"] for prefix in prefixes}
    return [
        Build(profile, label, {profile.words("override")[0]: program})
        for label, folders in places.items() if (program := find(folders))]


def run(runner: Path, build: Build, arguments: list[str], report: Path) -> None:
    """An empty working folder makes the bundled suite the one that runs."""
    with tempfile.TemporaryDirectory() as folder:
        target, partial = Path(folder, build.profile.path.name), Path(folder, "report.json")
        target.write_text(build.profile.head, encoding="utf-8")
        done = subprocess.run(
            [runner, "-a", "--target", target, "--json", partial, *arguments], env=os.environ | build.environment,
            cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", check=False)
        if not partial.exists() or not any(event.get("end") == "completed" for event in read_events(partial)):
            sys.exit(f"the run of {build.label} did not complete:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        shutil.move(partial, report)


def read_events(report: Path) -> list[dict]:
    return [json.loads(line) for line in report.read_bytes().splitlines()]


def add_round(build: Build, report: Path) -> None:
    events = read_events(report)
    target = next(fact["value"] for fact in events[0]["tested"] if fact["label"] == "Target")
    build.version = next((word.strip("(),") for word in target.split() if word[0].isdigit()), "")
    build.rounds.append({
        event["id"]: event for event in events
        if event["event"] == "test-finished" and event["verdict"] != "skipped" and "rule" in event})
