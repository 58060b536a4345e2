"""Sums a text's spellings up for the C prefilters: the runs of sounds that it may stand for, at their least prices."""

from collections.abc import Iterable
from itertools import accumulate, chain

import sounds

from hansieve.language.disguises import (
    BY_SOUND,
    SOUND_SHIFT,
    SOUNDS,
    Alternative,
    Disguise,
    Placement,
    Spelling,
    SpellingFlag,
)
from hansieve.language.folds import Kind, kind

_FLAGS = {
    Disguise.PINYIN: SpellingFlag.SYLLABLE,
    Disguise.RESPELLING: SpellingFlag.WORD,
    Disguise.ALOUD: SpellingFlag.WORD,
}


def starts_with_han(spelling: Spelling) -> bool:
    """A stroke, which stands for nothing, counts too."""
    first = next(iter(spelling.targets), BY_SOUND)
    return spelling.placement != Placement.ENDING and bool(first & BY_SOUND or kind(chr(first)) == Kind.HAN)


def pack(spellings: list[Spelling]) -> list[int]:
    """The head and the alternatives that come before a text's spellings."""
    usable = [each for each in spellings if each.placement != Placement.ENDING]
    letters = [each for each in usable if not starts_with_han(each)]
    groups = [
        _cheapest(filter(starts_with_han, usable)),
        _cheapest(each for each in letters if each.placement != Placement.INNER),
        _cheapest(each for each in letters if each.placement == Placement.INNER),
    ]
    flags = sum({_FLAGS.get(each.disguise, 0) for each in usable})
    return [flags | int.from_bytes(accumulate(map(len, groups)), "little"), *chain(*groups)]


def _cheapest(spellings: Iterable[Spelling]) -> list[int]:
    prices: dict[tuple[int, ...], int] = {}
    for spelling in spellings:
        keys = tuple(map(_key, spelling.targets))
        prices[keys] = min(spelling.price, prices.get(keys, spelling.price))
    return [item for alternative in sorted(prices.items()) for item in Alternative(*alternative).pack()]


def _key(target: int) -> int:
    reading = target & 0xFFFF if target & BY_SOUND else sounds.usual_readings().get(chr(target))
    return reading >> SOUND_SHIFT if reading else SOUNDS + target
