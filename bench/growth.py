#!/usr/bin/env python3
"""Measures how runtests grows with the number of tests, of jobs, and of bytes in a body. Exits 1 if a goal is missed."""
import argparse
import os
import sys
import tempfile
from statistics import median

from measure import RUNNER, Run, measure

MOST_MEGABYTES = 100
MOST_TIMES_THE_BODY = 3
MEGABYTE = 1_000_000

TEST = """<testcase>
<info>
<keywords>
HTTP
</keywords>
</info>
<reply>
{reply}</reply>
<client>
<name>
Generated test number %TESTNUMBER, one of very many
</name>
{client}</client>
</testcase>
"""

DOWNLOAD = """<server>
http
</server>
<command option="no-include">
http://%HOSTIP:%HTTPPORT/%TESTNUMBER{arguments}
</command>
"""

# With curl, 200,000 tests would take most of an hour. What the runner keeps of a test is the same.
NOTHING = TEST.format(reply="", client='<command type="shell">\n-c :\n</command>\n')


def download(size: int, written_out: bool = False, spoiled: bool = False) -> str:
    """A test that holds its body twice, in lines of ten bytes: once to send and once to expect."""
    lines = size // 10 - 1
    body = "123456789\n" * lines if written_out else f"%repeat[{lines} x 123456789%0a]%"
    reply = (f'<data crlf="headers">\nHTTP/1.1 200 OK\nContent-Length: {size}\n\n{body}last line\n</data>\n'
             f"<datacheck>\n{body}{'spoiled!!' if spoiled else 'last line'}\n</datacheck>\n")

    # curl's trace of a large body would take most of the time.
    return TEST.format(reply=reply, client=DOWNLOAD.format(arguments=" --no-verbose" if size > 100 else ""))


class Bench:
    def __init__(self, runner: str, folder: str):
        self.runner, self.folder = runner, folder

    def suite(self, text: str, count: int) -> str:
        data = tempfile.mkdtemp(dir=self.folder)
        for number in range(1, count + 1):
            with open(f"{data}/test{number}", "w") as file:
                file.write(text)
        return f"TESTDIR={data}"

    def run(self, passes: int | None, *arguments: str) -> Run:
        result = measure([self.runner, "-a", "-n", *arguments], tempfile.mkdtemp(dir=self.folder), interval=0.005)
        if "TESTDONE" not in result.output or (result.passes == 0 if passes is None else result.passes != passes):
            raise SystemExit(f"expected {passes} passes:\n{result.output[-2000:]}")
        return result

    def tests(self) -> bool:
        met = []
        for count, text in ((2000, download(100)), (20_000, download(100)), (200_000, NOTHING)):
            result = self.run(count, "-j", "-o", self.suite(text, count))
            times = f"{1000 * result.wall / count:.2f} ms a test, own CPU {1000 * result.own_cpu / count:.2f} ms a test"
            met.append(judge(f"{count} tests: {times}", result, MOST_MEGABYTES))
        return all(met)

    def jobs(self) -> bool:
        suite = self.suite(download(100), 2000)
        rounds = [[self.run(2000, jobs, "-o", suite) for jobs in ("-j8", "-j64")] for _ in range(2)]
        few, many = (median(run.own_cpu + run.children_cpu for run in runs) for runs in zip(*rounds))
        print(f"total CPU: {few:.1f} s at -j8, {many:.1f} s at -j64 ({100 * (many / few - 1):+.0f}%)")
        return True

    def bodies(self) -> bool:
        met, size = [], 100 * MEGABYTE
        for written_out in (False, True):
            for spoiled in (False, True):
                result = self.run(0 if spoiled else 1, "-o", self.suite(download(size, written_out, spoiled), 1))
                name = f"100 MB body {'written out' if written_out else 'by %repeat'}{', mismatch' if spoiled else ''}"
                times = f"{result.wall:.2f} s, own CPU {result.own_cpu:.2f} s"
                met.append(judge(f"{name}: {times}", result, MOST_TIMES_THE_BODY * size // MEGABYTE))
        return all(met)

    def proxies(self) -> bool:
        for target in ("yarp", "nginx"):
            runs = [self.run(None, "-j", "--target", target) for _ in range(3)]
            print(f"proxy suite against {target}: {median(run.wall for run in runs):.1f} s, {runs[0].passes} passes")
        return True


def judge(line: str, result: Run, most_megabytes: int) -> bool:
    peak = result.peak_megabytes * 2**20 / MEGABYTE
    print(f"{line}, {peak:.0f} MB, goal {most_megabytes}: {'met' if peak < most_megabytes else 'MISSED'}")
    return peak < most_megabytes


def main() -> int:
    parts = ["tests", "jobs", "bodies", "proxies"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runner", type=os.path.abspath, default=RUNNER)
    parser.add_argument("--only", action="append", choices=parts)
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    with tempfile.TemporaryDirectory() as folder:
        met = [getattr(Bench(options.runner, folder), part)() for part in options.only or parts]
    print("All goals are met." if all(met) else "A goal is missed.")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
