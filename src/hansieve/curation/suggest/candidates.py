"""Finds what may be a word: a run of segments that several families of harmful examples share.

A new word, which the dictionary lacks, is cut into several segments. It shows as a run that has various neighbours on
both sides (*branching variety*), where a fragment nearly always goes on in one way.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...contacts.digits import NUMERALS
from .segmenting import Segment, is_han, segments_of

LEAST_FAMILIES = 2
_MOST_SEGMENTS = 5
_MOST_HAN = 8
_ONE_WAY = 0.8  # a run is a fragment if this share of its families has the same neighbour
# These tie a word to its sentence, and are no part of it.
_GLUE = "的 了 着 吗 呢 吧 啊 呀 是 在 和 就 都 也 还 又"
_ENGLISH = "a an the my your our this that of to in on at for with and or is are"
_NEVER_FIRST = frozenset(f"{_GLUE} 么 们".split())
_NEVER_LAST = frozenset(f"{_GLUE} 不 这 那 个 一 有 0 1 2 3 4 5 6 7 8 9".split())
_ENGLISH_GLUE = frozenset(_ENGLISH.split())


class CandidateWord(NamedTuple):
    word: str  # in its commonest spelling
    cost: int  # as ordinary text
    segments: int
    families: int  # that write it out, in any spelling that folds alike


def candidates_in(texts: Iterable[tuple[int, str]]) -> list[CandidateWord]:
    """From pairs of a family and the studied part of one of its messages."""
    runs = _Runs(texts)
    best: dict[str, CandidateWord] = {}
    for length, starts in runs.recurring(range(len(runs.segments)), 1):
        run = runs.at(starts[0], length)
        if _may_be_a_word(run) and not runs.is_fragment(starts, length):
            units = _units(run)
            spellings = Counter(_spelling(runs.at(start, length)) for start in starts)
            word = max(spellings, key=lambda each: (spellings[each], each == units, each))
            found = CandidateWord(word, sum(each.cost for each in run), length, runs.families(starts))
            best[units] = min(best.get(units, found), found, key=lambda each: each.cost)
    return list(best.values())


class _Runs:
    """The segments of all messages in one row, with None wherever no word can run on."""

    def __init__(self, texts: Iterable[tuple[int, str]]) -> None:
        self.segments: list[Segment | None] = []
        self._families: list[int] = []
        known: dict[Segment | None, Segment | None] = {}  # saves memory
        for family, text in texts:
            self.segments += (known.setdefault(each, each) for each in segments_of(text))
            self._families += [family] * (len(self.segments) - len(self._families))

    def at(self, start: int, length: int) -> list[Segment]:
        return list(filter(None, self.segments[start : start + length]))

    def families(self, starts: Iterable[int]) -> int:
        return len({self._families[start] for start in starts})

    def recurring(self, starts: Iterable[int], length: int) -> Iterator[tuple[int, list[int]]]:
        """The length and starts of each run that enough families hold. At `starts`, all but its end agrees."""
        by_last = defaultdict(list)
        for start in starts:
            if last := self.segments[start + length - 1]:
                by_last[last.units].append(start)
        for found in by_last.values():
            if self.families(found) >= LEAST_FAMILIES:
                yield length, found
                if length < _MOST_SEGMENTS:
                    yield from self.recurring(found, length + 1)

    def is_fragment(self, starts: Sequence[int], length: int) -> bool:
        if length == 1 and not is_han(self.at(starts[0], 1)[0].units):
            return False  # spaces show that it is whole
        for offset, edge, glue in (-1, -1, _NEVER_FIRST), (length, 0, _NEVER_LAST):
            # By character, since the rest of a word may have been taken for the start of the next.
            neighbours = {
                (beside.units[edge] if is_han(beside.units) else beside.units, self._families[start])
                for start in starts
                if (beside := self.segments[start + offset]) and beside.units not in glue
            }
            counts = Counter(neighbour for neighbour, _ in neighbours if neighbour not in _ENGLISH_GLUE)
            if max(counts.values(), default=0) >= _ONE_WAY * self.families(starts):
                return True
        return False


def _units(run: Sequence[Segment]) -> str:
    return "".join(segment.units for segment in run)


def _spelling(run: Sequence[Segment]) -> str:
    return run[0].written + "".join(
        ("" if is_han(left.units) or is_han(right.units) else " ") + right.written
        for left, right in pairwise(run)
    )


def _may_be_a_word(run: Sequence[Segment]) -> bool:
    units, first, last = _units(run), run[0].units, run[-1].units
    han = sum(map(is_han, units))
    if len(units) < 2 or han > _MOST_HAN or all(unit.isdigit() or unit in NUMERALS for unit in units):
        return False
    if first in _NEVER_FIRST or last in _NEVER_LAST:
        return False
    return bool(han) or _ENGLISH_GLUE.isdisjoint((first, last))
