"""Text as a reader sees it, with the way back to its source."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from .references import reference_at
from .tokenizer import Run, TextState

_SPECIAL = re.compile("[&\0]")


class Fragment(NamedTuple):
    """One decoded character reference, such as `&amp;`, or text that stands as it is in the source."""

    offset: int  # in the visible text
    text: str
    start: int  # these two in the source
    end: int
    run: Run

    @property
    def is_reference(self) -> bool:
        return len(self.text) != self.end - self.start


class VisibleText:
    """A block of running text, such as a paragraph, or a label beside it, such as an `alt` or the title.

    No hit reaches from one into another.
    """

    __slots__ = ("_fragments", "_length", "is_running_text")

    def __init__(self, is_running_text: bool) -> None:
        self.is_running_text = is_running_text
        self._fragments: list[Fragment] = []
        self._length = 0

    def __len__(self) -> int:
        return self._length

    @property
    def text(self) -> str:
        return "".join([fragment.text for fragment in self._fragments])

    @property
    def source_starts(self) -> list[int]:
        return [fragment.start for fragment in self._fragments]

    def add(self, source: str, run: Run) -> None:
        """Appends a run of the source, decoded as a browser would."""
        copied = run.start
        for special in _SPECIAL.finditer(source, run.start, run.end):
            at, decoded = special.start(), None
            if special[0] == "\0":
                decoded = "" if run.state is TextState.DATA else "\ufffd", at + 1
            elif run.state.has_references:
                decoded = reference_at(source, at, run.end, run.state.is_attribute)
            if decoded:
                self._append(source[copied:at], copied, at, run)
                text, copied = decoded
                self._append(text, at, copied, run)
        self._append(source[copied : run.end], copied, run.end, run)

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]` was written, in whole references."""
        first, last = self._fragments[self._index(start)], self._fragments[self._index(end - 1)]
        return (
            first.start if first.is_reference else first.start + start - first.offset,
            last.end if last.is_reference else last.start + end - last.offset,
        )

    def parts(self, start: int, end: int) -> Iterator[tuple[Fragment, int, int]]:
        """The fragments of `text[start:end]`, each with the range of its own text that lies in there."""
        for fragment in self._fragments[self._index(start) : self._index(end - 1) + 1]:
            yield fragment, max(start - fragment.offset, 0), min(end - fragment.offset, len(fragment.text))

    def _index(self, offset: int) -> int:
        return bisect_right(self._fragments, offset, key=attrgetter("offset")) - 1

    def _append(self, text: str, start: int, end: int, run: Run) -> None:
        if text:
            self._fragments.append(Fragment(self._length, text, start, end, run))
            self._length += len(text)
