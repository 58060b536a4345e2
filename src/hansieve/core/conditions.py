"""Hits that depend on what is nearby: `requires` and `unless` drop a hit, and `mild` and `cues` only log it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import accumulate, filterfalse, groupby
from operator import itemgetter

from ..engine import reasons
from ..engine.tables import compile_rules
from ..results import Match
from ..rules import Action, Profile, Rule
from ..second_look.look import SecondLook
from ..second_look.vouching import is_weak
from .ruleset import RuleSet

# A word is matched as its rule's own word is, so the same word may be looked for in several ways.
_Key = tuple[str, Profile | None, bool, bool]


def _key(word: str, rule: Rule) -> _Key:
    return word, rule.profile, rule.whole_word, rule.inside_words


def is_conditional(rule: Rule) -> bool:
    return bool(rule.mild or rule.cues or rule.requires or rule.unless)


def _needs_support(rule: Rule) -> bool:
    return bool(rule.mild or rule.cues) and rule.action > Action.LOG


def _supports_others(rule: Rule) -> bool:
    # Not a rule with conditions: it would speak even where they drop its own hit, and nobody could see why.
    return rule.mild and rule.action is not Action.PASS and not (rule.requires or rule.unless)


def context_scanner(rules: RuleSet, profile: Profile, max_gap: int) -> SecondLook | None:
    """A scanner of all the words that these rules look for nearby, if they look for any."""
    conditional = list(filter(is_conditional, rules.distinct_settings))
    if not conditional:
        return None
    keys = dict.fromkeys(
        _key(word, rule) for rule in conditional for word in rule.requires + rule.unless + rule.cues
    )
    entries = [
        (word, Rule(word, profile=own, whole_word=whole, inside_words=inside))
        for word, own, whole, inside in keys
    ]
    if mild := {id(rule) for rule in conditional if _supports_others(rule)}:
        entries += (entry for entry in zip(rules.words, rules.settings, strict=True) if id(entry[1]) in mild)
    words, settings = tuple(word for word, _ in entries), tuple(rule for _, rule in entries)
    return SecondLook(compile_rules(words, settings, profile, max_gap), words, settings, profile)


class Context:
    """A context scanner, less the mild words that the sieve itself would not report."""

    def __init__(self, look: SecondLook, is_reported: Callable[[Match], bool]) -> None:
        self._look = look
        self._is_reported = is_reported
        self.pending_from = look.pending_from

    def scan_part(self, text: str, start: int, stop: int, /) -> list[Match]:
        hits = filterfalse(is_weak, self._look.scan_part(text, start, stop))
        return [hit for hit in hits if not hit._settings.mild or self._is_reported(hit)]


class Nearby:
    """What was found in one text: the hits of its contexts, in order of their starts, and its contact details."""

    def __init__(self, hits: Iterable[Match]) -> None:
        by_word = defaultdict(list)
        signs = []
        for hit in hits:
            if hit._settings.mild or hit._reasons == reasons.CONTACT:
                signs.append(hit)
            else:
                by_word[_key(hit.word, hit._settings)].append(hit)
        self._starts = {key: [hit.start for hit in each] for key, each in by_word.items()}
        self._furthest = {
            key: list(accumulate((hit.end for hit in each), max)) for key, each in by_word.items()
        }
        # Signs after a hit are sought by their starts, and those before it by their ends, counted backwards.
        self._after = _Signs((sign.start, sign.word) for sign in signs)
        self._before = _Signs((-sign.end, sign.word) for sign in signs)

    def judged(self, match: Match) -> Match | None:
        """The hit, marked if it stands alone; or None if its conditions drop it."""
        if not self._allows(match):
            return None
        if _needs_support(match._settings) and not self._supports(match):
            packed = match._reasons | reasons.ALONE
            return Match(match.start, match.end, match.text, match.word, match._settings, packed)
        return match

    def is_final(self, match: Match) -> bool:
        """Whether more hits could not change what `judged` says."""
        rule = match._settings
        if rule.unless:
            return any(self._has(word, match) for word in rule.unless)
        return self._allows(match) and (not _needs_support(rule) or self._supports(match))

    def _allows(self, match: Match) -> bool:
        rule = match._settings
        return all(self._has(word, match) for word in rule.requires) and not any(
            self._has(word, match) for word in rule.unless
        )

    def _supports(self, match: Match) -> bool:
        rule = match._settings
        if rule.mild and (
            self._after.has_other(match.word, match.end, rule.within)
            or self._before.has_other(match.word, -match.start, rule.within)
        ):
            return True
        return bool(self._starts) and any(self._has(word, match) for word in rule.cues)

    def _has(self, word: str, match: Match) -> bool:
        rule = match._settings
        key = _key(word, rule)
        count = bisect_right(self._starts.get(key, ()), match.end + rule.within)
        return count > 0 and self._furthest[key][count - 1] >= match.start - rule.within


class _Signs:
    """The places of mild words and contact details."""

    def __init__(self, places: Iterable[tuple[int, str]]) -> None:
        self._places = sorted(places)
        # For each, where its run of one word ends, so that a word said a thousand times is passed in one step.
        self._run_ends: list[int] = []
        for _, run in groupby(self._places, itemgetter(1)):
            length = len(list(run))
            self._run_ends += [len(self._run_ends) + length] * length

    def has_other(self, word: str, start: int, reach: int) -> bool:
        """Whether a sign other than `word` is from `start` to `start + reach`."""
        index = bisect_left(self._places, (start,))
        if index < len(self._places) and self._places[index][1] == word:
            index = self._run_ends[index]
        return index < len(self._places) and self._places[index][0] <= start + reach
