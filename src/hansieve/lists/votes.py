"""How many lines it takes to decide a question about a file's layout, so that an odd line decides nothing."""

from collections.abc import Callable, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")

SAMPLE = 1000  # lines


def spread(items: Sequence[_Item]) -> Sequence[_Item]:
    """A sample from all over the file. Its start would mislead, since many lists are sorted."""
    return items[:: len(items) // SAMPLE + 1]


def most(test: Callable[[_Item], object], items: Sequence[_Item]) -> bool:
    """Whether more than half of the items pass the test, judged by a sample."""
    sample = spread(items)
    return 2 * sum(bool(test(item)) for item in sample) > len(sample)


def is_habit(count: int, total: int, one_in: int = 100) -> bool:
    """Whether so many lines of a file show its author's habit: half of them, or several that are not rare."""
    return 2 * count >= total > 0 or (count > 1 and one_in * count >= total)
