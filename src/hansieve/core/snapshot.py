"""A sieve's compiled state at one moment. An edit makes a new snapshot, so readers need no lock.

Compiling a long list takes most of a second, so an edit leaves it alone: added rules are compiled by themselves, and
the hits of removed words are dropped. A snapshot joins the hits of all its scanners, and then applies allowed phrases
and conditions.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from .. import engine
from ..engine.tables import Tables, compile_rules
from ..results import Match
from .conditions import Nearby, context_scanner, is_conditional
from .options import Options
from .ruleset import RuleSet
from .selection import ORDER, outside

# Edits are merged into the base once there is one for this many rules. That keeps an edit's usual cost at a
# small share of a build, and a short list always in one piece.
RULES_PER_EDIT = 400


class CompiledRules:
    """Some rules, their scanner, and that of the words which their conditions look for."""

    def __init__(self, rules: RuleSet, options: Options, tables: Tables | None = None) -> None:
        self.rules = rules
        self.tables = tables or compile_rules(rules.words, rules.settings, options.profile, options.max_gap)
        self.scanner = engine.build_scanner(self.tables, rules.words, rules.settings, Match)
        self.context = context_scanner(rules.distinct_settings, options.profile, options.max_gap)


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
        # The other sources of hits, and the scanners for `requires` and `unless`.
        self.extras = [extra for extra in (overlay and overlay.scanner, options.detectors) if extra]
        self.contexts = [part.context for part in self._parts if part.context]
        self._is_base_alone = not (removed or self.extras or self._phrase_scanner or self.contexts)

    @property
    def scan(self) -> Callable[[str], list[Match]]:
        """The quickest function from a text to all its hits."""
        return self.base.scanner.scan if self._is_base_alone else self._scan

    def _scan(self, text: str) -> list[Match]:
        matches = self.base.scanner.scan(text)
        return self._completed(matches, text, 0, len(text)) if matches or self.extras else matches

    def scan_many(self, texts: Sequence[str]) -> list[list[Match]]:
        found = self.base.scanner.scan_many(texts)
        if self._is_base_alone:
            return found
        return [
            self._completed(matches, text, 0, len(text)) if matches or self.extras else matches
            for text, matches in zip(texts, found, strict=True)
        ]

    @cached_property
    def furthest_within(self) -> int:
        rules = (rule for part in self._parts if part.context for rule in part.rules.distinct_settings)
        return max((rule.within for rule in rules if is_conditional(rule)), default=0)

    def scan_part(self, text: str, start: int, stop: int) -> list[Match]:
        """The hits that start in `text[start:stop]`."""
        return self._completed(self.base.scanner.scan_part(text, start, stop), text, start, stop)

    def _completed(self, matches: list[Match], text: str, start: int, stop: int) -> list[Match]:
        """All hits, given those of the base."""
        if matches and self.removed:
            matches = [match for match in matches if match.word not in self.removed]
        for extra in self.extras:
            if found := extra.scan_part(text, start, stop):
                matches = sorted(matches + found, key=ORDER)
        matches = self.without_allowed(text, matches)
        if self.contexts and any(is_conditional(match._settings) for match in matches):
            nearby = Nearby(self._context_hits(text))
            matches = [match for match in matches if nearby.allows(match)]
        return matches

    def without_allowed(self, text: str, matches: list[Match]) -> list[Match]:
        if not (matches and self._phrase_scanner):
            return matches
        return outside(matches, self._phrase_scanner.scan_part(text, 0, matches[-1].start + 1))

    def _context_hits(self, text: str) -> Iterable[Match]:
        return self.without_allowed(
            text, sorted((hit for each in self.contexts for hit in each.scan(text)), key=ORDER)
        )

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
