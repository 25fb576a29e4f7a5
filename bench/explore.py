#!/usr/bin/env python3
"""Times --explore against nginx, beside wrk through the same nginx, and compares its memory at two sizes."""
import argparse
import os
import re
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

USUAL = 2000
LEAST_RATE = 1000
MOST_GROWTH = 1.25

CONFIGURATION = """daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi; scgi_temp_path scgi;
    upstream backend {{ server 127.0.0.1:{backend}; keepalive 16; }}
    server {{ listen 127.0.0.1:{backend}; return 200 ok; }}
    server {{
        listen 127.0.0.1:{front};
        location / {{ proxy_pass http://backend; proxy_http_version 1.1; proxy_set_header Connection ""; }}
    }}
}}
"""


def explore(runner, exchanges, seed, folder):
    """Returns the exchanges a second, from start to exit, and the most megabytes that the runner held."""
    command = [runner, "-n", "-j", "--target", "nginx", f"--explore={exchanges}", f"--seed={seed}"]
    start = time.monotonic()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as run:
        output = run.stdout.read()
        usage = os.wait4(run.pid, 0)[2]
    if f"explored {exchanges} exchanges" not in output:
        sys.exit(f"the exploration did not finish:\n{output}")
    return exchanges / (time.monotonic() - start), usage.ru_maxrss / 1024


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def load(nginx, folder):
    """Returns the plain GETs a second that wrk gets through nginx, with nginx as the backend too."""
    front = free_port()
    Path(folder, "nginx.conf").write_text(CONFIGURATION.format(front=front, backend=free_port()))
    with subprocess.Popen([nginx, "-p", folder, "-e", "stderr", "-c", "nginx.conf"]) as server:
        try:
            time.sleep(0.5)
            output = subprocess.check_output(["wrk", "-t1", "-c8", "-d3", f"http://127.0.0.1:{front}/"], text=True)
        finally:
            server.terminate()
    return float(re.search(r"Requests/sec:\s*([\d.]+)", output)[1])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runner", default=Path(__file__).parent.parent / "out/runtests")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    nginx = shutil.which("nginx", path=os.environ["PATH"] + ":/usr/sbin")
    if not nginx or not shutil.which("wrk"):
        sys.exit("this needs nginx and wrk (Debian packages nginx-light and wrk)")
    medians = {}
    with tempfile.TemporaryDirectory() as folder:
        for exchanges in (USUAL, 10 * USUAL):
            rounds = [explore(os.path.abspath(options.runner), exchanges, seed, folder) for seed in range(options.rounds)]
            rates, sizes = zip(*rounds)
            medians[exchanges] = rate, size = statistics.median(rates), statistics.median(sizes)
            print(f"{exchanges} exchanges: {rate:.0f} a second ({min(rates):.0f} to {max(rates):.0f}), {size:.0f} MB")
        print(f"wrk: {load(nginx, folder):.0f} plain requests a second")
    (rate, size), (long_rate, long_size) = medians.values()
    # Both runs shrink the same faults of nginx, which takes the same seconds however many exchanges follow.
    further = 9 * USUAL / (10 * USUAL / long_rate - USUAL / rate)
    print(f"the further {9 * USUAL} exchanges: {further:.0f} a second")
    shortfalls = [f"under {LEAST_RATE} a second"] * (min(rate, long_rate) < LEAST_RATE)
    shortfalls += [f"memory grows more than {MOST_GROWTH} times"] * (long_size > MOST_GROWTH * size)
    sys.exit("; ".join(shortfalls) or None)


if __name__ == "__main__":
    main()
