"""Makes the tables `traits` and `pairs`, by which one look at a character or a pair tells whether it is ordinary."""

from array import array
from itertools import pairwise

import alternatives
import chinese
import sounds
from make_characters import RARE_COST, UNCOMMON_COST, by_unit

from hansieve.engine.weights import WEIGHTS
from hansieve.language.disguises import (
    COST_SHIFT,
    ODDNESS_SHIFT,
    PAIR_BITS,
    SOUND_SHIFT,
    SPELLED_ROTATION,
    TABLED,
    Spelling,
    Trait,
    pair_bits,
)
from hansieve.language.folds import Kind, kind

ODD_FROM_COST = 34
ODDNESS_PERCENT = 35
MOST_ODDNESS = 14

COMMON_WORD_COUNT = 200


def character_traits(spellings: dict[str, list[Spelling]]) -> array:
    traits = {
        "\0": Trait.UNCOMMON | Trait.RARE | Trait.STARTS_SPELLING | WEIGHTS.unknown_character << COST_SHIFT
    }
    for char, cost in chinese.single_costs().items():
        reading = sounds.usual_readings().get(char, 0)
        oddness = min(max(cost - ODD_FROM_COST, 0) * ODDNESS_PERCENT // 100, MOST_ODDNESS)
        traits[char] = oddness << ODDNESS_SHIFT | cost << COST_SHIFT | reading >> SOUND_SHIFT
        traits[char] |= Trait.UNCOMMON * (cost >= UNCOMMON_COST) | Trait.RARE * (cost >= RARE_COST)
        if not reading:
            traits[char] |= Trait.STARTS_SPELLING  # it is found under no sound
    # Letters and digits may be in an entry as themselves.
    traits |= {
        char: Trait.STARTS_LETTER_SPELLING | Trait.STARTS_SPELLING * (kind(char) == Kind.LATIN)
        for char in map(chr, range(TABLED))
        if kind(char) in (Kind.LATIN, Kind.DIGIT)
    }
    for text, meanings in spellings.items():
        for spelling in meanings:
            traits[text[0]] = traits.get(text[0], 0) | _start_trait(text, spelling)
    return by_unit("I", traits)


def _start_trait(text: str, spelling: Spelling) -> int:
    if kind(text[0]) == Kind.HAN and len(text) > 1:
        return 0 if kind(text[1]) == Kind.HAN else Trait.STARTS_MIXED_SPELLING
    return (
        Trait.STARTS_SPELLING
        if kind(text[0]) == Kind.HAN or alternatives.starts_with_han(spelling)
        else Trait.STARTS_LETTER_SPELLING
    )


def pairs(spellings: dict[str, list[Spelling]]) -> array:
    words = array("I", bytes(4 << PAIR_BITS))
    for word, count in chinese.word_counts().items():
        for first, second in pairwise(word) if count >= COMMON_WORD_COUNT else ():
            place, bits = pair_bits(ord(first), ord(second))
            words[place] |= bits
    for text in spellings:
        if len(text) > 1 and kind(text[0]) == kind(text[1]) == Kind.HAN:
            place, bits = pair_bits(ord(text[0]), ord(text[1]), SPELLED_ROTATION)
            words[place] |= bits
    return words
