"""Turns the rows of a table, whether CSV, a worksheet or columns of text, into rules."""

import re
from collections.abc import Mapping, Sequence
from itertools import count

from ..errors import Fault
from .cells import unescape
from .entries import Reading
from .fields import ITEM_FIELDS, find_fields
from .headers import Row, column, find_header, holds_actions, unnamed_columns
from .records import RuleMaker

_TOTAL = re.compile(r"(?:(?:grand )?total|[合总總共小][计計]|[总總][数數])[:：]?", re.IGNORECASE)
_FIGURE = re.compile(r"[\d.,]+\s*[个個条條]?")
_ERRORS = {"#NAME?", "#VALUE!", "#REF!", "#DIV/0!", "#N/A", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}
_ABOVE_HEADER = Fault("it stands above the header", cause="entry-above-header")


class DateCell(str):
    """A cell that a spreadsheet holds as a date or time, so that what was typed is lost."""


def parse_rows(rows: Sequence[Row], reading: Reading) -> None:
    rows = [row for row in rows if not (row.cells[0].startswith("# ") and row.filled == 1)]
    if not rows:
        return
    maker = RuleMaker(reading)
    if (at := find_header(rows)) is None:
        columns, names, known = _unnamed(rows, maker, reading)
    else:
        header = rows[at]
        for row in rows[:at]:
            if row.filled >= header.filled > 1:  # too wide to be surely a title
                reading.omit(row.line, ",".join(row.cells), "invalid", _ABOVE_HEADER)
        rows = [row for row in rows[at + 1 :] if row.cells != header.cells or header.filled == 1]
        columns, names, known = _named(header, rows, maker, reading)
    width = next(index for index in count() if index not in known)
    for row in rows:
        if len(row.cells) > width and any(cell and at not in known for at, cell in enumerate(row.cells)):
            reading.omit(row.line, ",".join(row.cells), "columns")
        else:
            _parse_row(row, columns, names, maker, reading)
    maker.finish()


# The index and the name of each field's column, and the indexes of all columns, the ignored ones too.
_Layout = tuple[dict[str, int], dict[str, str], Sequence[int]]


def _unnamed(rows: Sequence[Row], maker: RuleMaker, reading: Reading) -> _Layout:
    if (fields := unnamed_columns(rows)) is None:
        raise reading.error(
            next((row.line for row in rows if row.filled > 1), rows[0].line),
            "several columns, and none is headed word or 敏感词; "
            "add a header such as word,action,category, or write one entry a line",
            cause="listfile-no-word-column",
        )
    for index, field in fields.items():
        if field is None:
            maker.ignore(rows[0].line, _untitled(index))
    columns = {field: index for index, field in fields.items() if field}
    return columns, {field: _untitled(index) for field, index in columns.items()}, list(fields)


def _named(header: Row, rows: Sequence[Row], maker: RuleMaker, reading: Reading) -> _Layout:
    columns = find_fields(header.cells, reading.file, header.line)
    width = max(index for index, cell in enumerate(header.cells) if cell) + 1
    too_wide = [row for row in rows if any(row.cells[width:])]
    if 2 * len(too_wide) > len(rows):
        raise reading.error(
            too_wide[0].line,
            "more cells than the header names; "
            "name the column, or put quotes around an entry that holds the separator",
            cause="listfile-too-wide",
        )
    if rows and _is_total(rows[-1]):
        raise reading.error(
            rows[-1].line, "this row seems to hold totals and no rule; delete it", cause="listfile-totals"
        )
    for index, title in enumerate(header.cells[:width]):
        if index in columns.values():
            continue
        cells = column(rows, index)
        # One note that reads "block" does not make a column of actions.
        if "action" not in columns and holds_actions(cells) and (len(cells) > 1 or len(rows) < 3):
            raise reading.error(
                header.line,
                f"column {title[:40]!r} holds actions; head it action",
                cause="listfile-unnamed-actions",
                name=title[:40],
            )
        if title or cells:
            maker.ignore(header.line, title or _untitled(index))
    return columns, {field: header.cells[index] for field, index in columns.items()}, range(width)


def _untitled(index: int) -> str:
    return Fault(f"column {index + 1}", cause="column-untitled", number=index + 1)


def _is_total(row: Row) -> bool:
    label, *others = filter(None, row.cells)
    return bool(_TOTAL.fullmatch(label) and others) and all(map(_FIGURE.fullmatch, others))


def _parse_row(
    row: Row, columns: Mapping[str, int], names: Mapping[str, str], maker: RuleMaker, reading: Reading
) -> None:
    cells = {field: row.cells[at] for field, at in columns.items() if at < len(row.cells) and row.cells[at]}
    word = cells.get("word", "")
    if DateCell in map(type, cells.values()) or not _ERRORS.isdisjoint(cells.values()):
        reading.omit(row.line, str(word), "lost-cell")
    elif "\n" in word:
        reading.omit(row.line, word, "lines")
    elif cells:
        values = {field: cell if field in ITEM_FIELDS else unescape(cell) for field, cell in cells.items()}
        maker.add(row.line, values, names, as_written=word.startswith("'") or "\\u{" in word)
