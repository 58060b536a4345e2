"""Stretches of a text, each given by its start and its end."""

from collections.abc import Iterable, Iterator

Span = tuple[int, int]


def merged(spans: Iterable[Span], start: int, stop: int) -> Iterator[Span]:
    """The parts of `start` to `stop` that are covered by these spans, which come in order."""
    first = last = start
    for span_start, span_end in spans:
        if span_start > last:
            if first < last:
                yield first, last
            first = span_start
        last = max(last, min(span_end, stop))
    if first < last:
        yield first, last
