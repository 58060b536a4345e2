"""From an entry to its pattern: the units to find, and the gap that may come before each.

A gap is what the text may hold between two units: noise (symbols and spaces), and perhaps a little filler (letters,
digits or characters of another script than the entry's).
"""

import re
from enum import IntEnum
from typing import NamedTuple

from ..language.folds import Kind, fold, kind

MAX_FILLER = 4
WIDE_GAP = 64
MAX_STARS = 4
MAX_LOOSE_SYMBOLS = 4


class Gap(IntEnum):
    """The kinds of gap. `gap_rules` says what each may skip."""

    HAN = 0  # between two Han characters; also before the first unit, so that most Han words have only zeros
    LATIN = 1  # between two letters
    NOISE = 2  # between any other two units
    NONE = 3
    # The rest are written in the entry.
    SPACE = 4
    HAN_SPACE = 5  # a space between two Han characters
    WIDE = 6  # a star
    STARS = 7  # one star between Latin letters; the next numbers are for more


class GapRule(NamedTuple):
    """What a gap may skip. Noise and space are always allowed; any other token is filler."""

    most: int
    most_filler: int
    filler_kinds: int


class Pattern(NamedTuple):
    units: str
    gaps: bytes


def gap_rules(max_gap: int) -> list[GapRule]:
    """The rule of each `Gap`, in order."""
    han, latin, digit, other = Kind.HAN, Kind.LATIN, Kind.DIGIT, Kind.OTHER
    return [
        GapRule(max_gap, MAX_FILLER, latin | digit),
        GapRule(max_gap, MAX_FILLER, han | digit),
        GapRule(max_gap, 0, 0),
        GapRule(0, 0, 0),
        GapRule(max(max_gap, 1), 0, 0),
        GapRule(max(max_gap, 1), MAX_FILLER if max_gap else 0, latin | digit),
        GapRule(WIDE_GAP, WIDE_GAP, latin | digit | other),
        *(GapRule(max_gap + stars, stars, han | latin | digit | other) for stars in range(1, MAX_STARS + 1)),
    ]


def exact_pattern(entry: str) -> Pattern:
    return _without_gaps(entry)


def phrase_pattern(phrase: str) -> Pattern:
    return _without_gaps(re.sub(" +", " ", fold(phrase).strip(" ")))


def _without_gaps(units: str) -> Pattern:
    return Pattern(units, bytes(1) + bytes([Gap.NONE]) * (len(units) - 1))


_is_common_han = re.compile("[\u4e00-\u9fff]+").fullmatch
_is_latin_word = re.compile("[a-z]+").fullmatch
_PIECES = re.compile(r"\\\*|.", re.DOTALL)


def folded_pattern(entry: str) -> Pattern:
    folded = fold(entry)
    if _is_common_han(folded):
        return Pattern(folded, bytes(len(folded)))
    if _is_latin_word(folded):
        return Pattern(folded, bytes(1) + bytes([Gap.LATIN]) * (len(folded) - 1))

    pieces = _PIECES.findall(entry)
    # A star at an edge has nothing to join, so it is a symbol: "f***" must not come to mean "f".
    visible = [index for index, piece in enumerate(pieces) if piece != "*" and fold(piece).strip(" ")]
    units: list[str] = []
    gaps = bytearray()
    stars, spaced = 0, False
    for index, piece in enumerate(pieces):
        if piece == "*" and visible and visible[0] < index < visible[-1]:
            stars += 1
            continue
        for unit in fold(piece[-1]):
            if unit == " ":
                spaced = True
                continue
            gaps.append(_gap_between(kind(units[-1]), kind(unit), stars, spaced) if units else 0)
            units.append(unit)
            stars, spaced = 0, False
    _close_long_runs(units, gaps)
    return Pattern("".join(units), bytes(gaps))


def _close_long_runs(units: list[str], gaps: bytearray) -> None:
    """A symbol can be taken or skipped, so a line of dashes would fit a text of dashes in very many ways."""
    start = 0
    for end in range(1, len(units) + 1):
        if (
            end < len(units)
            and gaps[end] == Gap.NOISE
            and kind(units[end - 1]) == kind(units[end]) == Kind.NOISE
        ):
            continue
        if end - start > MAX_LOOSE_SYMBOLS:
            gaps[start + 1 : end] = [Gap.NONE] * (end - start - 1)
        start = end


def _gap_between(before: Kind, after: Kind, stars: int, spaced: bool) -> int:
    shared = before if before == after else None
    if stars:
        return Gap.STARS + min(stars, MAX_STARS) - 1 if shared == Kind.LATIN else Gap.WIDE
    if shared == Kind.HAN:
        return Gap.HAN_SPACE if spaced else Gap.HAN
    if spaced:
        return Gap.SPACE
    return Gap.LATIN if shared == Kind.LATIN else Gap.NOISE
