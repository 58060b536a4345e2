"""Reads a folder of labelled cases and innocent text, and scores a sieve on it.

The folder has `words.txt`, `cases/SET.jsonl` (each line a `word`, `text`, `start` and `end`) and
`innocent/NAME.txt.gz` (one text a line).
"""

import gzip
import json
import unicodedata
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import opencc

from hansieve import Match, Sieve

SETS = ["spam", "abuse", "pinyin", "split", "shape", "english", "plain", "straddle"]
FALSE_ALARMS = "false alarms"
PARTS = {"all": (0, 1), "tune": (0,), "check": (1,)}


@dataclass(frozen=True)
class Case:
    word: str
    text: str
    start: int
    end: int

    def hit(self, sieve: Sieve) -> Match | None:
        hits = sieve.find(self.text, mode="all")
        mine = (
            hit for hit in hits if hit.word == self.word and hit.start < self.end and self.start < hit.end
        )
        return max(mine, key=lambda hit: hit.confidence, default=None)


@dataclass(frozen=True)
class Corpus:
    words: list[str]
    cases: dict[str, list[Case]]
    innocent: dict[str, list[str]]

    @classmethod
    def read(cls, folder: Path, part: str = "all") -> "Corpus":
        cases = {}
        for name in SETS:
            rows = map(json.loads, _lines((folder / "cases" / f"{name}.jsonl").read_bytes()))
            cases[name] = [
                Case(row["word"], row["text"], row["start"], row["end"])
                for row in rows
                if is_in_part(row["text"], part)
            ]
        innocent = {
            path.name.partition(".")[0]: [
                line for line in _lines(gzip.decompress(path.read_bytes())) if is_in_part(line, part)
            ]
            for path in sorted((folder / "innocent").glob("*.txt.gz"))
        }
        return cls(_lines((folder / "words.txt").read_bytes()), cases, innocent)

    @property
    def millions(self) -> float:
        return sum(len(line) for lines in self.innocent.values() for line in lines) / 1e6

    def figures(self, sieve: Sieve) -> dict[str, float]:
        """The percent of each set that is judged rightly, and the false alarms per million characters."""
        shares = {name: 100 - 100 * len(self.errors(sieve, name)) / len(self.cases[name]) for name in SETS}
        return shares | {FALSE_ALARMS: sum(1 for _ in self.false_alarms(sieve)) / self.millions}

    def errors(self, sieve: Sieve, name: str) -> list[Case]:
        """The cases that are missed or, for straddles, found."""
        return [case for case in self.cases[name] if (case.hit(sieve) is None) != (name == "straddle")]

    def false_alarms(self, sieve: Sieve) -> Iterator[tuple[str, str, Match]]:
        """The source, the line and the surest hit, for each place where a hit does not contain its word."""
        for source, lines in self.innocent.items():
            for line in lines:
                hits = sorted(sieve.find(line, mode="all"), key=lambda hit: hit.confidence)
                places = {hit.start: hit for hit in hits if normal(hit.word) not in normal(hit.text)}
                yield from ((source, line, hit) for hit in places.values())


def is_in_part(text: str, part: str) -> bool:
    """A part is half of the texts, picked by their checksums: tune on one half and check on the other."""
    return zlib.crc32(text.encode()) >> 8 & 1 in PARTS[part]


def published_figures(folder: Path) -> dict[str, dict[str, float]]:
    """What other tools scored, from the last table of the folder's README."""
    table = (folder / "README.md").read_text("utf-8").strip().rpartition("\n\n")[2]
    (_, *columns), _, *rows = (
        [cell.strip() for cell in line.strip("|").split("|")] for line in table.split("\n")
    )
    return {
        name: {
            column: float(cell.replace(",", "")) for column, cell in zip(columns, cells, strict=True) if cell
        }
        for name, *cells in rows
    }


def _lines(data: bytes) -> list[str]:
    return [line for line in data.decode().split("\n") if line]


_SIMPLIFY = opencc.OpenCC("t2s").convert


@cache
def normal(text: str) -> str:
    return _SIMPLIFY(unicodedata.normalize("NFKC", text).lower())
