"""The features of a text: its symbols, their pairs and triples, pairs of sounds, noise, and hits.

A *symbol* is a folded character, or a whole run of letters and digits. So a link, a hash or an id is one symbol that
no example had, and not a heap of letters that only spam had. A feature is known by its *key*, a 32-bit hash.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..engine.tokens import Token, folded_tokens
from ..language.disguises import SOUNDS, TABLED, disguise_tables
from ..language.folds import Kind

Mark = tuple[int, int, int]  # a feature from a hit: its end, its start and its key

_SYMBOL, _PAIR, _SOUND_PAIR = 1, 2, 3  # from which keys are hashed
_IN_RUN = Kind.LATIN | Kind.DIGIT
_LONGEST_JOINT = 3  # noise inside a run, as in :// and f***k
_SHORT_RUN = 4
_LONG_RUN = 24  # longer than any contact id: a link, a hash or encoded data
_RECENT = 64  # a feature counts only if it is not among so many before it: saying a thing twice adds nothing


class Feature(NamedTuple):
    key: int
    place: int  # how many symbols come before its last; noise is not counted
    start: int
    end: int
    parts: int  # how many symbols share its weight


class _Symbol(NamedTuple):
    key: int
    sound: int  # 0 for none
    start: int
    end: int
    is_noise: bool = False
    is_opaque: bool = False  # a long run. What looks like a word in it is chance


def features(text: str, marks: Sequence[Mark]) -> list[Feature]:
    """In order of place. `marks` are in order too."""
    kept = []
    recent: deque[int] = deque(maxlen=_RECENT)
    for feature in _all_features(text, deque(marks)):
        if feature.key not in recent:
            recent.append(feature.key)
            kept.append(feature)
    return kept


def _all_features(text: str, marks: deque[Mark]) -> Iterator[Feature]:
    place = pair = 0
    last = second_last = None
    for symbol in _symbols(list(folded_tokens(text))):
        end = symbol.end
        yield Feature(symbol.key, max(place - symbol.is_noise, 0), symbol.start, end, 1)
        if symbol.is_noise:
            continue
        if second_last:
            yield Feature(_mixed(pair, symbol.key), place, second_last.start, end, 3)
        if last:
            pair = _mixed(_mixed(_PAIR, last.key), symbol.key)
            yield Feature(pair, place, last.start, end, 2)
            if 0 < min(last.sound, symbol.sound) < SOUNDS:
                key = _mixed(_mixed(_SOUND_PAIR, last.sound), symbol.sound)
                yield Feature(key, place, last.start, end, 2)
        while marks and marks[0][0] <= end:
            mark_end, mark_start, key = marks.popleft()
            if not symbol.is_opaque:
                yield Feature(key, place, mark_start, mark_end, 2)
        place, last, second_last = place + 1, symbol, last


def _symbols(tokens: list[Token]) -> Iterator[_Symbol]:
    traits = disguise_tables().traits
    first = 0
    while first < len(tokens):
        unit, kind, start = tokens[first]
        if kind & _IN_RUN:
            stop = _run_end(tokens, first)
            yield _run_symbol([token for token in tokens[first:stop] if token.kind & _IN_RUN])
            first = stop
            continue
        if kind != Kind.SPACE:
            sound = traits[unit] % SOUNDS if kind == Kind.HAN and unit < TABLED else 0
            yield _Symbol(_mixed(_SYMBOL, unit), sound, start, start + 1, kind == Kind.NOISE)
        first += 1


def _run_end(tokens: list[Token], first: int) -> int:
    stop = first + 1
    for place in range(stop, len(tokens)):
        unit, kind, _ = tokens[place]
        if kind & _IN_RUN:
            stop = place + 1
        elif kind != Kind.NOISE or unit == ord(",") or place - stop >= _LONGEST_JOINT:
            break
    return stop


def _run_symbol(tokens: list[Token]) -> _Symbol:
    """A number or an id has its shape for a sound, so that what leads up to one can be learned."""
    key, kinds = _SYMBOL, 0
    for token in tokens:
        key, kinds = _mixed(key, token.unit), kinds | token.kind
    shape = SOUNDS + 2 * (kinds == _IN_RUN) + (len(tokens) > _SHORT_RUN)
    is_opaque = len(tokens) > _LONG_RUN
    sound = shape if kinds & Kind.DIGIT and not is_opaque else 0
    return _Symbol(key, sound, tokens[0].offset, tokens[-1].offset + 1, is_opaque=is_opaque)


def _mixed(key: int, value: int) -> int:
    key = (key * 0x85EBCA6B + value) * 0x9E3779B1 & 0xFFFFFFFF
    return key ^ key >> 15
