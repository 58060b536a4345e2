"""Reports of hits for people to read: plain in a pipe, highlighted on a terminal."""

import sys
from typing import Protocol

from .. import Match, Verdict
from .output import escape

_CONTEXT = 30
CLIPPED = "..."


class Report(Protocol):
    def hit(self, place: str, match: Match, line: str, start: int, reasons: str = "") -> None:
        """Show a hit that begins at `line[start]`, and any reasons below it."""

    def verdict(self, verdict: Verdict) -> None:
        """Show a message's action and masked text."""


class PlainReport:
    """One line a hit, for grep, cut and wc. Reasons are indented."""

    def hit(self, place: str, match: Match, line: str, start: int, reasons: str = "") -> None:
        left, right = max(start - _CONTEXT, 0), start + len(match.text) + _CONTEXT
        excerpt = (CLIPPED if left else "") + line[left:right] + (CLIPPED if right < len(line) else "")
        category = f" [{match.rule.category}]" if match.rule.category else ""
        print(escape(f"{place}: {match.rule.action} {match.word}{category}: {excerpt}"))
        if reasons:
            print(f"  {escape(reasons)}")

    def verdict(self, verdict: Verdict) -> None:
        print(escape(f"{verdict.action}: {verdict.text}"))


def open_report() -> Report:
    if not sys.stdout.isatty():
        return PlainReport()
    from .terminal import TerminalReport  # rich is slow to import

    return TerminalReport()
