"""Sets a random fifth of the traffic aside, so that the tuned list is measured on messages that it has not seen."""

import heapq
from collections.abc import Iterable, Iterator
from random import Random

_SHARE = 0.2
# Enough to measure 1% to within a tenth of itself. With more traffic a smaller share is held, and memory stays flat.
MOST_MESSAGES = 20_000
MOST_CHARACTERS = 5_000_000


class Holdout:
    def __init__(self, share: float = _SHARE, most: int | None = None) -> None:
        """With a `share` of 1 it holds all the traffic, or a random sample if there is too much."""
        self._most = most or MOST_MESSAGES
        self._random = Random(0)  # the same traffic gives the same report
        self._held: list[tuple[float, str]] = []  # a heap, by each message's draw
        self._characters = 0
        self._least_draw = 1 - share

    @property
    def texts(self) -> list[str]:
        return [text for _, text in self._held]

    def others(self, texts: Iterable[str]) -> Iterator[str]:
        """Holds some of the texts. Gives the others, and any held earlier for which there is no more room."""
        for text in texts:
            if (draw := self._random.random()) < self._least_draw:
                yield text
                continue
            heapq.heappush(self._held, (draw, text))
            self._characters += len(text)
            while len(self._held) > self._most or self._characters > MOST_CHARACTERS:
                self._least_draw, released = heapq.heappop(self._held)
                self._characters -= len(released)
                yield released
