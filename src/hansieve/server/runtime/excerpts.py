"""Gives a logged message as a reader sees it, with its hits marked: whole, or just the part around its harshest hit."""

from collections.abc import Iterator

from pydantic import BaseModel, Field

from ...markup.reader import read
from ...markup.visible import VisibleText
from ...rules import SEVERITY, Action
from ..storage.log.hit_record import Record
from .seen_text import span_in_block

_EXCERPT = 80  # characters
_LEAD = 16  # of them, before the hit


class Mark(BaseModel):
    start: int
    end: int
    action: Action | None = Field(description="Null for a piece that weighed with the classifier.")


class Seen(BaseModel):
    text: str
    marks: list[Mark] = Field(description="Their offsets are code points of this `text`.")
    before: int = Field(default=0, description="How many characters are left out before `text`.")
    after: int = 0


def whole_of(record: Record) -> Seen | None:
    """None if the message was not stored."""
    if record.text is None:
        return None
    marks = [Mark(**span) for span in record.matches]
    marks += [Mark(**span, action=None) for span in (record.risk["spans"] if record.risk else ())]
    if not record.markup:
        return Seen(text=record.text, marks=marks)
    blocks = read(record.text)
    return Seen(text="\n".join(block.text for block in blocks), marks=list(_in_blocks(blocks, marks)))


def excerpt_of(record: Record) -> Seen | None:
    whole = whole_of(record)
    if whole is None:
        return None
    harshest = max(whole.marks, key=lambda mark: SEVERITY[mark.action] if mark.action else 0, default=None)
    start = harshest.start - _LEAD if harshest and harshest.start > 2 * _LEAD else 0
    end = min(start + _EXCERPT, len(whole.text))
    marks = [
        Mark(start=max(mark.start, start) - start, end=min(mark.end, end) - start, action=mark.action)
        for mark in whole.marks
        if mark.start < end and start < mark.end
    ]
    return Seen(text=whole.text[start:end], marks=marks, before=start, after=len(whole.text) - end)


def _in_blocks(blocks: list[VisibleText], marks: list[Mark]) -> Iterator[Mark]:
    """Moves marks from the source to the blocks, which are laid a line break apart."""
    offset = 0
    for block in blocks:
        first, last = block.source_span(0, len(block))
        for mark in marks:
            if mark.start < last and first < mark.end:
                start, end = span_in_block(block, mark.start, mark.end)
                if start < end:  # or else it is in a label, such as an `alt`, inside this block
                    yield Mark(start=offset + start, end=offset + end, action=mark.action)
        offset += len(block) + 1
