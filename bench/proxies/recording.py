"""Makes a profile's deviations those that its builds showed."""
import re
from collections import Counter, defaultdict
from dataclasses import replace

from .profile import Deviation, Profile, parts
from .runs import Build, failures

# If a test has a reason that starts so, its lines are kept even if no round showed them.
UNSTEADY = "it sometimes"


def record(profile: Profile, builds: list[Build], others: list[Profile]) -> list[Deviation]:
    builds = sorted(builds, key=lambda build: parts(build.version))
    shown = defaultdict(list)
    for build in builds:
        for deviation in shown_by(build, others):
            shown[replace(deviation, versions="") if len(builds) > 1 else deviation].append(build)
    found = [
        replace(deviation, versions=versions)
        for deviation, showing in shown.items() for versions in conditions(deviation, showing, builds)]
    tried = [(build.version, {result["number"] for result in build.results}) for build in builds]
    unsteady = {known.number for known in profile.deviations if known.reason.startswith(UNSTEADY)}
    return found + [
        known for known in profile.deviations
        if known.number in unsteady
        or not any(known.concerns(version) and known.number in numbers for version, numbers in tried)]


def conditions(deviation: Deviation, showing: list[Build], builds: list[Build]) -> list[str]:
    """The release that changed it is unknown, so a condition reaches up to the nearest build that differs."""
    if len(showing) == len(builds):
        return [deviation.versions]
    clean = [build.version for build in builds if build not in showing]
    return [
        " ".join([
            *[f"> {version}" for version in clean if parts(version) < parts(build.version)][-1:],
            *[f"< {version}" for version in clean if parts(version) > parts(build.version)][:1]])
        for build in showing]


def shown_by(build: Build, others: list[Profile]) -> list[Deviation]:
    """A miss is recorded for a whole test only if every variant of the test has it."""
    ran, missed = defaultdict(set), defaultdict(set)
    for result in build.results:
        ran[result["number"]].add(result["variant"])
        # A miss that only warns needs no line, but keeps the one that it has.
        recorded = [
            miss["seen"] for miss in result.get("misses", [])
            if build.profile.excuse(build.version, result["number"], result["variant"], miss["seen"])]
        for seen in failures(result) + recorded:
            missed[describe(build, result, seen, others)].add(result["variant"])
    return [
        replace(deviation, variant=variant)
        for deviation, variants in missed.items()
        for variant in ([""] if variants == ran[deviation.number] else variants)]


def describe(build: Build, result: dict, seen: str, others: list[Profile]) -> Deviation:
    number = result["number"]
    if known := build.profile.excuse(build.version, number, result["variant"], seen):
        return replace(known, variant="")
    own = [known for known in build.profile.deviations if known.number == number]
    alike = [known for other in others for known in other.deviations if known.number == number and known.reads(seen)]
    reasons = Counter(known.reason for known in [known for known in own if known.reads(seen)] or own or alike)
    reason = reasons.most_common(1)[0][0] if reasons else f"it fails the test \"{result['name']}\""
    return Deviation(number, "", re.sub(r"(127\.0\.0\.1|localhost):\d{5}", r"\1:*", seen), reason)
