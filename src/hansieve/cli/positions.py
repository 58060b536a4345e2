"""Turns offsets in a message of several lines into the lines and columns that reports show."""

from bisect import bisect_right
from typing import NamedTuple

from .printing import LINE_END

REACH = 1024  # characters on each side of a hit: more than any report shows


class Position(NamedTuple):
    """Both count from 1."""

    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.line}:{self.column}"


class LineIndex:
    def __init__(self, text: str) -> None:
        self._text = text
        self._starts = [0, *(end.end() for end in LINE_END.finditer(text))]

    def position(self, offset: int) -> Position:
        line = bisect_right(self._starts, offset)
        return Position(line, offset - self._starts[line - 1] + 1)

    def around(self, start: int, end: int) -> tuple[str, int]:
        """The line on which `text[start:end]` begins, within `REACH` of that piece, and the piece's offset in it."""
        before = min(self.position(start).column - 1, REACH)
        line_end = LINE_END.search(self._text, start, end + REACH)
        return self._text[start - before : line_end.start() if line_end else end + REACH], before
