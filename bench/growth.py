#!/usr/bin/env python3
"""Measures how runtests grows with the number of tests, the number of jobs and the size of a body."""
import argparse
import os
import tempfile
from statistics import median

from measure import Run, measure

TEST = """<testcase>
<info>
<keywords>
HTTP
</keywords>
</info>
<reply>
<data crlf="headers">
HTTP/1.1 200 OK
Content-Length: {size}

%repeat[{lines} x 123456789%0a]%{last}
</data>
{expectation}</reply>
<client>
<server>
http
</server>
<name>
Generated %TESTNUMBER
</name>
<command option="{options}">
http://%HOSTIP:%HTTPPORT/%TESTNUMBER{arguments}
</command>
</client>
</testcase>
"""


def write_suite(folder: str, count: int, size: int = 100, spoiled: bool = False) -> str:
    """A large body is checked without curl's trace, which would take most of the time."""
    lines, large = size // 10 - 1, size > 100
    expectation = f"<datacheck>\n%repeat[{lines} x 123456789%0a]%{'spoiled!!' if spoiled else 'last line'}\n</datacheck>\n"
    text = TEST.format(size=size, lines=lines, last="last line", expectation=expectation, options="no-include", arguments=" --no-verbose" if large else "")
    data = tempfile.mkdtemp(dir=folder)
    for number in range(1, count + 1):
        with open(f"{data}/test{number}", "w") as file:
            file.write(text)
    return data


def run(options: argparse.Namespace, folder: str, passes: int | None, *arguments: str) -> Run:
    result = measure([options.runner, "-a", "-n", *arguments], tempfile.mkdtemp(dir=folder))
    if (result.passes == 0) if passes is None else (result.passes != passes):
        raise SystemExit(f"expected {passes} passes:\n{result.output[-2000:]}")
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runner", type=os.path.abspath, default=os.path.join(os.path.dirname(__file__), "../out/runtests"))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for count in (2000, 20000):
            result = run(options, folder, count, "-j", "-o", f"TESTDIR={write_suite(folder, count)}")
            print(f"{count} tests: {1000 * result.wall / count:.2f} ms a test, own CPU {1000 * result.own_cpu / count:.2f} ms a test, {result.peak_megabytes:.0f} MB", flush=True)

        suite = write_suite(folder, 2000)
        rounds = [[run(options, folder, 2000, jobs, "-o", f"TESTDIR={suite}") for jobs in ("-j8", "-j64")] for _ in range(2)]
        few, many = (median(result.own_cpu + result.children_cpu for result in results) for results in zip(*rounds))
        print(f"total CPU: {few:.1f} s at -j8, {many:.1f} s at -j64 ({100 * (many / few - 1):+.0f}%)", flush=True)

        for megabytes, spoiled in ((10, False), (100, False), (100, True)):
            result = run(options, folder, 0 if spoiled else 1, "-o", f"TESTDIR={write_suite(folder, 1, megabytes * 1_000_000, spoiled)}")
            print(f"{megabytes} MB body{', mismatch' if spoiled else ''}: {result.wall:.2f} s, own CPU {result.own_cpu:.2f} s, {result.peak_megabytes:.0f} MB", flush=True)

        for target in ("yarp", "nginx"):
            results = [run(options, folder, None, "-j", "--target", target) for _ in range(3)]
            print(f"proxy suite against {target}: {median(result.wall for result in results):.1f} s, {results[0].passes} passes", flush=True)


if __name__ == "__main__":
    main()
