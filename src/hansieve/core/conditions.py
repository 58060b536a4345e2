"""`requires` and `unless`: hits that count only with, or only without, other words nearby."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, filterfalse

from ..engine.tables import compile_rules
from ..results import Match
from ..rules import Profile, Rule
from ..second_look.look import SecondLook
from ..second_look.vouching import is_weak

# A word is matched as its rule's own word is, so the same word may be looked for in several ways.
_Key = tuple[str, Profile | None, bool, bool]


def _key(word: str, rule: Rule) -> _Key:
    return word, rule.profile, rule.whole_word, rule.inside_words


def is_conditional(rule: Rule) -> bool:
    return bool(rule.requires or rule.unless)


def context_scanner(rules: Iterable[Rule], profile: Profile, max_gap: int) -> SecondLook | None:
    """A scanner of all the words that these rules look for nearby, if there are any."""
    keys = dict.fromkeys(_key(word, rule) for rule in rules for word in rule.requires + rule.unless)
    if not keys:
        return None
    settings = tuple(
        Rule(word, profile=own, whole_word=whole, inside_words=inside) for word, own, whole, inside in keys
    )
    words = tuple(rule.word for rule in settings)
    return SecondLook(compile_rules(words, settings, profile, max_gap), words, settings, profile)


class Nearby:
    """The hits of a context scanner in one text, which come in order of their starts."""

    def __init__(self, hits: Iterable[Match]) -> None:
        by_word = defaultdict(list)
        for hit in filterfalse(is_weak, hits):
            by_word[_key(hit.word, hit._settings)].append(hit)
        self._starts = {key: [hit.start for hit in each] for key, each in by_word.items()}
        self._furthest = {
            key: list(accumulate((hit.end for hit in each), max)) for key, each in by_word.items()
        }

    def allows(self, match: Match) -> bool:
        rule = match._settings
        return all(self._has(word, match) for word in rule.requires) and not any(
            self._has(word, match) for word in rule.unless
        )

    def is_final(self, match: Match) -> bool:
        """Whether more hits could not change what `allows` says."""
        unless = match._settings.unless
        return any(self._has(word, match) for word in unless) if unless else self.allows(match)

    def _has(self, word: str, match: Match) -> bool:
        rule = match._settings
        key = _key(word, rule)
        count = bisect_right(self._starts.get(key, ()), match.end + rule.within)
        return count > 0 and self._furthest[key][count - 1] >= match.start - rule.within
