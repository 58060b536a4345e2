"""How `check` and `scan` show hits to people: one a line in a pipe, highlighted on a terminal."""

import sys
from typing import Protocol

from .. import Match, Verdict
from ..textio.escaping import escape_controls
from .printing import CLIPPED

_CONTEXT = 30  # characters shown on each side of a hit


class Report(Protocol):
    def hit(self, place: str, match: Match, line: str, start: int, reasons: str = "") -> None:
        """Shows a hit that begins at `line[start]`, after a `place` such as `chat.txt:3:2` and above any reasons."""

    def verdict(self, verdict: Verdict) -> None:
        """Shows a message's action and masked text."""


class PipeReport:
    """One line a hit, for grep, cut and wc. Reasons are indented."""

    def hit(self, place: str, match: Match, line: str, start: int, reasons: str = "") -> None:
        left, right = max(start - _CONTEXT, 0), start + len(match.text) + _CONTEXT
        excerpt = (CLIPPED if left else "") + line[left:right] + (CLIPPED if right < len(line) else "")
        category = f" [{match.category}]" if match.category else ""
        print(escape_controls(f"{place}: {match.action} {match.word}{category}: {excerpt}"))
        if reasons:
            print(f"  {escape_controls(reasons)}")

    def verdict(self, verdict: Verdict) -> None:
        print(escape_controls(f"{verdict.action}: {verdict.text}"))


def open_report() -> Report:
    if not sys.stdout.isatty():
        return PipeReport()
    from .terminal_report import TerminalReport  # rich is slow to import

    return TerminalReport()
