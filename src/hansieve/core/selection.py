"""Choosing among hits, which always come sorted by start and end."""

from typing import Literal, get_args

from ..results import Match
from ..rules import SEVERITY

Mode = Literal["longest", "shortest", "all"]
MODES: tuple[Mode, ...] = get_args(Mode)


def weight(match: Match) -> tuple[int, int, float]:
    """Orders hits by which should speak for a span: the harshest, then the longest, then the surest."""
    return SEVERITY[match.action], match.end - match.start, match.confidence


def select(matches: list[Match], longest: bool = True, overlapping: bool = False) -> list[Match]:
    """One hit for each start, leftmost first."""
    chosen: list[Match] = []
    last = None
    for match in matches:
        if last is None or match.start >= last.end or (overlapping and match.start > last.start):
            chosen.append(last := match)
        elif match.start == last.start and (
            weight(match) > weight(last) if match.end == last.end else longest
        ):
            chosen[-1] = last = match
    return chosen


def outside(matches: list[Match], phrases: list[Match]) -> list[Match]:
    """The hits that lie wholly inside none of the phrases."""
    kept = []
    covered_to = passed = 0
    for match in matches:
        while passed < len(phrases) and phrases[passed].start <= match.start:
            covered_to = max(covered_to, phrases[passed].end)
            passed += 1
        if match.end > covered_to:
            kept.append(match)
    return kept
