#!/usr/bin/env python3
"""Times runtests and runtests.pl in turn on one built curl tree. Exits 1 if a goal is missed."""
import argparse
import glob
import json
import os
import shutil
import sys
import tempfile
from dataclasses import dataclass
from statistics import median

from measure import RUNNER, Run, measure, spread

CORES = len(os.sched_getaffinity(0))
MOST_CPU_MILLISECONDS = 5
MOST_MEGABYTES = 200


@dataclass
class Case:
    """The goal is a least ratio to runtests.pl's time, or a most ratio to the floor."""
    name: str
    ours: str
    theirs: str
    goal: float
    against_floor: bool = False


CASES = [
    Case("suite", "-a -j", f"-a -j{7 * CORES}", 6.0),
    Case("one", "1", "1", 35),
    Case("range", "1 3 45 to 67", "1 3 45 to 67", 4.3),
    Case("torture", "-j -t 1", "-t 1", 1.1, against_floor=True),
]


def run_in_tree(options: argparse.Namespace, command: list[str]) -> Run:
    """Starts from no logs, and so from no stored durations."""
    tests = os.path.join(options.build, "tests")
    for folder in glob.glob(f"{tests}/log") + glob.glob(f"{tests}/log-[0-9]*"):
        shutil.rmtree(folder)
    return measure(command, tests, {**os.environ, "srcdir": os.path.join(options.source, "tests")})


def programs_cpu(report: str) -> float:
    with open(report) as events:
        return sum(event.get("times", {}).get("cpu", 0) for event in map(json.loads, events))


def compare(case: Case, options: argparse.Namespace, report: str) -> bool:
    ours, theirs, floors = [], [], []
    for _ in range(options.suite_rounds if case.name == "suite" else options.rounds):
        their_run = run_in_tree(options, ["perl", f"{options.source}/tests/runtests.pl", "-n", *case.theirs.split()])
        our_run = run_in_tree(options, [options.runner, "-n", "--json", report, *case.ours.split()])
        if our_run.passes < max(their_run.passes, 1):
            print(f"{case.name}: a round does not count: {our_run.passes} passes against {their_run.passes}")
            continue
        ours.append(our_run)
        theirs.append(their_run)
        floors.append(programs_cpu(report) / CORES)
    if not ours:
        return False

    ratio = median(run.wall for run in theirs) / median(run.wall for run in ours)
    over_floor = median(run.wall / floor for run, floor in zip(ours, floors))
    met = over_floor <= case.goal if case.against_floor else ratio >= case.goal
    goal = f"at most {case.goal} times the floor" if case.against_floor else f"a ratio of {case.goal}"
    print(f"\n{case.ours}: ratio {ratio:.2f}, {over_floor:.2f} times the floor, from {len(ours)} rounds")
    print(f"  goal         {goal}: {'met' if met else 'MISSED'}")
    print(f"  runtests.pl  {spread([run.wall for run in theirs])} s, passes {[run.passes for run in theirs]}")
    print(f"  runtests     {spread([run.wall for run in ours])} s, passes {[run.passes for run in ours]}")
    print(f"  floor        {spread(floors)} s on {CORES} cores")
    if case.name != "suite":
        return met
    cost = [1000 * run.own_cpu / run.passes for run in ours]
    memory = [run.peak_megabytes for run in ours]
    print(f"  own CPU      {spread(cost)} ms a test, goal {MOST_CPU_MILLISECONDS}")
    print(f"  all children {spread([run.children_cpu for run in ours])} CPU-s, servers such as sshd included")
    print(f"  peak memory  {spread(memory)} MB, goal {MOST_MEGABYTES}")
    return met and median(cost) <= MOST_CPU_MILLISECONDS and max(memory) < MOST_MEGABYTES


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=os.path.abspath,
                        help="a curl build with debug and its test programs; its tests/log is deleted")
    parser.add_argument("--source", type=os.path.abspath, help="curl's source, if that is not the build folder")
    parser.add_argument("--runner", type=os.path.abspath, default=RUNNER)
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--suite-rounds", type=int, default=3)
    parser.add_argument("--only", action="append", choices=[case.name for case in CASES])
    options = parser.parse_args()
    options.source = options.source or options.build
    if os.geteuid() == 0:
        parser.error("run this as an ordinary user: as root, runtests.pl skips the SSH tests")
    with tempfile.TemporaryDirectory() as scratch:
        chosen = [case for case in CASES if case.name in (options.only or [case.name])]
        met = [compare(case, options, f"{scratch}/report.json") for case in chosen]
    print("\nAll goals are met." if all(met) else "\nA goal is missed.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
