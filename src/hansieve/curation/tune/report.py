"""What tuning gives: the new rules, each change with its reason, and the figures."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ...rules import Rule
from ..audit.contexts import Excerpt

Reason = Literal[
    "labelled-ok",
    "common",
    "dictionary",
    "inside-words",
    "disguises",
    "repaired",
    "cannot-match",
    "duplicate",
]

# In the order of a report: first what most needs reading over.
HEADINGS: dict[Reason, str] = {
    "labelled-ok": "Changed, as they flag examples labelled ok",
    "common": "Demoted to log, as ordinary messages hold them",
    "dictionary": "Demoted to log, as ordinary or short words that, with the rest, would flag too much",
    "inside-words": "Narrowed, so that they do not hit inside longer words",
    "disguises": "Narrowed, as ordinary text was taken for their disguises",
    "repaired": "Repaired",
    "cannot-match": "Deleted, as they cannot match",
    "duplicate": "Merged with a rule for the same word",
}


class Fact(NamedTuple):
    """One piece of a change's evidence. `code` and `parameters` are enough to word it in any language."""

    code: str
    parameters: Mapping[str, str | int | None]
    message: str  # in English


@dataclass(frozen=True, slots=True)
class RuleChange:
    """One change that `tune` made.

    Attributes:
        old: The rule before.
        new: The rule after, or None if it is gone.
        reason: A code, such as `common`.
        facts: What is behind the change, each as a `code`, its `parameters`, and a `message` in English.
        messages: How many of the ordinary messages the old rule flagged.
        examples: Some of its hits, each as `before`, `hit` and `after`.

    >>> change = tune(["电影"], ["看电影"]).changes[0]
    >>> change.new, change.evidence, change.examples[0].text
    (Rule('电影', action='log'), 'flags 1 of 1 ordinary message', '看电影')
    """

    old: Rule
    new: Rule | None
    reason: Reason
    facts: tuple[Fact, ...] = field(hash=False)
    messages: int = 0
    examples: tuple[Excerpt, ...] = ()

    @property
    def evidence(self) -> str:
        """The facts, in English."""
        return "; ".join(fact.message for fact in self.facts)

    def to_dict(self) -> dict[str, Any]:
        """The change as the command line writes it in JSON.

        >>> tune(["笨蛋", "笨蛋"]).changes[0].to_dict()["reason"]
        'duplicate'
        """
        return {
            "word": self.old.word,
            "reason": self.reason,
            "evidence": self.evidence,
            "old": self.old.to_dict(),
            "new": self.new and self.new.to_dict(),
            "messages": self.messages,
            "examples": [example.text for example in self.examples],
        }


@dataclass(frozen=True, slots=True)
class Flagged:
    """How many of some messages the list flags, before and after tuning."""

    messages: int
    before: int
    after: int


@dataclass(frozen=True, slots=True, repr=False)
class Tuning:
    """What `tune` gives. Iterating over it gives its rules, so it can go straight to `Sieve` or `write_rules`.

    Attributes:
        rules: The whole new list, in the old order.
        changes: What was changed, and why.
        messages: How many messages of traffic were read.
        held_out: Of the messages that were held out, how many there are, and are flagged `before` and `after`.
        harmful: The same for the harmful examples, which were not held out.
        ok: The same for the innocent examples.
        kept: The words that still flag some of the traffic, each with its number of messages, most first.
        close_calls: The demoted words that most need reading over, as they look harmful and were nearly kept.
        allow: For some words, phrases that would clear most of their innocent hits. They are only suggested.

    >>> tuning = tune(["电影", "傻逼"], ["看电影"] * 1000)
    >>> tuning.held_out.before == tuning.held_out.messages, tuning.held_out.after
    (True, 0)
    >>> Sieve(tuning).mask("傻逼电影")
    '**电影'
    """

    rules: list[Rule]
    changes: list[RuleChange]
    messages: int
    held_out: Flagged
    harmful: Flagged
    ok: Flagged
    kept: dict[str, int]
    close_calls: list[str]
    allow: dict[str, tuple[str, ...]]

    def __iter__(self) -> Iterator[Rule]:
        return iter(self.rules)

    def __len__(self) -> int:
        return len(self.rules)

    def __repr__(self) -> str:
        return f"<Tuning of {len(self):,} rules, {len(self.changes):,} changes>"
