"""Decides which rules stay, which are narrowed and which only log.

A list can afford so many false alarms in all. They go to the rules that cost fewest for what they are worth.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ...rules import Rule
from .narrowing import Reach

# In a huge list, the rules that nothing speaks against can use up all false alarms. The others still get this part.
_LEAST_PART = 0.15


class Way(NamedTuple):
    """One way to keep a rule."""

    reach: Reach
    share: float  # of ordinary messages that it would flag
    is_clear: bool = False  # nothing speaks against it, so it needs no worth


class Candidate(NamedTuple):
    rule: Rule
    ways: Sequence[Way]  # the least loss first
    worth: float

    def way(self, limit: float) -> Way | None:
        """How to keep it, if a unit of worth may flag a share of `limit`. None if it must only log."""
        return next((way for way in self.ways if way.is_clear or way.share <= limit * self.worth), None)


def affordable_limit(candidates: Sequence[Candidate], false_alarms: float, spent: float) -> float:
    """The highest limit that keeps the list within `false_alarms`, of which its other rules have `spent` some."""

    def share(limit: float) -> float:
        return spent + sum(way.share for each in candidates if (way := each.way(limit)))

    most = max(false_alarms, share(0) + _LEAST_PART * false_alarms)
    low, high = 1e-12, 1.0
    for _ in range(16):
        limit = (low * high) ** 0.5
        low, high = (limit, high) if share(limit) <= most else (low, limit)
    return low
