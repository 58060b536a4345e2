"""What a sieve reports: hits and verdicts.

Pickles name these classes and hold their fields by position, so none may move, and a new field goes last.
"""

from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, Protocol

from .engine import reasons
from .rules import Action, Rule, with_word

ORDER = attrgetter("start", "end", "word")  # in which hits are given


@dataclass(frozen=True, slots=True)
class Change:
    """One piece of a hit, as `Match.explain` gives it.

    Args:
        text: A piece of the hit's text.
        word: The part of the listed word that it stands for; empty for skipped text and for an added ending.
        disguises: How the two differ; empty if they do not.

    >>> Sieve(["赌博"]).first("赌bo").explain()[1]
    Change(text='bo', word='博', disguises=('pinyin',))
    """

    text: str
    word: str
    disguises: tuple[str, ...]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Match:
    """One hit. Only a sieve makes them.

    Attributes:
        start: Where the hit starts in the caller's text, in code points.
        end: Where it ends, exclusive.
        text: The caller's text from `start` up to `end`.
        word: The word as listed.

    >>> hit = Sieve([Rule("赌博", action="block", category="gambling")]).first("别賭-博")
    >>> hit.start, hit.end, hit.text, hit.word
    (1, 4, '賭-博', '赌博')
    >>> print(hit.action, hit.category, hit.disguises)
    block gambling ('fold', 'noise')
    """

    # The C scanner fills these slots itself. All else is worked out on demand, so that a hit costs little.
    start: int
    end: int
    text: str
    word: str
    _settings: Rule  # has the fields of this hit's rule, but perhaps another word: many words share one
    _reasons: int = 0  # the disguises and the confidence, packed as engine/reasons.py describes

    @property
    def rule(self) -> Rule:
        """The rule that hit."""
        return with_word(self._settings, self.word)

    @property
    def action(self) -> Action:
        """The rule's action; or `log`, if the rule is mild or has cues and nothing nearby supports the hit."""
        return Action.LOG if self._reasons & reasons.ALONE else self._settings.action

    @property
    def category(self) -> str | None:
        """The rule's category, if it has one."""
        return self._settings.category

    @property
    def disguises(self) -> tuple[str, ...]:
        """The ways in which `text` differs from the word; empty if they do not differ."""
        alias = ("alias",) if reasons.alias_number(self._reasons) else ()
        return alias + reasons.disguises(self.text, self._spelling, self._reasons)

    @property
    def alias(self) -> str | None:
        """The alias that was found in place of the word, if any.

        >>> Sieve([Rule("微信", aliases=["绿泡泡"])]).first("加綠泡泡").alias
        '绿泡泡'
        """
        number = reasons.alias_number(self._reasons)
        return self._settings.aliases[number - 1] if 0 < number <= len(self._settings.aliases) else None

    @property
    def support(self) -> str | None:
        """If the rule's action needed support, what gave it: a cue, another mild word, or a detector's name.

        >>> sieve = Sieve([Rule("畜生", mild=True, cues=["你这"])])
        >>> [sieve.first(text).support for text in ("你这畜生", "畜生，电话13812345678", "别打畜生")]
        ['你这', 'phone', None]
        """
        return None

    @property
    def _spelling(self) -> str:
        return self.alias or self.word

    @property
    def confidence(self) -> float:
        """From 0 to 1: how far the evidence outweighs the innocent reading; 1 where there is no such reading."""
        return reasons.confidence(self._reasons)

    def explain(self) -> list[Change]:
        """The hit's text piece by piece, each beside the part of the word that it stands for.

        >>> for change in Sieve(["赌博"]).first("賭-bo").explain():
        ...     print(change.text, repr(change.word), *change.disguises)
        賭 '赌' fold
        - '' noise
        bo '博' pinyin
        """
        from .engine.explanation import explain  # late, as it loads most of the Python scanner

        return [Change(*piece) for piece in explain(self.text, self._spelling, self._reasons)]

    def to_dict(self) -> dict[str, Any]:
        """The hit as the command line and the service write it in JSON.

        >>> Sieve(["赌博"]).first("别赌博").to_dict()
        {'start': 1, 'end': 3, 'text': '赌博', 'word': '赌博', 'action': 'mask', 'category': None,
         'disguises': [], 'confidence': 1.0}
        """
        return {
            "start": self.start,
            "end": self.end,
            "text": self.text,
            "word": self.word,
            "action": self.action.value,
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


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class SupportedMatch(Match):
    """A hit that something nearby supports. It is a class of its own so that other hits need no such slot."""

    _support: str = field(kw_only=True)

    @property
    def support(self) -> str:
        return self._support


class HitSource(Protocol):
    """What finds hits: a scanner, with or without the second look, or the detectors. Not public."""

    def scan_part(self, text: str, start: int, stop: int, /) -> list[Match]:
        """The hits that start in `text[start:stop]`, in order."""

    def pending_from(self, text: str, start: int, /) -> int:
        """An offset, from `start` on, before which no hit comes, changes or goes, whatever is appended."""


@dataclass(frozen=True, slots=True)
class Risk:
    """A classifier's judgement of a whole message.

    Args:
        score: From 0 to 1, with the threshold at 0.5. It ranks messages, and is no probability.
        flagged: Whether the score is past the threshold.
        category: If flagged, the label of the examples that the message is most like.
        spans: If flagged, the start and end of each piece of the text that weighed most, in order.

    >>> text = "今晚来金鲤汇押两把"
    >>> risk = house_classifier.assess(text)
    >>> risk.score > 0.5, any("金鲤汇" in text[start:end] for start, end in risk.spans)
    (True, True)
    """

    score: float
    flagged: bool
    category: str | None
    spans: tuple[tuple[int, int], ...]

    def to_dict(self) -> dict[str, Any]:
        """The risk as the command line writes it in JSON.

        >>> Risk(0.9, True, "ads", ((0, 2),)).to_dict()
        {'score': 0.9, 'flagged': True, 'category': 'ads', 'spans': [{'start': 0, 'end': 2}]}
        """
        return {
            "score": self.score,
            "flagged": self.flagged,
            "category": self.category,
            "spans": [{"start": start, "end": end} for start, end in self.spans],
        }


@dataclass(slots=True)
class Verdict:
    """What to do with one text, as `Sieve.check` gives it.

    Args:
        action: The harshest action among all hits; `pass` if there are none. At least `review` if `risk` is flagged.
        text: The masked text.
        matches: Every hit, also those that overlap.
        risk: The classifier's judgement, if the sieve has one.

    >>> verdict = Sieve([Rule("赌博", action="block")]).check("别赌博")
    >>> print(verdict.action, verdict.text, len(verdict.matches))
    block 别** 1
    """

    action: Action
    text: str
    matches: list[Match]
    risk: Risk | None = None

    def to_dict(self) -> dict[str, Any]:
        """The verdict as the command line and the service write it in JSON.

        >>> Sieve(["赌博"]).check("你好").to_dict()
        {'action': 'pass', 'text': '你好', 'matches': []}
        """
        return {
            "action": self.action.value,
            "text": self.text,
            "matches": [match.to_dict() for match in self.matches],
            **({"risk": self.risk.to_dict()} if self.risk else {}),
        }

    def __setstate__(self, state: tuple[dict[str, Any] | None, dict[str, Any]]) -> None:
        subclass_fields, fields = state
        for name, value in {"risk": None, **(subclass_fields or {}), **fields}.items():  # old pickles lack it
            setattr(self, name, value)
