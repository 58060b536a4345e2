"""The report for a terminal: each hit or span highlighted in its line, as a linter shows it."""

from collections.abc import Iterator

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from .. import Action, Match, Risk, Verdict
from ..textio.escaping import escape_controls
from ..textio.marking import MarkedText, shown_score
from .printing import CLIPPED, LINE_END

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

    @property
    def _width(self) -> int:
        return max(self._console.width - len(_GUTTER), _MIN_WIDTH)

    def hit(self, place: str, match: Match, line: str, start: int, reasons: str = "") -> None:
        style = STYLES[match.action]
        before, hit, after = _excerpt(line, start, start + len(match.text), self._width)
        self._heading(place, match.action, match.word, match.category)
        self._print((_GUTTER, "dim"), before, (hit, style), after)
        self._print((_GUTTER, "dim"), " " * cell_len(before), ("^" * cell_len(hit), style))
        if reasons:
            self._print(("  = ", "dim"), escape_controls(reasons))
        self._print()

    def risk(self, place: str, risk: Risk, pieces: list[MarkedText]) -> None:
        style = STYLES[Action.REVIEW]
        self._heading(place, Action.REVIEW, f"(score {shown_score(risk.score, risk.flagged)})", risk.category)
        for line in _marked_lines(pieces):
            for row, carets in _rows(line, self._width):
                self._print(
                    (_GUTTER, "dim"), *((text, style if is_marked else "") for text, is_marked in row)
                )
                if carets:
                    self._print((_GUTTER, "dim"), (carets, style))
        self._print()

    def verdict(self, verdict: Verdict) -> None:
        self._print((verdict.action, STYLES[verdict.action]), f": {escape_controls(verdict.text)}")

    def _heading(self, place: str, action: Action, name: str, category: str | None) -> None:
        self._print(
            (f"{escape_controls(place)}: ", "bold"),
            (action, STYLES[action]),
            f" {escape_controls(name)}",
            (f" [{escape_controls(category)}]" if category else "", "dim"),
        )

    def _print(self, *parts: str | tuple[str, str]) -> None:
        self._console.print(Text.assemble(*parts))


def _marked_lines(pieces: list[MarkedText]) -> list[list[MarkedText]]:
    """The lines of an excerpt that have a mark or, if none has, the first."""
    lines: list[list[MarkedText]] = [[]]
    for text, is_marked in pieces:
        first, *others = (MarkedText(part, is_marked) for part in LINE_END.split(text))
        lines[-1].append(first)
        lines += ([piece] for piece in others)
    return [line for line in lines if any(text and is_marked for text, is_marked in line)] or lines[:1]


def _rows(line: list[MarkedText], width: int) -> Iterator[tuple[list[MarkedText], str]]:
    """Wraps the line, where a hit's would be clipped, so that every span shows. Each row comes with its carets."""
    row: list[MarkedText] = []
    so_far = carets = ""
    for text, is_marked in line:
        for char in map(_shown, text):
            if cell_len(so_far + char) > width:
                yield row, carets.rstrip()
                row, so_far, carets = [], "", ""
            joined = row.pop().text if row and row[-1].is_marked == is_marked else ""
            row.append(MarkedText(joined + char, is_marked))
            so_far += char  # measured whole, as the characters of an emoji share their columns
            carets = carets.ljust(cell_len(so_far), "^" if is_marked else " ")
    yield row, carets.rstrip()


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
