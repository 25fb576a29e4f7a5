"""Reads a target's profile, and writes its <deviation> blocks again."""
import operator
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

BLOCK = re.compile(r"\n*^<deviation>\n(.*?)^</deviation>$", re.S | re.M)
SIGNS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "!=": operator.ne, ">=": operator.ge, ">": operator.gt}


def parts(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)]


@dataclass(frozen=True, order=True)
class Deviation:
    number: int
    variant: str
    seen: str
    reason: str
    versions: str = ""

    def __str__(self) -> str:
        return f"{self.number}{':' if self.variant else ''}{self.variant} {self.seen}"

    def reads(self, seen: str) -> bool:
        return re.fullmatch(".*".join(map(re.escape, self.seen.split("*"))), seen) is not None

    def concerns(self, version: str) -> bool:
        return all(
            SIGNS[sign](parts(version)[:len(parts(bound))], parts(bound))
            for sign, bound in re.findall(r"([<>=!]+)\s*([\d.]+)", self.versions))


class Profile:
    def __init__(self, path: Path):
        self.path, self.name = path, path.stem
        text = path.read_text(encoding="utf-8")
        self.head = BLOCK.sub("", text).rstrip("\n") + "\n"
        self.deviations = [deviation for block in BLOCK.findall(text) for deviation in read_block(block)]

    def words(self, key: str) -> list[str]:
        line = re.search(rf"^{key}:(.*)", self.head, re.M)
        return line[1].split() if line else []

    def excuse(self, version: str, number: int, variant: str, seen: str) -> Deviation | None:
        return next((
            known for known in self.deviations
            if known.number == number and known.variant in ("", variant) and known.concerns(version)
            and known.reads(seen)), None)

    def save(self) -> None:
        blocks = defaultdict(list)
        for deviation in sorted(set(self.deviations)):
            blocks[deviation.reason, deviation.versions].append(f"{deviation}\n")
        text = self.head
        for (reason, versions), lines in blocks.items():
            condition = f"versions: {versions}\n" if versions else ""
            text += f"\n<deviation>\nreason: {reason}\n{condition}{''.join(lines)}</deviation>\n"
        self.path.write_text(text, encoding="utf-8")


def read_block(block: str) -> list[Deviation]:
    keys = dict(re.findall(r"^(reason|versions): *(.*)", block, re.M))
    return [
        Deviation(int(number), variant, seen, keys["reason"], keys.get("versions", ""))
        for number, variant, seen in re.findall(r"^(\d+):?(\S*) (.*)", block, re.M)]
