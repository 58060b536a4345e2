"""Assesses what a reader sees of a page as one message, and gives the spans the source's offsets."""

from collections.abc import Iterator
from dataclasses import replace

from ..classifier.public import Classifier
from ..results import Risk
from .visible import VisibleText


def assess(classifier: Classifier, visible_texts: list[VisibleText]) -> Risk:
    # Labels go last, so that an `alt` inside a sentence does not cut it.
    ordered = sorted(visible_texts, key=lambda visible: not visible.is_running_text)
    risk = classifier.assess("\n".join([visible.text for visible in ordered]))
    return replace(
        risk, spans=tuple(sorted({each for span in risk.spans for each in _in_source(ordered, *span)}))
    )


def _in_source(visible_texts: list[VisibleText], start: int, end: int) -> Iterator[tuple[int, int]]:
    for visible in visible_texts:
        if max(start, 0) < min(end, len(visible)):
            yield visible.source_span(max(start, 0), min(end, len(visible)))
        start, end = start - len(visible) - 1, end - len(visible) - 1
