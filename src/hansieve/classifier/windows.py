"""Weighs a text by its worst *window* of symbols, so that innocent text around a message cannot hide it.

A window's *margin* is the sum of its features' weights over the root of the sum of their *masses*. Rare features are
heavy, and one that no example had is the heaviest and weighs nothing: unfamiliar text draws the margin to 0.
"""

import re
from array import array
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate
from math import inf, sqrt
from typing import NamedTuple, cast

from ..engine import chosen_backend
from ..language.disguises import disguise_tables
from ..language.folds import fold_tables
from .features import Feature, Mark, features

UNSEEN_MASS = 255
BASE_MASS = 128  # of any window, so that one or two features are not taken for much evidence
_SPAN_SHARE = 3  # a character is in a span if its share of the weight is at least the greatest over this


class FeatureTables(NamedTuple):
    """The first four have a row for each known feature."""

    keys: memoryview  # ascending
    weights: memoryview  # signed, 16 bits
    masses: memoryview
    votes: memoryview  # signed, 8 bits: in each row, one for each category
    # In pairs: a size, and what is taken off such a window's margin. The first is the largest. A text that fits in
    # it is also weighed whole, with nothing taken off.
    windows: memoryview


NO_TABLES = FeatureTables(*(memoryview(array(code)) for code in "IhBbB"))  # enough to ask for keys


# The margin. If it is past the threshold, the number of the likeliest category, and the spans; else 0 and none.
Weighing = tuple[float, int, list[tuple[int, int]]]


class Weigher:
    def __init__(self, tables: FeatureTables) -> None:
        self._tables = tables
        self._categories = len(tables.votes) // max(len(tables.keys), 1)

    def keys(self, text: str, marks: Sequence[Mark], /) -> bytes:
        """Those of all the text's features, as an array of native 32-bit numbers."""
        return array("I", [feature.key for feature in features(text, marks)]).tobytes()

    def weigh(self, text: str, marks: Sequence[Mark], threshold: float, /) -> Weighing:
        found = [(feature, self._row(feature.key)) for feature in features(text, marks)]
        margin, first, stop = self._worst_window(found)
        inside = [(each, row) for each, row in found if first <= each.place < stop and row is not None]
        if margin <= threshold or not inside:
            return margin, 0, []
        origin = min(feature.start for feature, _ in inside)
        shares = [0] * (max(feature.end for feature, _ in inside) - origin)
        votes = [0] * self._categories
        for feature, row in inside:
            for offset in range(feature.start, feature.end):
                shares[offset - origin] += int(self._tables.weights[row] / feature.parts)
            for category in range(self._categories):
                votes[category] += self._tables.votes[row * self._categories + category]
        return margin, votes.index(max(votes)), _heavy_spans(shares, origin)

    def _row(self, key: int) -> int | None:
        keys = self._tables.keys
        row = bisect_left(keys, key)
        return row if row < len(keys) and keys[row] == key else None

    def _worst_window(self, found: list[tuple[Feature, int | None]]) -> tuple[float, int, int]:
        """Its margin, and the places at which it starts and stops. Of equals, the largest and first."""
        count = found[-1][0].place + 1 if found else 0
        weights, masses = [0] * (count + 1), [0] * (count + 1)
        for feature, row in found:
            weights[feature.place + 1] += 0 if row is None else self._tables.weights[row]
            masses[feature.place + 1] += UNSEEN_MASS if row is None else self._tables.masses[row]
        weights, masses = list(accumulate(weights)), list(accumulate(masses))
        pairs = self._tables.windows
        windows = [each for each in zip(pairs[::2], pairs[1::2], strict=True) if each[0] < count]
        sizes = windows if pairs and pairs[0] < count else [(count, 0), *windows]
        worst = -inf, 0, 0
        for size, discount in sizes:
            for first in range(count - size + 1):
                stop = first + size
                mass = masses[stop] - masses[first] + BASE_MASS
                margin = (weights[stop] - weights[first]) / sqrt(mass) - discount
                if margin > worst[0]:
                    worst = margin, first, stop
        return worst


def _heavy_spans(shares: list[int], origin: int) -> list[tuple[int, int]]:
    greatest = max(shares, default=0)
    is_heavy = bytes(share * _SPAN_SHARE >= greatest or share == greatest for share in shares)
    return [(origin + run.start(), origin + run.end()) for run in re.finditer(b"\1+", is_heavy)]


def build_weigher(tables: FeatureTables) -> Weigher:
    """The C twin, unless the Python scanner is chosen."""
    if chosen_backend() == "python":
        return Weigher(tables)
    from ..engine import _scanner

    return cast(Weigher, _scanner.Weigher(tables, fold_tables(), disguise_tables()))
