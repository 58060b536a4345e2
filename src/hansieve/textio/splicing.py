"""Replacing parts of a text, and leaving the rest as it is."""

from collections.abc import Iterable
from typing import NamedTuple


class Edit(NamedTuple):
    start: int
    end: int
    text: str


def edited(text: str, edits: Iterable[Edit]) -> str:
    """The edits come in order, and do not overlap."""
    pieces: list[str] = []
    copied = 0
    for start, end, written in edits:
        pieces += text[copied:start], written
        copied = end
    return "".join(pieces) + text[copied:]
