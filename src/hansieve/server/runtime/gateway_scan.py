"""Checks the texts of one call from a gateway, which may be long, and may be answers that are still growing.

A long text is checked a slice at a time, so that the work ends soon after the limit on hits, or the caller's leaving.
"""

from collections.abc import Callable
from typing import NamedTuple

from starlette.requests import ClientDisconnect

from ...curation.open_ends import stands
from ...limits import MAX_GATEWAY_HITS, MAX_TEXT_LENGTH
from ...markup.reader import seen_text
from ...results import Verdict
from ...rules import Action
from ..errors import ApiError
from ..storage.log.hit_record import Markup
from .checker import Checker

_SLICE = 4096


class Scanned(NamedTuple):
    verdict: Verdict  # as if the text ended here
    blocks: bool  # also if the text goes on
    unsettled: int  # how many characters at the masked text's end may still change


class GatewayScan:
    def __init__(self, checker: Checker, has_left: Callable[[], bool]) -> None:
        self._checker = checker
        self._has_left = has_left
        self._hits = 0

    def scan(self, text: str, markup: Markup | None, *, may_grow: bool) -> Scanned:
        if markup and len(text) > MAX_TEXT_LENGTH:  # HTML cannot be checked in slices
            message = f"a text in HTML has {len(text):,} characters; the limit is {MAX_TEXT_LENGTH:,}"
            raise ApiError(413, "too_large", message)
        if may_grow and not markup:
            return self._in_slices(text)
        is_sliced = len(text) > _SLICE and not markup
        verdict = self._in_slices(text).verdict if is_sliced else self._whole(text, markup)
        blocks = verdict.action is Action.BLOCK
        if not may_grow:
            return Scanned(verdict, blocks, 0)
        # Streams read no HTML, so all of it counts as unsettled. Its words alone can still show a block to be sure.
        blocks = blocks and self._in_slices(seen_text(text)).blocks
        return Scanned(verdict, blocks, len(verdict.text))

    def _whole(self, text: str, markup: Markup | None) -> Verdict:
        verdict = self._checker.check(text, markup)
        self._count(len(verdict.matches))
        return verdict

    def _in_slices(self, text: str) -> Scanned:
        stream = self._checker.stream(on_hit=lambda _: self._count(1))
        for start in range(0, len(text), _SLICE):
            self._count(0)
            stream.feed(text[start : start + _SLICE])
        blocks = stream.action is Action.BLOCK
        tail = stream.close()
        verdict = stream.verdict
        blocked = (hit for hit in verdict.matches if hit.action is Action.BLOCK)
        blocks = blocks or any(stands(self._checker.sieve, text, hit) for hit in blocked)
        return Scanned(verdict, blocks, len(tail))

    def _count(self, hits: int) -> None:
        """Adds to the call's hits, and raises if it must not go on."""
        self._hits += hits
        if self._hits > MAX_GATEWAY_HITS:
            raise ApiError(
                413, "too_large", f"the texts have more hits than the limit of {MAX_GATEWAY_HITS:,}"
            )
        if self._has_left():
            raise ClientDisconnect
