"""Rules held as two columns, so that a long list of words needs no object for each."""

from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import compress

from ..rules import DEFAULT_SETTINGS, Rule, check_entry, with_word


class RuleSet:
    """Rule `r` is `words[r]` with the other fields of `settings[r]`. Immutable."""

    def __init__(
        self, words: tuple[str, ...] = (), settings: tuple[Rule, ...] = (), distinct: Collection[Rule] = ()
    ) -> None:
        """`distinct` has each object in `settings` once, if the caller knows them."""
        self.distinct_settings = distinct or list(
            dict(zip(map(id, settings), settings, strict=True)).values()
        )
        self.words = words
        self.settings = settings

    @classmethod
    def collect(cls, rules: Iterable[Rule | str]) -> "RuleSet":
        """Checks the rules, and drops those that repeat an earlier one in every field."""
        words: list[str] = []
        settings: list[Rule] = []
        first_settings: dict[str, Rule] = {}
        later_rules: set[Rule] = set()  # only for words that come more than once
        for rule in rules:
            if isinstance(rule, str):
                word, setting = rule, DEFAULT_SETTINGS
                check_entry(word)
            elif isinstance(rule, Rule):
                word, setting = rule.word, rule
            else:
                raise TypeError(
                    f"a rule must be str or Rule, not {type(rule).__name__}; write Rule(word, action=…)"
                )
            if word in first_settings:
                whole = with_word(setting, word)
                if whole in later_rules or whole == with_word(first_settings[word], word):
                    continue
                later_rules.add(whole)
            else:
                first_settings[word] = setting
            words.append(word)
            settings.append(setting)
        return cls(tuple(words), tuple(settings))

    @cached_property
    def word_set(self) -> frozenset[str]:
        return frozenset(self.words)

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        return tuple(map(with_word, self.settings, self.words))

    def without(self, words: Collection[str]) -> "RuleSet":
        if not words:
            return self
        kept = [word not in words for word in self.words]
        return RuleSet(tuple(compress(self.words, kept)), tuple(compress(self.settings, kept)))

    def __add__(self, other: "RuleSet") -> "RuleSet":
        return RuleSet(self.words + other.words, self.settings + other.settings) if other else self

    def __len__(self) -> int:
        return len(self.words)
