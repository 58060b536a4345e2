"""A sieve's compiled state at one moment. An edit makes a new snapshot, so readers need no lock.

Compiling a long list takes most of a second, so an edit leaves it alone: added rules are compiled by themselves, and
the hits of removed words are dropped. Laying one sieve over another works in the same way. A snapshot joins the hits of
all its parts, and then applies allowed phrases, vouching, the options that filter hits, and conditions.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial
from operator import attrgetter

from ..engine.tables import Tables, compile_rules
from ..limits import MAX_CONTACT_LENGTH
from ..results import ORDER, Match
from ..rules import Action, Rule
from ..second_look import colours, vouching
from ..textio.spans import Span, merged
from .conditions import Context, Nearby, is_conditional, nearby_words, needs_context
from .options import Options
from .parts import CompiledRules, Part
from .ruleset import RuleSet
from .selection import outside

# Edits are merged into the base once there is one for this many rules. That keeps an edit's usual cost at a
# small share of a build, and a short list always in one piece.
RULES_PER_EDIT = 400

_REASONS = attrgetter("_reasons")  # 0 for a sure hit of the word as it is listed
_IS_MILD = attrgetter("_settings.mild")


def _is_reported(options: Options, part: Part, hit: Match) -> bool:
    return part.lets_support(hit) and bool(options.filtered([hit]))


def _reach(hit: Match) -> Span:
    """Where a contact detail may start and be near this hit."""
    return hit.start - hit._settings.within - MAX_CONTACT_LENGTH, hit.end + hit._settings.within + 1


class Snapshot:
    """A large base, and any smaller parts that lie over it. No word counts in two of them."""

    def __init__(self, options: Options, *parts: Part) -> None:
        self.options = options
        self.parts = parts
        self.base = parts[0].compiled
        self._is_base_as_compiled = parts[0].is_as_compiled
        self._phrase_scanner = options.phrase_scanner
        self.contexts = [
            Context(part.compiled.context, partial(_is_reported, options, part))
            for part in parts
            if part.compiled.context
        ]
        self._extras = [extra for extra in (*parts[1:], options.detectors) if extra]
        # Whether a text has no hit if the base's scanner finds none in it, and it has no colour code.
        self._is_base_enough = not (self._extras or self.base.look.has_nicknames)

    @classmethod
    def of(cls, rules: RuleSet, options: Options, tables: Tables | None = None) -> "Snapshot":
        return cls(options, Part(CompiledRules(rules, options, tables)))

    @property
    def scan(self) -> Callable[[str], list[Match]]:
        """The quickest function from a text to all its hits."""
        scanner = self.base.look.scanner
        if self._is_base_enough:
            keeps_plain = self._is_base_as_compiled and not (
                self._phrase_scanner or self.contexts or self.options.has_filters
            )
            return partial(scanner.scan_then, self._completed, colours.SIGNS, keeps_plain)
        return lambda text: self._completed(scanner.scan(text), text)

    def scan_many(self, texts: Sequence[str]) -> list[list[Match]]:
        found = self.base.look.scanner.scan_many(texts)
        if not self._is_base_enough:
            return list(map(self._completed, found, texts))
        has_codes = colours.may_have_codes("".join(texts))
        return [
            self._completed(matches, text)
            if matches or (has_codes and colours.may_have_codes(text))
            else matches
            for text, matches in zip(texts, found, strict=True)
        ]

    @cached_property
    def furthest_within(self) -> int:
        return max((rule.within for rule in self._conditional_rules()), default=0)

    @cached_property
    def has_mild_words(self) -> bool:
        return any(rule.mild for rule in self._conditional_rules())

    def _conditional_rules(self) -> Iterable[Rule]:
        compiled = (part.compiled for part in self.parts if part.compiled.context)
        rules = (rule for each in compiled for rule in each.rules.distinct_settings)
        return filter(is_conditional, rules)

    def scan_part(self, text: str, start: int, stop: int) -> list[Match]:
        """The hits that start in `text[start:stop]`."""
        first, last = max(start - vouching.NEAR, 0), min(stop + vouching.NEAR, len(text))
        matches = self._completed(self.base.look.scanner.scan_part(text, first, last), text, first, last)
        return [match for match in matches if start <= match.start < stop]

    def _completed(
        self, matches: list[Match], text: str, start: int = 0, stop: int | None = None
    ) -> list[Match]:
        """All hits, given what the base's scanner found."""
        stop = len(text) if stop is None else stop
        matches = self.base.look.reviewed(matches, text, start, stop)
        if matches and not self._is_base_as_compiled:
            matches = self.parts[0].counted(matches)
        for extra in self._extras:
            if found := extra.scan_part(text, start, stop):
                matches = sorted(matches + found, key=ORDER)
        if not matches:
            return matches
        if self._phrase_scanner:
            matches = self.without_allowed(text, matches)
        if any(map(_REASONS, matches)):
            matches = self._vouched(matches, text, start, stop)
        if self.options.has_filters:
            matches = self.options.filtered(matches)
        if self.contexts and (asking := [match for match in matches if needs_context(match._settings)]):
            around = merged(sorted(map(_reach, filter(_IS_MILD, asking))), 0, len(text))
            words = nearby_words(match._settings for match in asking)
            nearby = Nearby(self.context_hits(text, around, words))
            matches = list(filter(None, map(nearby.judged, matches)))
        return matches

    def _vouched(self, matches: list[Match], text: str, start: int, stop: int) -> list[Match]:
        """The hits that are not weak, and the weak ones that those vouch for."""
        vouchers = vouching.Vouchers(list(filter(vouching.can_vouch, matches)))
        weak = [
            hit
            for span in vouchers.neighbourhoods(start, stop)
            for part in self.parts
            for hit in part.weak_hits(text, *span, vouchers.lifted)
        ]
        if weak:
            matches = sorted(matches + self.without_allowed(text, sorted(weak, key=ORDER)), key=ORDER)
        return list(filter(None, map(vouchers.judged, matches)))

    def without_allowed(self, text: str, matches: list[Match]) -> list[Match]:
        if not (matches and self._phrase_scanner):
            return matches
        return outside(matches, self._phrase_scanner.scan_part(text, 0, matches[-1].start + 1))

    def context_hits(self, text: str, parts: Iterable[Span], words: set[str] | None = None) -> list[Match]:
        """The hits of the words that rules look for nearby, and the contact details that start in these parts.

        Given `words`, it may leave out any others that are not mild.
        """
        hits = [hit for each in self.contexts for hit in each.scan_part(text, 0, len(text), words)]
        hits += (hit for part in parts for hit in self.options.every_detector.scan_part(text, *part))
        return self.without_allowed(text, sorted(hits, key=ORDER))

    @cached_property
    def rules(self) -> RuleSet:
        return sum((part.rules for part in self.parts[1:]), self.parts[0].rules)

    @property
    def whole_tables(self) -> Tables:
        """The tables of `rules`, edits and all."""
        if len(self.parts) > 1 or not self._is_base_as_compiled:
            return compile_rules(
                self.rules.words, self.rules.settings, self.options.profile, self.options.max_gap
            )
        return self.base.tables

    def with_options(self, options: Options) -> "Snapshot":
        """The same rules under other options. They are compiled again only if they must be."""
        if options.compiles_like(self.options):
            return Snapshot(options, *self.parts)
        return Snapshot.of(self.rules, options)

    def edited(self, words: frozenset[str], added: RuleSet) -> "Snapshot":
        """This snapshot without the rules of `words`, and with `added`."""
        base, *others = (part.without(words) for part in self.parts)
        overlay = sum((part.rules for part in others), RuleSet()) + added
        if (len(base.removed) + len(overlay)) * RULES_PER_EDIT > len(self.base.rules):
            return Snapshot.of(base.rules + overlay, self.options)
        return Snapshot(
            self.options, base, *([Part(CompiledRules(overlay, self.options))] if overlay else [])
        )

    def over(self, other: "Snapshot", actions: Mapping[str | None, Action]) -> "Snapshot":
        """The rules of both, where these replace the other's for the same words."""
        options, words = self.options.over(other.options), self.rules.word_set
        below = (part.without(words) for part in other.with_options(options).parts)
        parts = [part.with_actions(actions) for part in (*below, *self.parts) if part.compiled.rules]
        return Snapshot(options, *(parts or self.parts))
