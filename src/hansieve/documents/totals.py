"""Counting a run's hits."""

from collections import Counter
from collections.abc import Iterable

from ..results import Match
from ..rules import Action


class Totals:
    def __init__(self) -> None:
        self.messages = 0
        self.messages_hit = 0
        self.words: Counter[str] = Counter()
        self.categories: Counter[str | None] = Counter()
        self.actions: Counter[Action] = Counter()

    @property
    def hits(self) -> int:
        return self.actions.total()

    def add(self, matches: Iterable[Match]) -> None:
        for match in matches:
            self.words[match.word] += 1
            self.categories[match.category] += 1
            self.actions[match.action] += 1
