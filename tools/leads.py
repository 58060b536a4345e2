"""Where a spelling leads in the trie of sounds. The C scanner follows these few, and not every spelling."""

from collections.abc import Iterable
from itertools import accumulate, chain

import sounds

from hansieve.language.disguises import (
    BY_SOUND,
    SOUND_SHIFT,
    SOUNDS,
    Disguise,
    Lead,
    LeadFlag,
    Place,
    Spelling,
)
from hansieve.language.folds import Kind, kind

_FLAGS = {
    Disguise.PINYIN: LeadFlag.SYLLABLE,
    Disguise.RESPELLING: LeadFlag.WORD,
    Disguise.ALOUD: LeadFlag.WORD,
}


def starts_with_han(spelling: Spelling) -> bool:
    """A stroke, which stands for nothing, counts too."""
    first = next(iter(spelling.targets), BY_SOUND)
    return spelling.place != Place.ENDING and bool(first & BY_SOUND or kind(chr(first)) == Kind.HAN)


def pack(spellings: list[Spelling]) -> list[int]:
    """The head and the leads that come before a text's spellings."""
    usable = [each for each in spellings if each.place != Place.ENDING]
    letters = [each for each in usable if not starts_with_han(each)]
    groups = [
        _cheapest(filter(starts_with_han, usable)),
        _cheapest(each for each in letters if each.place != Place.INNER),
        _cheapest(each for each in letters if each.place == Place.INNER),
    ]
    flags = sum({_FLAGS.get(each.disguise, 0) for each in usable})
    return [flags | int.from_bytes(accumulate(map(len, groups)), "little"), *chain(*groups)]


def _cheapest(spellings: Iterable[Spelling]) -> list[int]:
    prices: dict[tuple[int, ...], int] = {}
    for spelling in spellings:
        keys = tuple(map(_key, spelling.targets))
        prices[keys] = min(spelling.price, prices.get(keys, spelling.price))
    return [item for lead in sorted(prices.items()) for item in Lead(*lead).pack()]


def _key(target: int) -> int:
    reading = target & 0xFFFF if target & BY_SOUND else sounds.usual_readings().get(chr(target))
    return reading >> SOUND_SHIFT if reading else SOUNDS + target
