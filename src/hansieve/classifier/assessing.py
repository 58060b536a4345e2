"""From a model and a text to a `Risk`. A long text is weighed in blocks, so a stream gets the same result."""

from collections.abc import Iterator
from math import tanh

from ..results import Risk
from .model import Model
from .windows import Weighing, build_weigher
from .words import WordMarker

BLOCK = 4096  # characters
_STEP = BLOCK - 256  # blocks overlap, so that no window is cut
_SCORE_SCALE = 30  # the margin past the threshold that scores 0.88


def blocks(text: str) -> Iterator[str]:
    return (text[start : start + BLOCK] for start in range(0, max(len(text) - BLOCK, 0) + _STEP, _STEP))


class Assessor:
    def __init__(self, model: Model) -> None:
        self._weigh = build_weigher(model.tables).weigh
        self._marks = WordMarker(model.words).marks
        self._threshold = model.threshold
        self._categories = model.categories

    def assess(self, text: str) -> Risk:
        if len(text) <= BLOCK:
            return self.risk(*self.weigh(text))
        assessment = Assessment(self)
        assessment.add(text)
        return assessment.finish()

    def weigh(self, block: str) -> Weighing:
        return self._weigh(block, self._marks(block), self._threshold)

    def risk(self, margin: float, category: int, spans: list[tuple[int, int]]) -> Risk:
        score = (1 + tanh((margin - self._threshold) / _SCORE_SCALE)) / 2
        return Risk(score, bool(spans), self._categories[category] if spans else None, tuple(spans))


class Assessment:
    """Of one text that arrives in pieces. It holds no more than a block of it."""

    def __init__(self, assessor: Assessor) -> None:
        self._assessor = assessor
        self._text = ""
        self._origin = 0  # where `_text` starts
        self._worst: Weighing | None = None

    def add(self, chunk: str) -> None:
        self._text += chunk
        start = 0
        while len(self._text) - start > BLOCK:
            self._worst = self._worst_with(start)
            start += _STEP
        self._text, self._origin = self._text[start:], self._origin + start

    def finish(self) -> Risk:
        return self._assessor.risk(*self._worst_with(0))

    def _worst_with(self, start: int) -> Weighing:
        margin, category, spans = self._assessor.weigh(self._text[start : start + BLOCK])
        if self._worst and self._worst[0] >= margin:
            return self._worst
        offset = self._origin + start
        return margin, category, [(offset + first, offset + end) for first, end in spans]
