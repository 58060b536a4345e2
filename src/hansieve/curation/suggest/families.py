"""Groups messages that are near copies into *families*, so that one message sent a hundred times is no trend."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import nsmallest
from itertools import pairwise
from zlib import crc32

from ...language.folds import fold

# A word, or one character of the scripts from Thai on, which mostly have no spaces. Numbers and noise do not count.
_TERM = re.compile(r"[^\W\d_\u0e00-\U0010ffff]+|[^\W\d_]")
_SHARED = 0.6  # of the shorter message's pairs of terms
_LEAST_PAIRS = 8  # so that a word said alone is no copy of every message that holds it

# A message is compared only with the few founders with which it shares most of its keys: its pairs of least hash.
_KEYS = 16
_FOUNDERS_OF_A_KEY = 8
_COMPARED = 4


def families_of(texts: Iterable[str]) -> list[int]:
    """For each text, the number of the first that it nearly copies, or else its own."""
    families: list[int] = []
    founders: dict[str, int] = {}
    by_key: defaultdict[int, list[str]] = defaultdict(list)
    for number, text in enumerate(texts):
        terms = " ".join(_TERM.findall(fold(text)))
        if (family := founders.get(terms)) is None:
            pairs = _pairs(terms)
            keys = nsmallest(_KEYS, {crc32(" ".join(pair).encode()) for pair in pairs})
            alike = Counter(other for key in keys for other in by_key.get(key, ())).most_common(_COMPARED)
            copied = (other for other, _ in alike if _is_copy(pairs, _pairs(other)))
            family = founders.get(next(copied, terms), number)
            if family == number:
                founders[terms] = number
                for key in keys:
                    by_key[key] = [terms, *by_key[key][: _FOUNDERS_OF_A_KEY - 1]]
        families.append(family)
    return families


def _pairs(terms: str) -> set[tuple[str, str]]:
    return set(pairwise(terms.split()))


def _is_copy(pairs: set[tuple[str, str]], others: set[tuple[str, str]]) -> bool:
    return len(pairs & others) >= _SHARED * max(min(len(pairs), len(others)), _LEAST_PAIRS)
