"""Holds one kind of message, and says which of them each word flags in a real sieve."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from ...results import Match
from ...rules import Action
from ...sieve import Sieve
from ..audit.contexts import Excerpt, excerpt
from ..tune.messages import batches
from ..tune.report import Flagged


class Sample:
    """Equal messages are kept once, and go by their numbers in `texts`."""

    def __init__(self, texts: Iterable[str], current: Sieve) -> None:
        copies = Counter(texts)
        self.texts = sorted(copies)  # so that the order in which they came changes nothing
        self._copies = [copies[text] for text in self.texts]
        self.messages = copies.total()
        self.characters = sum(len(text) * number for text, number in copies.items())
        self._in_play = list(range(len(self.texts)))
        self.flagged_before = {number for number, hits in self._hits(current) if hits}
        self.flagged_by: dict[str, set[int]] = {}

    def count(self, numbers: Iterable[int]) -> int:
        """With their copies."""
        return sum(self._copies[number] for number in numbers)

    def added_by(self, word: str) -> int:
        """How many messages it flags that the current rules do not."""
        return self.count(self.flagged_by[word] - self.flagged_before)

    def measure(self, sieve: Sieve, words: Collection[str]) -> None:
        """Fills `flagged_by`. Later sieves must have only some of this one's rules, so they skip what it passes."""
        self.flagged_by, flagged = {word: set() for word in words}, []
        for number, hits in self._hits(sieve):
            for hit in hits:
                if _word_of(hit) in self.flagged_by:
                    self.flagged_by[hit.word].add(number)
            if hits:
                flagged.append(number)
        self._in_play = flagged

    def before_and_after(self) -> Flagged:
        """After is by the sieve that was measured last."""
        return Flagged(self.messages, self.count(self.flagged_before), self.count(self._in_play))

    def quote(self, sieve: Sieve, word: str, number: int) -> Excerpt:
        text = self.texts[number]
        return excerpt(text, next(hit for hit in sieve.find(text, mode="all") if _word_of(hit) == word))

    def _hits(self, sieve: Sieve) -> Iterator[tuple[int, list[Match]]]:
        verdicts = (
            verdict
            for batch in batches(self.texts[number] for number in self._in_play)
            for verdict in sieve.check_many(batch)
        )
        for number, verdict in zip(self._in_play, verdicts, strict=True):
            yield number, [hit for hit in verdict.matches if hit.action >= Action.MASK]


def _word_of(hit: Match) -> str | None:
    """A word on trial has no category yet, which tells it from a detector of the same name, such as `qq`."""
    return None if hit.category else hit.word


class Samples(NamedTuple):
    harmful: Sample
    ok: Sample
    traffic: Sample
