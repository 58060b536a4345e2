"""What a sieve reports: hits and verdicts."""

from dataclasses import dataclass, replace
from typing import Any

from .engine import reasons
from .engine.reasons import Change
from .rules import Action, Rule


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Match:
    """One hit. `text` is the caller's text from `start` up to `end`; `word` is the word as listed."""

    # The C scanner fills these slots itself. All else is worked out on demand, so that a hit costs little.
    start: int
    end: int
    text: str
    word: str
    _settings: Rule  # a rule like this hit's, but perhaps for another word
    _reasons: int = 0  # packed by `reasons.pack`

    @property
    def rule(self) -> Rule:
        return with_word(self._settings, self.word)

    @property
    def disguises(self) -> tuple[str, ...]:
        """The ways in which `text` differs from the word; empty for a literal hit."""
        alias = ("alias",) if reasons.alias_number(self._reasons) else ()
        return alias + reasons.disguises(self.text, self._spelling, self._reasons)

    @property
    def _spelling(self) -> str:
        """The word, or the alias that was found."""
        number = reasons.alias_number(self._reasons)
        return self._settings.aliases[number - 1] if 0 < number <= len(self._settings.aliases) else self.word

    @property
    def confidence(self) -> float:
        """From 0 to 1: how far the evidence outweighs the innocent reading; 1 where there is no such reading."""
        return reasons.confidence(self._reasons)

    def explain(self) -> list[Change]:
        """The hit's text piece by piece, each beside the part of the word that it stands for."""
        from .engine.explanation import explain

        return explain(self.text, self._spelling, self._reasons)

    def to_dict(self) -> dict[str, Any]:
        """The hit as the command line and the service write it in JSON."""
        return {
            "start": self.start,
            "end": self.end,
            "text": self.text,
            "word": self.word,
            "action": self._settings.action.value,
            "category": self._settings.category,
            "disguises": list(self.disguises),
            "confidence": self.confidence,
        }

    def _identity(self) -> tuple[object, ...]:
        return self.start, self.end, self.text, self.rule, self._reasons

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Match) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return f"Match(start={self.start}, end={self.end}, text={self.text!r}, word={self.word!r})"


@dataclass(slots=True)
class Verdict:
    """The harshest action among all hits, the masked text, and the hits."""

    action: Action
    text: str
    matches: list[Match]

    def to_dict(self) -> dict[str, Any]:
        """The verdict as the command line and the service write it in JSON."""
        return {
            "action": self.action.value,
            "text": self.text,
            "matches": [match.to_dict() for match in self.matches],
        }


def with_word(settings: Rule, word: str) -> Rule:
    return settings if settings.word == word else replace(settings, word=word)
