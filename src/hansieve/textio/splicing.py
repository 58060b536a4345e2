"""Replacing parts of a text, and leaving the rest as it is."""

from collections.abc import Iterable
from typing import NamedTuple


class Splice(NamedTuple):
    """`text` takes the place of the characters from `start` up to `end`."""

    start: int
    end: int
    text: str


def spliced(text: str, splices: Iterable[Splice]) -> str:
    """The splices must come in order, and must not overlap."""
    pieces: list[str] = []
    copied = 0
    for start, end, written in splices:
        pieces += text[copied:start], written
        copied = end
    return "".join(pieces) + text[copied:]
