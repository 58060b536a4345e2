"""How `check` and `scan` show hits and flagged messages to people: one a line in a pipe, highlighted on a terminal."""

import sys
from typing import Protocol

from .. import Action, Match, Risk, Verdict
from ..textio.escaping import escape_controls
from ..textio.marking import CONTEXT, MarkedText, bracketed, shown_score
from .printing import CLIPPED


class Report(Protocol):
    def hit(self, place: str, match: Match, line: str, start: int, reasons: str = "") -> None:
        """Shows a hit that begins at `line[start]`, after a `place` such as `chat.txt:3:2` and above any reasons."""

    def risk(self, place: str, risk: Risk, pieces: list[MarkedText]) -> None:
        """Shows a flagged message, by an excerpt in which its spans are marked."""

    def verdict(self, verdict: Verdict) -> None:
        """Shows a message's action and masked text."""


class PipeReport:
    """One line a hit, for grep, cut and wc. Reasons are indented."""

    def __init__(self, *, brackets_spans: bool) -> None:
        self._brackets_spans = brackets_spans

    def hit(self, place: str, match: Match, line: str, start: int, reasons: str = "") -> None:
        left, right = max(start - CONTEXT, 0), start + len(match.text) + CONTEXT
        excerpt = (CLIPPED if left else "") + line[left:right] + (CLIPPED if right < len(line) else "")
        category = f" [{match.category}]" if match.category else ""
        print(escape_controls(f"{place}: {match.action} {match.word}{category}: {excerpt}"))
        if reasons:
            print(f"  {escape_controls(reasons)}")

    def risk(self, place: str, risk: Risk, pieces: list[MarkedText]) -> None:
        score = shown_score(risk.score, risk.flagged)
        excerpt = "".join(bracketed(piece) if self._brackets_spans else piece.text for piece in pieces)
        print(escape_controls(f"{place}: {Action.REVIEW} (score {score}) [{risk.category}]: {excerpt}"))

    def verdict(self, verdict: Verdict) -> None:
        print(escape_controls(f"{verdict.action}: {verdict.text}"))


def first_offset(risk: Risk) -> int:
    """Where a report places a flagged message: at its first span."""
    return risk.spans[0][0] if risk.spans else 0


def open_report(*, brackets_spans: bool = False) -> Report:
    """A pipe gets brackets around spans only on request, as they keep grep from finding the text."""
    if not sys.stdout.isatty():
        return PipeReport(brackets_spans=brackets_spans)
    from .terminal_report import TerminalReport  # rich is slow to import

    return TerminalReport()
