"""Counts the messages that the classifier flagged in one category, and keeps a few to show."""

from typing import Any, NamedTuple

from ...results import Match, Risk
from ...rules import Action
from ...textio.marking import MarkedText, marked_excerpt
from .contexts import CLIPPED
from .rule_tally import EXAMPLES


class RiskExample(NamedTuple):
    file: str
    line: int
    risk: Risk
    pieces: list[MarkedText]

    def to_dict(self) -> dict[str, Any]:
        """The text is an excerpt, while the spans count in the whole message."""
        return {
            "file": self.file,
            "line": self.line,
            "text": "".join(piece.text for piece in self.pieces),
            "marked": [piece.text for piece in self.pieces if piece.is_marked],
            "risk": self.risk.to_dict(),
        }


class RiskTally:
    def __init__(self, category: str) -> None:
        self.category = category
        self.messages = 0
        self.missed_by_rules = 0  # the messages with no hit above `log`
        self._missed_examples: list[RiskExample] = []
        self._other_examples: list[RiskExample] = []

    def add(self, file: str, line: int, text: str, risk: Risk, matches: list[Match]) -> None:
        is_missed = all(match.action <= Action.LOG for match in matches)
        self.messages += 1
        self.missed_by_rules += is_missed
        examples = self._missed_examples if is_missed else self._other_examples
        if len(examples) < EXAMPLES:
            pieces = marked_excerpt(text, risk.spans, CLIPPED)
            if all(pieces != each.pieces for each in examples):  # spam repeats itself
                examples.append(RiskExample(file, line, risk, pieces))

    @property
    def examples(self) -> list[RiskExample]:
        """First those that the rules missed, as they show what the classifier adds."""
        return (self._missed_examples + self._other_examples)[:EXAMPLES]

    def to_dict(self) -> dict[str, Any]:
        return {
            "category": self.category,
            "messages": self.messages,
            "missed_by_rules": self.missed_by_rules,
            "examples": [example.to_dict() for example in self.examples],
        }
