"""Writes the text of docs/PROXY-RESULTS.md."""
import platform
import re
import sys
from collections import Counter, defaultdict

from .runs import Build, crashed, failures

STANDINGS = ["Clean", "Warning", "Known deviation", "Failed"]
TOPICS = {"http2": "HTTP/2", "grpc": "gRPC", "caching": "Caching"}

INTRODUCTION = """# Results for real proxies

Each row is what the bundled suite finds in one build of a proxy with its [built-in profile](PROFILES.md), \
on {system}. `bench/proxy_results.py` writes this page from {rounds} of each, as \
[Profiles](PROFILES.md#keeping-the-deviations-current) describes.

| Column | Counts the tests that |
| --- | --- |
| Ran | The proxy can be tested for. A test counts once for each of its paths, such as HTTP/2 to HTTP/1.1 |
| Clean | Found nothing |
| Warning | Found a missed SHOULD or a break with common practice |
| Known deviation | Would fail, but the profile records the miss with a reason. They are listed below |
| Failed | Found a crash, or a miss that the profile does not record |
| Unsteady | Did not have the same verdict in every run. The other columns count their worst |

The profiles keep most of each product's defaults, and some deviations go away with one line of configuration. \
Many tests can show one cause, and a proxy that can do more runs more tests, so the counts do not rank the proxies. \
The reasons are model-labelled. `runtests --strict --target NAME NUMBER` shows the exchange behind one.
"""


def page(builds: list[Build]) -> str:
    system = platform.freedesktop_os_release()["PRETTY_NAME"] if sys.platform == "linux" else platform.system()
    rounds = len(builds[0].rounds)
    sections = [("All tests", counts(builds, None))]
    sections += [(title, counts(builds, keyword)) for keyword, title in TOPICS.items()]
    for name in dict.fromkeys(build.profile.name for build in builds):
        sections.append((name, deviations([build for build in builds if build.profile.name == name])))
    introduction = INTRODUCTION.format(system=system, rounds="one run" if rounds == 1 else f"{rounds} runs")
    return introduction + "".join(f"\n## {title}\n\n{text}" for title, text in sections)


def excuses(build: Build, result: dict) -> list:
    return [build.profile.excuse(build.version, result["number"], result["variant"], seen) for seen in failures(result)]


def standing(build: Build, result: dict) -> str:
    if result["verdict"] == "failed":
        return "Known deviation" if failures(result) and all(excuses(build, result)) else "Failed"
    return "Warning" if result.get("misses") else "Clean"


def counts(builds: list[Build], keyword: str | None) -> str:
    rows = []
    for build in builds:
        tests = defaultdict(list)
        for result in build.results:
            if keyword is None or keyword in result["keywords"]:
                tests[result["id"]].append(standing(build, result))
        if tests:
            worst = Counter(max(standings, key=STANDINGS.index) for standings in tests.values())
            name, unsteady = build.profile.name, len(tests.keys() & build.unsteady())
            rows.append([f"[{name}](#{name})", build.version, len(tests), *(worst[key] for key in STANDINGS), unsteady])
    return table(["Target", "Version", "Ran", *STANDINGS, "Unsteady"], rows)


def deviations(builds: list[Build]) -> str:
    tests = defaultdict(lambda: defaultdict(set))
    for build in builds:
        for result in build.results:
            if crashed(result):
                tests["it crashes, which no profile can excuse"][build.version].add(result["number"])
            for known in filter(None, excuses(build, result)):
                tests[known.reason][build.version].add(known.number)
    rows = [
        [sentence(reason), *(spans(numbers[build.version]) for build in builds)]
        for reason, numbers in sorted(tests.items(), key=lambda item: min(map(min, item[1].values())))]
    heads = ["Deviation", *(f"Tests in {build.version}" if len(builds) > 1 else "Tests" for build in builds)]
    return table(heads, rows) if rows else "No deviation is known.\n"


def table(heads: list[str], rows: list[list]) -> str:
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in [heads, ["---"] * len(heads), *rows])


def spans(numbers: set[int]) -> str:
    """1, 2, 3 and 7 become "1 to 3, 7"."""
    firsts = sorted(number for number in numbers if number - 1 not in numbers)
    lasts = sorted(number for number in numbers if number + 1 not in numbers)
    return ", ".join(
        f"{first}" if first == last else f"{first}{', ' if last == first + 1 else ' to '}{last}"
        for first, last in zip(firsts, lasts))


def sentence(reason: str) -> str:
    text = re.sub(r"[\\|<*`\[]", r"\\\g<0>", reason.removeprefix("it "))
    return text[:1].upper() + text[1:]
