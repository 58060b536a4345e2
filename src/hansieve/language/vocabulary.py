"""What the dictionaries say about one folded word. The second look asks here."""

from collections.abc import Iterator
from enum import IntFlag
from functools import cache, lru_cache

from . import lexicon, read_tables
from .disguises import disguise_tables

EVERYDAY_COST = 36  # the most that one of the commonest English words costs


class WordClass(IntFlag):
    """What a word in Latin letters is known as. The scanners never see these, so they only speak against a guess."""

    RARE = 1  # an English word too rare to have a cost
    NAME = 2
    SYLLABLE = 4  # of pinyin


@lru_cache(1 << 14)
def word_cost(word: str) -> int:
    """The cost of an everyday Latin word, or of a Chinese one of several characters. 0 for any other."""
    return lexicon.slot_of(disguise_tables().words, map(ord, word)) & lexicon.VALUE


@lru_cache(1 << 14)
def word_classes(word: str) -> WordClass:
    return WordClass(lexicon.slot_of(_classes(), map(ord, word)) & lexicon.VALUE)


def words_at(letters: str) -> Iterator[tuple[int, int]]:
    """The cost and the classes of each beginning of these letters, shortest first."""
    costs, classes, hashed = disguise_tables().words, _classes(), 0
    for letter in letters:
        hashed = lexicon.extend(hashed, ord(letter))
        yield (
            costs[lexicon.find(costs, hashed)] & lexicon.VALUE,
            classes[lexicon.find(classes, hashed)] & lexicon.VALUE,
        )


@cache
def _classes() -> memoryview:
    return read_tables("classes")["classes"]
