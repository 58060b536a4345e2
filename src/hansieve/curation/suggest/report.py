"""What `suggest` gives: the new rules, each with its evidence, and the figures."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, overload

from ...rules import Rule
from ..audit.contexts import Excerpt
from ..tune.report import Flagged


@dataclass(frozen=True, slots=True)
class Counts:
    """Numbers of messages: harmful examples, `ok` examples and traffic."""

    harmful: int
    ok: int
    traffic: int


@dataclass(frozen=True, slots=True)
class SuggestedWord:
    """One word, and the evidence for it.

    Attributes:
        rule: The rule to add. Its category is the commonest label of the examples that it flags.
        flags: The messages that it flags.
        new: Those of them that neither the sieve nor a higher suggestion flags.
        distinct: How many harmful examples it newly catches, where near copies count as one.
        examples: Some of its hits in harmful examples, each as `before`, `hit` and `after`.
        innocent: The same in `ok` examples and traffic.
    """

    rule: Rule
    flags: Counts
    new: Counts
    distinct: int
    examples: tuple[Excerpt, ...]
    innocent: tuple[Excerpt, ...]

    def to_dict(self) -> dict[str, Any]:
        """The suggestion as the command line writes it in JSON."""
        return {
            "word": self.rule.word,
            "category": self.rule.category,
            "flags": asdict(self.flags),
            "new": asdict(self.new),
            "distinct": self.distinct,
            "examples": [example.text for example in self.examples],
            "innocent": [example.text for example in self.innocent],
        }


@dataclass(frozen=True, slots=True, repr=False)
class Suggestions(Sequence[Rule]):
    """What `suggest` gives. It is a sequence of rules, best first, so it or a slice can go to `Sieve` or `write_rules`.

    Attributes:
        words: For each rule, its `SuggestedWord`.
        messages: How many messages of traffic were read.
        harmful: How many harmful examples there are, and are flagged `before` and `after` the rules are added.
        ok: The same for the innocent examples.
        traffic: The same for the traffic, or for the sample that was taken if there was very much.
    """

    words: list[SuggestedWord]
    messages: int
    harmful: Flagged
    ok: Flagged
    traffic: Flagged

    @property
    def rules(self) -> list[Rule]:
        return self[:]

    @overload
    def __getitem__(self, index: int) -> Rule: ...
    @overload
    def __getitem__(self, index: slice) -> list[Rule]: ...
    def __getitem__(self, index: int | slice) -> Rule | list[Rule]:
        if isinstance(index, slice):
            return [word.rule for word in self.words[index]]
        return self.words[index].rule

    def __len__(self) -> int:
        return len(self.words)

    def __repr__(self) -> str:
        return f"<Suggestions of {len(self):,} rules>"
