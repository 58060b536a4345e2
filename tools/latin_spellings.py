"""What letters, digits and symbols can stand for in an English word.

Prices are net of what the text costs as written. A symbol costs nothing there, so its price is below zero.
"""

from collections.abc import Iterator
from itertools import permutations
from string import ascii_lowercase

import english
from english import VOWELS

from hansieve.engine.weights import WEIGHTS
from hansieve.language.disguises import Disguise, Placement, Spelling

LEET_DIGITS = {"0": "o", "1": "ily", "3": "e", "4": "a", "5": "s", "6": "bg", "7": "t", "8": "b", "9": "g"}
LEET_DIGIT_PRICE = -2  # so that one digit on an ordinary word is enough: "5hit"
DOUBLE_DIGIT_PRICE = -16  # two digits cost no more than one as written
LEET_SYMBOLS = {
    "@": "a", "$": "s", "!": "i", "+": "t", "|": "il", "€": "e", "£": "el", "¢": "c", "©": "c", "®": "r",
    "§": "s", "¡": "i", "(": "c", "<": "c", "†": "t", "¥": "y", "()": "o", "|<": "k", "\\/": "v", "/\\": "a",
}  # fmt: skip
STRONG_SYMBOLS = "@$"
STRONG_SYMBOL_PRICE = -30
SYMBOL_PRICE = 0
CENSOR_MARKS = {
    "*": -14,
    "#": -4,
    "@": -4,
    "%": 0,
    "_": 8,
    "-": 20,
    "?": 20,
}  # for any letter inside a word

SOUND_ALIKES = {
    "ph": "f", "f": "ph gh", "k": "c ck", "c": "k ck", "q": "c k ck", "x": "k ck cks ks cs", "z": "s", "zz": "ss",
    "ck": "k c", "y": "i ie", "i": "y", "ie": "y", "ee": "y i", "oo": "u", "u": "oo ou", "h": "wh", "w": "wh",
    "ch": "tch", "sh": "tch", "kk": "ck",
    "m": "mn mb", "a": "er", "ah": "er", "oar": "ore", "oor": "ore",
}  # fmt: skip
SOUND_ALIKE_PRICE = 0
LOOK_ALIKES = {"l": "i", "i": "l", "v": "u", "vv": "w", "rn": "m"}
LOOK_ALIKE_PRICE = 8
OTHER_VOWEL_PRICE = 14
DROPPED_VOWEL_PRICE = 1
DROPPED_DOUBLE_PRICE = 1
SWAPPED_LETTERS_PRICE = 13

ENDINGS = "n en s z e es ez ed d er ers erz r rs ing in ings a as az ah y ie ies 3r 3rs 3d 1ng 1n $"
ENDING_PRICE = 10
INFLECTION_PRICE = -80
# One ending for another, as in "mothafuckin". At this price an entry needs seven letters to pass.
REPLACED_ENDINGS = {"er": "in ing ed", "ing": "er a ah ed", "ed": "in ing er"}
REPLACED_ENDING_PRICE = 30


def spellings() -> Iterator[tuple[str, Spelling]]:
    for text, letters in LEET_DIGITS.items():
        yield from _each(text, letters, LEET_DIGIT_PRICE, Disguise.LEET)
        yield from _each(text * 2, [letter * 2 for letter in letters], DOUBLE_DIGIT_PRICE, Disguise.LEET)
        if letters in VOWELS:
            yield from _each(
                text, VOWELS.replace(letters, ""), OTHER_VOWEL_PRICE, Disguise.LEET, Placement.INNER
            )
    for text, letters in LEET_SYMBOLS.items():
        yield from _each(
            text, letters, STRONG_SYMBOL_PRICE if text in STRONG_SYMBOLS else SYMBOL_PRICE, Disguise.LEET
        )
    for text, price in CENSOR_MARKS.items():
        yield from _each(text, ascii_lowercase, price, Disguise.LEET, Placement.INNER)
    for text, meant in SOUND_ALIKES.items():
        yield from _each(text, meant.split(), SOUND_ALIKE_PRICE, Disguise.SPELLING)
    for text, meant in LOOK_ALIKES.items():
        yield from _each(text, meant.split(), LOOK_ALIKE_PRICE, Disguise.LEET)
    for vowel in VOWELS:
        yield from _each(
            vowel, VOWELS.replace(vowel, ""), OTHER_VOWEL_PRICE, Disguise.SPELLING, Placement.INNER
        )
        yield from _each("x", vowel, OTHER_VOWEL_PRICE, Disguise.LEET, Placement.INNER)
    for letter in ascii_lowercase:
        yield from _each(letter, [letter * 2], DROPPED_DOUBLE_PRICE, Disguise.SPELLING)
        yield from _each(
            letter,
            [letter + vowel for vowel in VOWELS if vowel != letter],
            DROPPED_VOWEL_PRICE,
            Disguise.SPELLING,
        )
    for first, second in permutations(ascii_lowercase, 2):
        yield from _each(
            second + first, [first + second], SWAPPED_LETTERS_PRICE, Disguise.SPELLING, Placement.INNER
        )
    for ending in ENDINGS.split():
        yield from _each(ending, [""], ENDING_PRICE, Disguise.INFLECTION, Placement.ENDING)
    for listed, endings in REPLACED_ENDINGS.items():
        for ending in endings.split():
            price = REPLACED_ENDING_PRICE + WEIGHTS.unknown_letter * (len(ending) - len(listed))
            yield from _each(ending, [listed], price, Disguise.INFLECTION)
    for form, stem in english.inflections():
        yield from _each(form, [stem], INFLECTION_PRICE, Disguise.INFLECTION, Placement.WHOLE)


def _each(
    text: str,
    meanings: str | list[str],
    price: int,
    disguise: Disguise,
    place: Placement = Placement.ANYWHERE,
) -> Iterator[tuple[str, Spelling]]:
    return ((text, Spelling(tuple(map(ord, meant)), price, disguise, place)) for meant in meanings)
