"""Runs a command and measures it, apart from its children. Linux only."""
import os
import re
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass

RUNNER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "../out/runtests")


@dataclass
class Run:
    wall: float
    own_cpu: float
    children_cpu: float
    peak_megabytes: float
    output: str

    @property
    def passes(self) -> int:
        """The count on the TESTDONE line, which both runners print."""
        found = re.search(r"^TESTDONE: (\d+) tests out of", self.output, re.M)
        return int(found[1]) if found else 0


def peak_kilobytes(pid: int) -> int:
    with open(f"/proc/{pid}/status") as status:
        return next((int(line.split()[1]) for line in status if line.startswith("VmHWM")), 0)


def measure(command: list[str], folder: str, environment: dict[str, str] | None = None, interval: float = 0.05) -> Run:
    """The kernel forgets a process's peak memory when it ends, so that is read every `interval` seconds."""
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        ended = threading.Event()
        peaks = [0]

        def watch() -> None:
            while not ended.wait(interval):
                peaks.append(peak_kilobytes(process.pid))

        watcher = threading.Thread(target=watch)
        watcher.start()

        # Until it is reaped, the kernel keeps the process's own times apart from its children's.
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        wall = time.perf_counter() - started
        ended.set()
        watcher.join()
        with open(f"/proc/{process.pid}/stat") as stat:
            fields = stat.read().rpartition(")")[2].split()
        ticks = [int(field) / os.sysconf("SC_CLK_TCK") for field in fields[11:15]]
        process.wait()
        output.seek(0)
        return Run(wall, sum(ticks[:2]), sum(ticks[2:]), max(peaks) / 1024, output.read().decode("latin-1"))


def spread(values: list[float]) -> str:
    """The median, with the least and the most."""
    return f"{statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})"
