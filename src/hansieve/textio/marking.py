"""How the command line's reports and the audit's page show a classifier's judgement: its score, and its spans."""

from collections.abc import Iterable
from typing import NamedTuple

from .escaping import escape_controls
from .spans import Span, merged

CONTEXT = 30  # characters shown on each side of a hit or a span
_OPEN, _CLOSE = "⟦⟧"
_ESCAPED_BRACKETS = {ord(bracket): ascii(bracket)[1:-1] for bracket in (_OPEN, _CLOSE)}


class MarkedText(NamedTuple):
    text: str
    is_marked: bool


def shown_score(score: float, is_flagged: bool) -> str:
    """Never rounded to the threshold, so that it shows which side it is on."""
    return f"{max(score, 0.51) if is_flagged else min(score, 0.49):.2f}"


def marked_excerpt(text: str, spans: Iterable[Span], clipped: str) -> list[MarkedText]:
    """The spans and the text around them, with `clipped` wherever text is left out. With no span, the text's start."""
    pieces: list[MarkedText] = []
    copied = 0
    for start, end in merged(sorted(spans), 0, len(text)):  # in HTML, two may share a character reference
        pieces.append(
            MarkedText(_shortened(text[copied:start], CONTEXT if pieces else 0, CONTEXT, clipped), False)
        )
        pieces.append(MarkedText(_shortened(text[start:end], CONTEXT, CONTEXT, clipped), True))
        copied = end
    pieces.append(MarkedText(_shortened(text[copied:], CONTEXT, 0, clipped), False))
    return [piece for piece in pieces if piece.text]


def bracketed(piece: MarkedText) -> str:
    """The piece, safe to show, and marked without colour. The text's own brackets cannot pass for marks."""
    text = escape_controls(piece.text).translate(_ESCAPED_BRACKETS)
    return _OPEN + text + _CLOSE if piece.is_marked else text


def _shortened(text: str, head: int, tail: int, clipped: str) -> str:
    return text if len(text) <= head + tail else text[:head] + clipped + text[len(text) - tail :]
