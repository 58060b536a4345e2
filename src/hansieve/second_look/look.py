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
from . import colours, formulas, ids, inside, latin, nicknames, numbers, register, scripts
from .scene import HAN, NO_HIT, REACH, Scene
from .vouching import LENIENCY, with_margin

# How many characters can bear on a hit: before its start, and after its end.
CONTEXT = max(REACH, nicknames.CONTEXT)
_AHEAD = REACH + scripts.MOST_MARKS

# Takes a hit's text and its word together. Without gaps, Han words and longer Latin ones raise no question.
_is_plain_word = re.compile(f"[{HAN}]+|[A-Za-z ]{{8,}}").fullmatch
_is_all_han = re.compile(f"[{HAN}]+").fullmatch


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
        kept = self._judged(hits, text)
        more = list(self._behind_colours(text, start, stop)) if colours.may_have_codes(text) else []
        if self.has_nicknames:
            kept = [hit for hit in kept if not (self._is_nickname(hit) and nicknames.cuts_a_run(text, hit))]
            inner = nicknames.hits(self.scanner, text, start, stop)
            more += self._judged(list(filter(self._is_nickname, inner)), text)
        return _joined(kept, more) if more else kept

    def weak_hits(self, text: str, start: int, stop: int, /) -> list[Match]:
        """The disguises in that part for which the scanner finds too little evidence, but not far too little."""
        found = self.scanner.scan_part(text, start, stop, LENIENCY)
        return self._judged(
            [hit for hit in found if reasons.margin(hit._reasons) < self._least_margin(hit)], text
        )

    def pending_from(self, text: str, start: int, /) -> int:
        """An offset, from `start` on, before which no hit comes, changes or goes, whatever is appended."""
        known = max(colours.unfinished_from(text), start)
        views = {text, colours.blanked(text[:known])}
        pending = min(self.scanner.pending_from(view, start) for view in views)
        if self.has_nicknames:
            pending = min(pending, max(nicknames.open_from(text, known - _AHEAD), start))
        hits = (hit for view in views for hit in self.scanner.scan_part(view, start, pending, LENIENCY))
        return min(
            (hit.start for hit in hits if hit.end + _AHEAD > known and self._is_open(hit)), default=pending
        )

    def _behind_colours(self, text: str, start: int, stop: int) -> Iterator[Match]:
        if (seen := colours.blanked(text)) != text:
            hits = [
                hit for hit in self.scanner.scan_part(seen, start, stop) if self._profile_of(hit) != "exact"
            ]
            for hit in self._judged(hits, seen):
                if not colours.is_mistaken(text, hit):
                    yield replace(hit, text=text[hit.start : hit.end])

    def _judged(self, hits: list[Match], text: str) -> list[Match]:
        for hit in hits:  # a loop, which for the usual one or two hits is quicker than `any`
            if self._is_open(hit):
                break
        else:
            return hits
        judged = (self._judge(hit, text) if self._is_open(hit) else hit for hit in hits)
        return sorted(filter(None, judged), key=ORDER)  # some may have grown

    def _is_open(self, hit: Match) -> bool:
        """Whether any judge could have something to say."""
        rule = hit._settings
        is_sure = not hit._reasons and len(hit.text) == len(hit.word)
        if is_sure and rule.inside_words and _is_plain_word(hit.text + hit.word):
            return False
        profile = self._profile_of(hit)
        if profile == "basic":
            return not rule.inside_words or scripts.is_special(hit._spelling)
        return profile != "exact"

    def _judge(self, hit: Match, text: str) -> Match | None:
        if not (end := scripts.checked_end(text, hit)):
            return None
        if not hit._settings.inside_words and inside.is_inside_a_word(text, hit.start, hit.end):
            return None
        if end != hit.end:
            hit = replace(hit, end=end, text=text[hit.start : end])
        doubt = _doubt(text, hit, self._profile_of(hit))
        margin = reasons.margin(hit._reasons) - doubt
        if margin < -LENIENCY:
            return None
        is_weak = margin < self._least_margin(hit)
        return with_margin(hit, margin, is_weak) if doubt or is_weak else hit

    def _profile_of(self, hit: Match) -> Profile:
        return hit._settings.profile or self._profile

    def _is_nickname(self, hit: Match) -> bool:
        return self._profile_of(hit) == "nickname"

    def _least_margin(self, hit: Match) -> int:
        return 0 if self._profile_of(hit) == "standard" else -WEIGHTS.aggressive_disguised


def _doubt(text: str, hit: Match, profile: Profile) -> int:
    if profile == "basic":
        return 0
    scene = Scene(text, hit)
    if profile == "nickname":
        return nicknames.doubt(scene)
    doubt = register.doubt(scene) if profile == "standard" else 0
    if _is_all_han(scene.written):
        return doubt
    if scripts.is_foreign_word(scene):
        return NO_HIT
    return max(doubt, ids.doubt(scene), formulas.doubt(scene), numbers.doubt(scene), latin.doubt(scene))


def _joined(hits: list[Match], more: list[Match]) -> list[Match]:
    """Both, with the surest hit of a rule from each start."""
    surest: dict[tuple[int, str, Rule], Match] = {}
    for hit in sorted(more + hits, key=attrgetter("_reasons")):
        surest.setdefault((hit.start, hit.word, hit._settings), hit)
    return sorted(surest.values(), key=ORDER)
