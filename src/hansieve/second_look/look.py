"""A scanner whose hits have had the second look. Everything above this module scans through one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from operator import attrgetter

from ..engine import build_scanner, reasons
from ..engine.tables import Tables
from ..engine.weights import WEIGHTS
from ..results import ORDER, Match
from ..rules import Profile, Rule
from . import colours, inside, latin, nicknames, notation, register, scripts
from .scene import NO_HIT, REACH, Scene
from .vouching import LENIENCY

CONTEXT = REACH + colours.LONGEST_CODE  # characters before a hit that can bear on it

# Written as it is listed, such a word raises no question.
_is_plain_word = re.compile("[\u3400-\u9fff]+|[A-Za-z ]{4,}").fullmatch


class SecondLook:
    """Its hits are in order, and those that are weak have `reasons.WEAK`."""

    def __init__(
        self, tables: Tables, words: tuple[str, ...], settings: tuple[Rule, ...], profile: Profile
    ) -> None:
        """`profile` is that of the rules that name none."""
        self.scanner = build_scanner(tables, words, settings, Match)
        self.has_nicknames = "nickname" in {profile, *map(attrgetter("profile"), settings)}
        self._profile = profile

    def scan_part(self, text: str, start: int, stop: int, /) -> list[Match]:
        """The hits that start in `text[start:stop]`."""
        return self.reviewed(self.scanner.scan_part(text, start, stop), text, start, stop)

    def reviewed(self, hits: list[Match], text: str, start: int, stop: int) -> list[Match]:
        """`scan_part`, given what the scanner found in that part."""
        kept = hits and self._judged(hits, text)
        more = list(self._behind_colours(text, start, stop)) if colours.may_have_codes(text) else []
        if self.has_nicknames:
            kept = [
                hit
                for hit in kept
                if self._profile_of(hit) != "nickname" or not nicknames.cuts_a_run(text, hit)
            ]
            inner = nicknames.hits(self.scanner, text, start, stop)
            more += self._judged([hit for hit in inner if self._profile_of(hit) == "nickname"], text)
        return _joined(kept, more) if more else kept

    def weak_hits(self, text: str, start: int, stop: int, /) -> list[Match]:
        """The disguises in that part for which the scanner finds too little evidence, but not far too little."""
        found = self.scanner.scan_part(text, start, stop, LENIENCY)
        weak = [hit for hit in found if reasons.margin(hit._reasons) < self._least_margin(hit)]
        return self._judged(weak, text)

    def pending_from(self, text: str, start: int, /) -> int:
        """An offset, from `start` on, before which no hit comes, changes or goes, whatever is appended."""
        known = max(colours.unfinished_from(text), start)
        pending = self.scanner.pending_from(text, start)
        if known < len(text) or colours.blanked(text) is not text:
            pending = min(pending, self.scanner.pending_from(colours.blanked(text)[:known], start))
        if self.has_nicknames:
            pending = min(pending, max(nicknames.pending_from(text), start))
        for view in {text, colours.blanked(text)}:
            for hit in self.scanner.scan_part(view, start, pending, LENIENCY):
                if hit.end + REACH > known and self._needs_context(hit):
                    pending = min(pending, hit.start)
        return pending

    def _behind_colours(self, text: str, start: int, stop: int) -> Iterator[Match]:
        if (seen := colours.blanked(text)) is not text:
            hits = (
                hit for hit in self.scanner.scan_part(seen, start, stop) if self._profile_of(hit) != "exact"
            )
            for hit in self._judged(list(hits), seen):
                yield replace(hit, text=text[hit.start : hit.end])

    def _judged(self, hits: list[Match], text: str) -> list[Match]:
        kept, has_grown = [], False
        for hit in hits:
            if not self._needs_context(hit):
                kept.append(hit)
            elif judged := self._judge(hit, text):
                kept.append(judged)
                has_grown |= judged.end != hit.end
        return sorted(kept, key=ORDER) if has_grown else kept

    def _needs_context(self, hit: Match) -> bool:
        rule = hit._settings
        if hit.text == hit.word and rule.inside_words and _is_plain_word(hit.word):
            return False
        profile = rule.profile or self._profile
        if profile == "basic":
            return not rule.inside_words or scripts.is_special(hit._spelling)
        return profile != "exact"

    def _judge(self, hit: Match, text: str) -> Match | None:
        rule, profile, kinds = hit._settings, self._profile_of(hit), reasons.disguise_bits(hit._reasons)
        end = scripts.zhuyin_end(text, hit.start, hit.end, kinds)
        if end and scripts.is_special(hit._spelling):
            end = scripts.checked_end(text, hit.start, end, hit._spelling, rule.whole_word)
        if not end or (not rule.inside_words and inside.is_inside_a_word(text, hit.start, hit.end)):
            return None
        if end != hit.end:
            hit = replace(hit, end=end, text=text[hit.start : end])
        doubt = 0 if profile == "basic" else _doubt(Scene(text, hit), profile)
        margin = reasons.margin(hit._reasons) - doubt
        if margin >= self._least_margin(hit):
            return replace(hit, _reasons=reasons.with_margin(hit._reasons, margin)) if doubt else hit
        if margin < -LENIENCY:
            return None
        return replace(hit, _reasons=reasons.with_margin(hit._reasons, margin) | reasons.WEAK)

    def _profile_of(self, hit: Match) -> Profile:
        return hit._settings.profile or self._profile

    def _least_margin(self, hit: Match) -> int:
        return 0 if self._profile_of(hit) == "standard" else -WEIGHTS.aggressive_disguised


def _doubt(scene: Scene, profile: Profile) -> int:
    if profile == "nickname":
        return nicknames.doubt(scene)
    if scene.entry.isascii() and scripts.is_foreign_word(scene.before, scene.written, scene.after):
        return NO_HIT
    return max(
        notation.doubt(scene), latin.doubt(scene), register.doubt(scene) if profile == "standard" else 0
    )


def _joined(hits: list[Match], more: list[Match]) -> list[Match]:
    """Both, with the surest hit of a rule from each start."""
    surest: dict[tuple[int, str, int], Match] = {}
    for hit in sorted(more + hits, key=attrgetter("_reasons")):
        surest.setdefault((hit.start, hit.word, id(hit._settings)), hit)
    return sorted(surest.values(), key=ORDER)
