"""What the dictionaries say about one folded word. The second look asks here."""

from enum import IntFlag
from functools import cache, lru_cache

from . import lexicon, read_tables
from .disguises import disguise_tables


class WordClass(IntFlag):
    """What a word in Latin letters is known as. The scanners never see these, so they only speak against a guess."""

    RARE = 1  # an English word too rare to have a cost
    NAME = 2
    SYLLABLE = 4  # of pinyin


@lru_cache(1 << 14)
def word_cost(word: str) -> int:
    """The cost of an everyday Latin word, or of a Chinese one of several characters. 0 for any other."""
    return lexicon.value(disguise_tables().words, word)


@lru_cache(1 << 14)
def word_classes(word: str) -> WordClass:
    return WordClass(lexicon.value(_classes(), word))


@cache
def _classes() -> memoryview:
    return read_tables("classes")["classes"]
