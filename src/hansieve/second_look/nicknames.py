"""The `nickname` profile: words inside run-together names, such as xXfuckerXx or nigeshabi.

A scanner finds Latin words only whole. So a name is cut into pieces, and each piece is scanned by itself. A piece that
is a hit counts if the name reads about as well with that word in it as it can be read at all: "big ass man" does, and
"ass as sin" does not.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

from ..engine import reasons
from ..engine.weights import LONGEST_WORD, WEIGHTS
from ..language.disguises import Disguise
from ..language.folds import Kind, fold, kind
from ..language.vocabulary import WordClass, word_classes, word_cost
from ..results import Match
from .latin import guesses_too_much
from .scene import HAN, NO_HIT, SHORT, Scene, has_han
from .vouching import with_margin

if TYPE_CHECKING:
    from ..engine import Scanner

LONGEST_RUN = 64  # letters and digits in a row; a longer run is no name
LONGEST_SYLLABLE = 6
HAN_REACH = 6  # characters on each side of a run, which a word may share with it: 傻Bboy
CONTEXT = LONGEST_RUN + HAN_REACH + 1  # characters before a hit that can bear on it

# Costs, on the scale of `engine/weights.py`.
SYLLABLE_COST = 30
STRAY_SYLLABLE_COST = 44  # in a name that is not all pinyin
RARE_WORD_COST = 70  # also of a name that the dictionary lacks
SHORT_WORD_COST = 12  # more, for a word of two letters: "as" and "an" would fit anywhere
LETTER_COST = 26  # one that is in no word
FRAME_COST = 12  # the x of xXnameXx
HIDDEN_JOINT_COST = 16  # for a cut between two letters of one case, in a name that marks its other joints
CROSSED_JOINT_COST = 20  # for a word that runs over a change of case
SLACK = 8  # by how much the reading with the word may be the worse one
SHORT_DOUBT = 4  # of a short word between other letters
GUESS_DOUBT = 8  # of any disguise
LOOSE_DOUBT = 12  # of a sound-alike or an ending between other letters
INITIALS_DOUBT = 17  # more than `aggressive` forgives

_SHARED = re.compile(f"[{HAN}]*")
_RUNS = re.compile(r"(?:[^\W_\u2e80-\U0003ffff]|[０-９Ａ-Ｚａ-ｚ@$!*])+")


def hits(scanner: "Scanner[Match]", text: str, start: int, stop: int) -> Iterator[Match]:
    """The hits that start in `text[start:stop]`, and start or end inside a run of letters and digits."""
    for run in _RUNS.finditer(text, max(start - LONGEST_RUN - 1, 0), stop + LONGEST_RUN + HAN_REACH + 1):
        is_near = run.end() > start and run.start() - HAN_REACH < stop
        if is_near and 2 <= len(run[0]) <= LONGEST_RUN:
            yield from (hit for hit in _hits_in(scanner, text, *run.span()) if start <= hit.start < stop)


def cuts_a_run(text: str, hit: Match) -> bool:
    """Whether a scanner's hit is pinyin with letters left over. In a name, `hits` is the better judge of that."""
    pairs = (text[max(edge - 1, 0) : edge + 1] for edge in (hit.start, hit.end))
    return bool(hit._reasons & Disguise.PINYIN.value) and any(
        re.fullmatch("[A-Za-z]{2}", pair) for pair in pairs
    )


def doubt(scene: Scene) -> int:
    """A name has no context to go by, and any letters are initials of something."""
    if not scene.written.isascii():
        return 0
    if scene.kinds and not has_han(scene.entry) and guesses_too_much(scene):
        return NO_HIT
    word = scene.written.lower()
    is_guess = scene.uses(Disguise.SPELLING) or (scene.uses(Disguise.INFLECTION) and not word_cost(word))
    if is_guess and word_classes(word) & (WordClass.RARE | WordClass.NAME):
        return NO_HIT
    return INITIALS_DOUBT * scene.uses(Disguise.INITIAL)


def open_from(text: str, edge: int) -> int:
    """The offset from which the hits of `hits` may still change, if the text from `edge` on may."""
    runs = _RUNS.finditer(text, max(edge - LONGEST_RUN - 1, 0))
    return next((run.start() for run in runs if run.end() >= edge), len(text)) - HAN_REACH


def _hits_in(scanner: "Scanner[Match]", text: str, first: int, last: int) -> Iterator[Match]:
    name = _name_of(text[first:last])
    left = first - len(_SHARED.findall(text[max(first - HAN_REACH, 0) : first][::-1])[0])
    right = last + len(_SHARED.findall(text[last : last + HAN_REACH])[0])
    spans = [
        (first + at if at else left, first + to if first + to < last else right) for at, to in name.pieces
    ]
    found = scanner.scan_many([text[start:end] for start, end in spans])
    for (at, to), (start, _), hits_of_piece in zip(name.pieces, spans, found, strict=True):
        for hit in hits_of_piece:
            is_whole_piece = start + hit.start <= first + at and start + hit.end >= first + to
            if is_whole_piece and (margin := name.margin(hit, at, to)) >= 0:
                placed = replace(hit, start=start + hit.start, end=start + hit.end)
                yield with_margin(placed, min(margin, reasons.margin(hit._reasons)))


class _Name:
    """A run of letters and digits, with the least cost of each of its beginnings and ends."""

    def __init__(self, written: str) -> None:
        self._written = written
        self._units = "".join(fold(char)[:1] or " " for char in written)
        self._is_letter = [kind(unit) == Kind.LATIN for unit in self._units]
        self._joints = {0, len(written)} | {at for at in range(1, len(written)) if self._is_joint(at)}
        self._marks_joints = any(a.islower() and b.isupper() for a, b in pairwise(written))
        self._syllable_cost = SYLLABLE_COST if self._is_mostly_pinyin() else STRAY_SYLLABLE_COST
        spans = [
            (start, end)
            for start in range(len(written))
            for end in range(start + 1, min(start + LONGEST_WORD, len(written)) + 1)
        ]
        words = [(*span, cost + self._cutting_cost(*span)) for span in spans if (cost := self._cost(*span))]
        self._before = [0] + [1 << 20] * len(written)
        self._after = [1 << 20] * len(written) + [0]
        for start, end, cost in words:
            self._before[end] = min(self._before[end], self._before[start] + cost)
        for start, end, cost in reversed(words):
            self._after[start] = min(self._after[start], cost + self._after[end])
        # Where a listed word could stand.
        self.pieces = [
            (start, end)
            for start, end in spans
            if end - start < len(written)
            and (self._is_apart(start, end) or self._gain(start, end) + SLACK >= SYLLABLE_COST)
        ]

    def margin(self, hit: Match, start: int, end: int) -> int:
        """By how much the name reads better with the hit's word from `start` to `end`. Below 0, it does not."""
        piece, kinds = self._units[start:end], reasons.disguise_bits(hit._reasons)
        scanned = reasons.margin(hit._reasons)
        is_apart = self._is_apart(start, end)
        if is_apart and (kinds in (0, Disguise.PINYIN) or has_han(hit.text)):
            return scanned
        if has_han(hit.text):
            return min(self._gain(start, end) - LETTER_COST, scanned)
        if kinds == Disguise.PINYIN:
            # It reads as well either way, so it only has to keep to the syllables. Few long words do so by chance.
            syllables = len(hit._spelling)
            return min(self._gain(start, end) - SYLLABLE_COST * min(syllables, 2) + SLACK, scanned + SLACK)
        listed = WEIGHTS.listed_word + WEIGHTS.listed_letter * len(piece)
        words = fold(hit._spelling).split()
        ordinary = (
            sum(word_cost(word) or listed for word in words) if len(words) > 1 else self._cost(start, end)
        )
        evidence = self._gain(start, end) - min(listed, ordinary or listed) + SLACK
        if len(piece) <= SHORT and not is_apart:
            evidence -= SHORT_DOUBT
        if not kinds or (kinds == Disguise.INFLECTION and word_cost(piece)):
            return evidence
        is_loose = not is_apart and kinds & ~(Disguise.LEET | Disguise.RESPELLING).value
        return min(evidence - GUESS_DOUBT, scanned - LOOSE_DOUBT * bool(is_loose))

    def _is_apart(self, start: int, end: int) -> bool:
        return start in self._joints and end in self._joints

    def _gain(self, start: int, end: int) -> int:
        return self._after[0] - self._before[start] - self._after[end] - self._cutting_cost(start, end)

    def _is_mostly_pinyin(self) -> bool:
        """Whether it has three syllables in a row, or all its letters are syllables."""
        runs = [0] * (len(self._units) + 1)  # by place: the most syllables in a row that end there
        reached = {0}
        for start, is_letter in enumerate(self._is_letter):
            if not is_letter and start in reached:
                reached.add(start + 1)
            for end in range(start + 2, min(start + LONGEST_SYLLABLE, len(self._units)) + 1):
                if WordClass.SYLLABLE in word_classes(self._units[start:end]):
                    runs[end] = max(runs[end], runs[start] + 1)
                    reached |= {end} if start in reached else set()
        return max(runs) >= 3 or len(self._units) in reached

    def _is_joint(self, at: int) -> bool:
        """Whether the name shows that a word starts here: myName, XMLName, name77."""
        before, char, after = self._written[at - 1], self._written[at], self._written[at + 1 : at + 2]
        if not (self._is_letter[at - 1] and self._is_letter[at]):
            return self._is_letter[at - 1] != self._is_letter[at]
        return char.isupper() and (before.islower() or after.islower())

    def _cutting_cost(self, start: int, end: int) -> int:
        crossed = sum(
            at in self._joints and self._is_letter[at - 1] and self._is_letter[at]
            for at in range(start + 1, end)
        )
        is_hidden = self._marks_joints and start not in self._joints and end - start > 1
        return CROSSED_JOINT_COST * min(crossed, 1) + HIDDEN_JOINT_COST * is_hidden

    def _cost(self, start: int, end: int) -> int:
        """What a piece costs as one word, or 0 if it is none."""
        piece = self._units[start:end]
        if not any(self._is_letter[start:end]):
            return WEIGHTS.number
        if not all(self._is_letter[start:end]):
            return 0
        classes, known = word_classes(piece), word_cost(piece)
        costs = [
            known and known + SHORT_WORD_COST * (len(piece) <= 2),
            self._syllable_cost * (WordClass.SYLLABLE in classes),
            RARE_WORD_COST * bool(classes & ~WordClass.SYLLABLE),
            (FRAME_COST if piece == "x" else LETTER_COST) * (len(piece) == 1),
            WEIGHTS.unknown_word + WEIGHTS.unknown_letter * len(piece),
        ]
        return min(filter(None, costs))


_name_of = lru_cache(1 << 10)(_Name)  # running text repeats its words
