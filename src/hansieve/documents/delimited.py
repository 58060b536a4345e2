"""Reads messages from CSV and TSV: finds the header, and the chosen cells below it."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ..errors import Fault
from ..limits import MAX_RECORD
from ..lists.csv_rows import DELIMITERS, likely_delimiter
from .dialect import Dialect, unquoted
from .lines import Block, Lines
from .messages import Complain, FileError, LongLine, Message, MessageBatch, Write
from .records import Records, bad_row, pass_over
from .source import Source

_HEADER_LINES = 20  # how far down a header is looked for


class _Layout(NamedTuple):
    dialect: Dialect
    header_end: int = 0  # the header's last line
    width: int = 0
    chosen: dict[int, str] | None = None  # the chosen columns' names by index, or None for every cell


def read(
    source: Source, columns: Sequence[str], delimiter: str, write: Write, complain: Complain
) -> Iterator[MessageBatch]:
    blocks = iter(Lines(source, MAX_RECORD, write, complain))
    lines: list[str] = []
    after: list[LongLine] = []
    for block in blocks:
        if isinstance(block, LongLine):
            after.append(block)
            break
        lines += block.lines
        if len(lines) >= _HEADER_LINES:
            break
    if columns and (after or "".join(lines).strip()):
        layout = _find_header(source.name, lines, columns, delimiter)
    else:
        layout = _Layout(Dialect(likely_delimiter("".join(lines), delimiter)))
    table = _Table(source.name, layout, write, complain)
    for block in chain([Block(1, lines)], after, blocks):
        if isinstance(block, LongLine):
            yield table.take(Block(block.line, []), is_last=True)
            pass_over(block, complain)
        else:
            yield table.take(block, is_last=False)
    yield table.finish()


class _Table:
    """Turns blocks of lines into batches. A record whose quoted cell goes on in the next block waits for it."""

    def __init__(self, name: str, layout: _Layout, write: Write, complain: Complain) -> None:
        self._name = name
        self._layout = layout
        self._write = write
        self._complain = complain
        self._unfinished = Block(1, [])

    def finish(self) -> MessageBatch:
        first, lines = self._unfinished
        return self.take(Block(first + len(lines), []), is_last=True)

    def take(self, block: Block, *, is_last: bool) -> MessageBatch:
        dialect = self._layout.dialect
        records = Records(dialect.rewrite, self._write)
        first, lines = block.first - len(self._unfinished.lines), self._unfinished.lines + block.lines
        at = 0
        while at < len(lines):
            end = at + 1
            if first + at > self._layout.header_end:
                found = dialect.record_end(lines, at)
                if found is None and not is_last:
                    break
                record = "".join(lines[at : found or end])
                if spans := dialect.cells(record):
                    self._add_cells(records, first + at, record, spans)
                    end = found or end
                else:  # only its first line is given up, so that a stray quote hides no other row
                    message = f"a quote is out of place, or not closed within {MAX_RECORD:,} characters"
                    fault = Fault(message, cause="csv-open-quote")
                    self._complain(bad_row(self._name, first + at, fault))
            records.add("".join(lines[at:end]))
            at = end
        self._unfinished = Block(first + at, lines[at:])
        return records.batch()

    def _add_cells(self, records: Records, line: int, record: str, spans: list[tuple[int, int]]) -> None:
        _, _, width, chosen = self._layout
        if chosen and len(spans) != width:
            unplaced = spans[width:] or spans
            if any(unquoted(record[start:end]).strip() for start, end in unplaced):
                message = (
                    f"the header has {width} cells and this row {len(spans)}, so the "
                    "wrong cells may have been checked; quote any cell that holds the delimiter"
                )
                self._complain(
                    Fault(message, cause="document-uneven-row", header=width, cells=len(spans)).at(
                        self._name, line
                    )
                )
        for at, (start, end) in enumerate(spans):
            if chosen is None or at in chosen:
                column = chosen[at] if chosen else str(at + 1)
                records.add_cell(Message(self._name, line, column, unquoted(record[start:end])), start, end)


def _find_header(name: str, lines: list[str], columns: Sequence[str], default: str) -> _Layout:
    wanted = {header_key(column): column for column in columns}
    dialects = [Dialect(delimiter) for delimiter in dict.fromkeys(default + DELIMITERS)]
    likeliest: list[str] = []
    for at in range(min(len(lines), _HEADER_LINES)):
        layouts = []
        for dialect in dialects:
            end = dialect.record_end(lines, at) or at + 1
            record = "".join(lines[at:end])
            names = [unquoted(record[start:stop]) for start, stop in dialect.cells(record) or []]
            if len(likeliest) < 2:
                likeliest = max(likeliest, names, key=len)
            if wanted.keys() <= set(map(header_key, names)):
                chosen = {
                    place: each.strip() for place, each in enumerate(names) if header_key(each) in wanted
                }
                layouts.append(_Layout(dialect, end, len(names), chosen))
        if layouts:
            return max(layouts, key=lambda layout: layout.width)
    missing = next((wanted[key] for key in wanted if key not in map(header_key, likeliest)), columns[0])
    shown = ", ".join(repr(each[:40]) for each in likeliest[:20])
    message = f"no column {missing!r}; the header has {shown}"
    raise FileError(Fault(message, cause="document-no-column", name=missing, columns=likeliest[:20]).at(name))


def header_key(name: str) -> str:
    """A column's name as it is compared: without case, width or padding."""
    return unicodedata.normalize("NFKC", name).strip().strip("\ufeff\u200b").casefold()
