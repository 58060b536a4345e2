"""Counts the commonest items of an endless stream in bounded memory, such as the contexts of a rule's hits."""

from collections import Counter
from collections.abc import Hashable
from typing import Generic, TypeVar

CAPACITY = 400
_Item = TypeVar("_Item", bound=Hashable)


class Frequent(Generic[_Item]):
    """Exact up to `CAPACITY` different items. Past that, rare ones are forgotten and a count may be too low."""

    def __init__(self) -> None:
        self._counts: Counter[_Item] = Counter()
        # How often an item may have come before it was last forgotten. Without this credit, an item that is
        # common only late in the stream could never outlast the early ones.
        self._credit: dict[_Item, int] = {}
        self._forgotten = 0

    def add(self, item: _Item) -> None:
        if item not in self._counts:
            if len(self._counts) == CAPACITY:
                self._forget_half()
            self._credit[item] = self._forgotten
        self._counts[item] += 1

    def most_common(self) -> list[tuple[_Item, int]]:
        return self._counts.most_common()

    def _forget_half(self) -> None:
        ranked = sorted(self._counts, key=lambda item: self._counts[item] + self._credit[item])
        for item in ranked[: CAPACITY // 2]:
            self._forgotten = max(self._forgotten, self._counts.pop(item) + self._credit.pop(item))
