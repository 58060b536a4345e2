"""Finds a logged hit in the text that a reader sees. Allowed phrases are sought there, and never in the markup."""

from bisect import bisect_left, bisect_right
from functools import lru_cache
from typing import NamedTuple

from ...markup.reader import read
from ...markup.visible import VisibleText
from ..storage.log.hit_record import Markup


class SeenSpan(NamedTuple):
    text: str
    start: int
    end: int


def as_seen(source: str, markup: Markup | None, start: int, end: int) -> SeenSpan | None:
    """`source[start:end]` in its block of visible text, or None if a reader does not see it."""
    if markup is None:
        return SeenSpan(source, start, end)
    for first, last, text, visible in _blocks(source):
        if first <= start < last and (span := _located(visible, start, end)):
            return SeenSpan(text, *span)
    return None


@lru_cache(maxsize=4)  # a record's matches are asked for one after another
def _blocks(source: str) -> list[tuple[int, int, str, VisibleText]]:
    return [(*visible.source_span(0, len(visible)), visible.text, visible) for visible in read(source)]


def _located(visible: VisibleText, start: int, end: int) -> tuple[int, int] | None:
    """None if the span lies between the block's characters, as an `alt` inside a paragraph does."""
    first, last = span_in_block(visible, start, end)
    return (first, last) if first < last and visible.source_span(first, last) == (start, end) else None


def span_in_block(visible: VisibleText, start: int, end: int) -> tuple[int, int]:
    """The block's characters that come from this span of the source."""
    places = range(len(visible))
    return (
        bisect_left(places, start, key=lambda place: visible.source_span(place, place + 1)[0]),
        bisect_right(places, end, key=lambda place: visible.source_span(place, place + 1)[1]),
    )
