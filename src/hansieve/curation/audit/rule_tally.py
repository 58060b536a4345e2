"""Counts what one rule has hit, and suggests the allowed phrases that would clear some of it."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...results import Match
from ...rules import Rule
from .contexts import Excerpt, excerpt, surroundings
from .frequent import Frequent

SHOWN = 5  # contexts, spellings and suggestions for each rule
EXAMPLES = 3
# A phrase that the dictionary does not vouch for needs this many hits, and this share of the rule's.
_RECURRING_HITS = 3
_RECURRING_SHARE = 0.1


class Example(NamedTuple):
    file: str
    line: int
    excerpt: Excerpt


class Suggestion(NamedTuple):
    phrase: Excerpt
    hits: int
    in_dictionary: bool


class RuleTally:
    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self.hits = 0
        self.alone = 0  # the hits that are only logged, for lack of support
        self.messages = 0
        self.disguises: Counter[str] = Counter()
        self._examples: list[Example] = []
        self._lone_examples: list[Example] = []
        self._spellings: Frequent[str] = Frequent()
        self._contexts: Frequent[Excerpt] = Frequent()
        self._dictionary_phrases: Frequent[Excerpt] = Frequent()

    def add(self, file: str, line: int, text: str, matches: Sequence[Match]) -> None:
        """Count this rule's hits in one message."""
        self.messages += 1
        self.hits += len(matches)
        supported = [match for match in matches if match.action is self.rule.action]
        self.alone += len(matches) - len(supported)
        examples = self._examples if supported else self._lone_examples
        if len(examples) < EXAMPLES:
            examples.append(Example(file, line, excerpt(text, (supported or matches)[0])))
        for match in matches:
            if disguises := match.disguises:
                self.disguises.update(disguises)
                self._spellings.add(excerpt(text, match).hit)
            contexts, phrase = surroundings(text, match.start, match.end)
            for context in contexts:
                self._contexts.add(context)
            if phrase:
                self._dictionary_phrases.add(phrase)

    @property
    def examples(self) -> list[Example]:
        """Hits that have the rule's action come first, since only they can be false alarms."""
        return (self._examples + self._lone_examples)[:EXAMPLES]

    @property
    def spellings(self) -> list[tuple[str, int]]:
        """The commonest disguised forms of the word, each with its number of hits."""
        return self._spellings.most_common()[:SHOWN]

    @property
    def contexts(self) -> list[tuple[Excerpt, int]]:
        return self._contexts.most_common()[:SHOWN]

    @property
    def suggestions(self) -> list[Suggestion]:
        """Dictionary phrases first, then other longer strings that recur."""
        least = max(_RECURRING_HITS, self.hits * _RECURRING_SHARE)
        candidates = [Suggestion(*counted, True) for counted in self._dictionary_phrases.most_common()]
        candidates += [
            Suggestion(context, hits, False)
            for context, hits in self._contexts.most_common()
            # One more character is mostly grammar (个傻逼, 傻逼啊), and says nothing for the hit.
            if hits >= least and len(context.before + context.after) > 1
        ]
        chosen: list[Suggestion] = []
        for candidate in candidates:
            if len(chosen) < SHOWN and not any(each.phrase.text in candidate.phrase.text for each in chosen):
                chosen.append(candidate)
        return chosen

    def to_dict(self) -> dict[str, Any]:
        return {
            **describe(self.rule),
            "hits": self.hits,
            "alone": self.alone,
            "messages": self.messages,
            "disguises": dict(self.disguises.most_common()),
            "spellings": [{"text": text, "hits": hits} for text, hits in self.spellings],
            "contexts": [{"text": context.text, "hits": hits} for context, hits in self.contexts],
            "suggestions": [
                {"text": phrase.text, "hits": hits, "dictionary": in_dictionary}
                for phrase, hits, in_dictionary in self.suggestions
            ],
            "examples": [
                {"file": file, "line": line, "text": shown.text} for file, line, shown in self.examples
            ],
        }


def describe(rule: Rule) -> dict[str, Any]:
    return {"word": rule.word, "action": rule.action.value, "category": rule.category}
