"""The report for a terminal: each hit highlighted in its line, as a linter shows it."""

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from .. import Action, Match, Verdict
from ..textio.escaping import escape_controls
from .printing import CLIPPED

STYLES = {
    Action.PASS: "bold green",
    Action.LOG: "bold cyan",
    Action.MASK: "bold yellow",
    Action.REVIEW: "bold magenta",
    Action.BLOCK: "bold red",
}
_GUTTER = "  | "
_MIN_WIDTH = 20


class TerminalReport:
    def __init__(self) -> None:
        self._console = Console(soft_wrap=True)

    def hit(self, place: str, match: Match, line: str, start: int, reasons: str = "") -> None:
        action, category = match.action, match.category
        style = STYLES[action]
        width = max(self._console.width - len(_GUTTER), _MIN_WIDTH)
        before, hit, after = _excerpt(line, start, start + len(match.text), width)
        self._print(
            (f"{escape_controls(place)}: ", "bold"),
            (action, style),
            f" {escape_controls(match.word)}",
            (f" [{escape_controls(category)}]" if category else "", "dim"),
        )
        self._print((_GUTTER, "dim"), before, (hit, style), after)
        self._print((_GUTTER, "dim"), " " * cell_len(before), ("^" * cell_len(hit), style))
        if reasons:
            self._print(("  = ", "dim"), escape_controls(reasons))
        self._print()

    def verdict(self, verdict: Verdict) -> None:
        self._print((verdict.action, STYLES[verdict.action]), f": {escape_controls(verdict.text)}")

    def _print(self, *parts: str | tuple[str, str]) -> None:
        self._console.print(Text.assemble(*parts))


def _excerpt(line: str, start: int, end: int, width: int) -> tuple[str, str, str]:
    """The text before, of and after a hit, cut to `width` terminal columns in all. The hit is cut last."""
    # One character more than can fit shows `_clip` that there is more.
    before, after = line[max(start - width - 1, 0) : start], line[end : end + width + 1]
    hit = _clip(line[start:end], width - 2 * len(CLIPPED))
    room = width - cell_len(hit)
    before = _clip(before, max(room // 2, room - cell_len(_shown(after))), keep_end=True)
    return before, hit, _clip(after, room - cell_len(before))


def _clip(text: str, width: int, *, keep_end: bool = False) -> str:
    if cell_len(whole := _shown(text)) <= width:
        return whole
    room = width - len(CLIPPED)
    kept = []
    for char in reversed(text) if keep_end else text:
        room -= cell_len(shown := _shown(char))
        if room < 0:
            break
        kept.append(shown)
    return CLIPPED + "".join(reversed(kept)) if keep_end else "".join(kept) + CLIPPED


def _shown(text: str) -> str:
    # A tab's width depends on the terminal, which would move the carets.
    return escape_controls(text).replace("\t", " ")
