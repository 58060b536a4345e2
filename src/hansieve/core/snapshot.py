"""A sieve's compiled state at one moment. An edit makes a new snapshot, so readers need no lock.

Compiling a long list takes most of a second, so an edit leaves it alone: added rules are compiled by themselves, and
the hits of removed words are dropped. A snapshot joins the hits of all its scanners, and then applies allowed phrases,
vouching, the options that filter hits, and conditions.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from operator import attrgetter

from ..engine.tables import Tables, compile_rules
from ..limits import MAX_CONTACT_LENGTH
from ..results import ORDER, Match
from ..rules import Rule
from ..second_look import colours, vouching
from ..second_look.look import SecondLook
from ..textio.spans import Span, merged
from .conditions import Context, Nearby, context_scanner, is_conditional, nearby_words, needs_context
from .options import Options
from .ruleset import RuleSet
from .selection import outside

# Edits are merged into the base once there is one for this many rules. That keeps an edit's usual cost at a
# small share of a build, and a short list always in one piece.
RULES_PER_EDIT = 400

_REASONS = attrgetter("_reasons")  # 0 for a sure hit of the word as it is listed
_IS_MILD = attrgetter("_settings.mild")


def _is_reported(options: Options, removed: frozenset[str], hit: Match) -> bool:
    return hit.word not in removed and bool(options.filtered([hit]))


def _reach(hit: Match) -> Span:
    """Where a contact detail may start and be near this hit."""
    return hit.start - hit._settings.within - MAX_CONTACT_LENGTH, hit.end + hit._settings.within + 1


class CompiledRules:
    """Some rules, their scanner, and that of the words which their conditions look for."""

    def __init__(self, rules: RuleSet, options: Options, tables: Tables | None = None) -> None:
        self.rules = rules
        self.tables = tables or compile_rules(rules.words, rules.settings, options.profile, options.max_gap)
        self.look = SecondLook(self.tables, rules.words, rules.settings, options.profile)
        self.context = context_scanner(rules, options.profile, options.max_gap)


class Snapshot:
    """A large base, the words that have been taken out of it, and a small overlay of added rules."""

    def __init__(
        self,
        options: Options,
        base: CompiledRules,
        removed: frozenset[str] = frozenset(),
        overlay: CompiledRules | None = None,
    ) -> None:
        self.options = options
        self.base = base
        self.removed = removed
        self._parts = (base, overlay) if overlay else (base,)
        self._overlay = overlay
        self._phrase_scanner = options.phrase_scanner
        # The scanners of the rules, each with the words that no longer count; and those of what is nearby.
        self.looks = [(base.look, removed), *([(overlay.look, frozenset[str]())] if overlay else [])]
        self.contexts = [
            Context(part.context, partial(_is_reported, options, gone))
            for part, (_, gone) in zip(self._parts, self.looks, strict=True)
            if part.context
        ]
        self._extras = [extra for extra in (overlay and overlay.look, options.detectors) if extra]
        # Whether a text has no hit if the base's scanner finds none in it, and it has no colour code.
        self._is_base_enough = not (self._extras or base.look.has_nicknames)

    @property
    def scan(self) -> Callable[[str], list[Match]]:
        """The quickest function from a text to all its hits."""
        scanner = self.base.look.scanner
        if self._is_base_enough:
            keeps_plain = not (
                self.removed or self._phrase_scanner or self.contexts or self.options.has_filters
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
        rules = (rule for part in self._parts if part.context for rule in part.rules.distinct_settings)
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
        if matches and self.removed:
            matches = [match for match in matches if match.word not in self.removed]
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
            for part in vouchers.neighbourhoods(start, stop)
            for look, removed in self.looks
            for hit in look.weak_hits(text, *part, vouchers.lifted)
            if hit.word not in removed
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
        return self.base.rules.without(self.removed) + (self._overlay.rules if self._overlay else RuleSet())

    @property
    def whole_tables(self) -> Tables:
        """The tables of `rules`, edits and all."""
        if self.removed or self._overlay:
            return compile_rules(
                self.rules.words, self.rules.settings, self.options.profile, self.options.max_gap
            )
        return self.base.tables

    def with_options(self, options: Options) -> "Snapshot":
        """The same rules under other options. They are compiled again only if they must be."""
        if options.compiles_like(self.options):
            return Snapshot(options, self.base, self.removed, self._overlay)
        return Snapshot(options, CompiledRules(self.rules, options))

    def edited(self, words: frozenset[str], added: RuleSet) -> "Snapshot":
        """This snapshot without the rules of `words`, and with `added`."""
        removed = self.removed | (words & self.base.rules.word_set)
        overlay = (self._overlay.rules.without(words) if self._overlay else RuleSet()) + added
        if (len(removed) + len(overlay)) * RULES_PER_EDIT > len(self.base.rules):
            return Snapshot(
                self.options, CompiledRules(self.base.rules.without(removed) + overlay, self.options)
            )
        return Snapshot(
            self.options, self.base, removed, CompiledRules(overlay, self.options) if overlay else None
        )
