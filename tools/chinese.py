"""How common Chinese words, characters and names are."""

from collections import Counter
from functools import cache
from math import log

import sources

from hansieve.language.disguises import TABLED
from hansieve.language.folds import Kind, fold, kind

QUARTERS = 4  # costs are in quarters of a nat
TIER_COUNTS = {"1": 4000, "2": 600, "3": 100}
SURNAMES = 300
HAN = [char for char in map(chr, range(TABLED)) if fold(char) == char and kind(char) == Kind.HAN]

_IS_HAN = frozenset(HAN).issuperset


def cost(share: float) -> int:
    return round(-log(share) * QUARTERS)


@cache
def _jieba() -> list[tuple[str, int, str]]:
    lines = sources.package_file("jieba", "jieba/dict.txt").read_text("utf-8").splitlines()
    rows = ((fold(word), int(count), tag) for word, count, tag in map(str.split, lines))
    return [row for row in rows if _IS_HAN(row[0])]


@cache
def word_counts() -> Counter[str]:
    counts: Counter[str] = Counter()
    for word, count, _ in _jieba():
        counts[word] = max(counts[word], count)
    for name in ("words-everyday.txt", "words-names.txt"):
        for tier, *words in sources.own_rows(name):
            for word in filter(_IS_HAN, map(fold, words)):
                counts[word] = max(counts[word], TIER_COUNTS[tier])
    return counts


@cache
def total() -> int:
    return word_counts().total()


@cache
def character_counts() -> Counter[str]:
    """Uses of each character, in any word."""
    counts: Counter[str] = Counter()
    for word, count in word_counts().items():
        for char in word:
            counts[char] += count
    return counts


@cache
def character_ranks() -> dict[str, int]:
    counts = character_counts()
    return {char: rank for rank, char in enumerate(sorted(HAN, key=lambda char: (-counts[char], char)), 1)}


@cache
def single_costs() -> dict[str, int]:
    """A character stands alone as a word, or as part of one that the dictionary lacks.

    The second is likelier the more words it already forms.
    """
    counts = word_counts()
    formed = Counter(char for word in counts if 1 < len(word) <= 3 for char in word)
    return {char: cost((counts[char] + 6 * formed[char] + 3) / total()) for char in HAN}


def name_costs() -> tuple[dict[str, int], dict[str, int], dict[str, int]]:
    """The costs of characters as a surname, in a given name, and in a foreign name."""
    names = [word for word, _, tag in _jieba() if tag == "nr" and len(word) == 3]
    surnames = Counter(dict(Counter(name[0] for name in names).most_common(SURNAMES)))
    given = Counter(char for name in names if name[0] in surnames for char in name[1:])
    foreign = Counter(char for word, _, tag in _jieba() if tag == "nrt" for char in word)
    return _costs(surnames, 1), _costs(given, 2), _costs(foreign, 5)


def _costs(counts: Counter[str], least: int) -> dict[str, int]:
    whole = counts.total()
    return {char: cost(count / whole) for char, count in counts.items() if count >= least}
