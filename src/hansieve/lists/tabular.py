"""Turns the rows of a table, whether CSV or a worksheet, into rules: finds the header, and what each column means."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import ListError
from .cells import REGEX, unescape
from .entries import Listed
from .fields import ITEM_FIELDS, field_named, find_fields, listed_from_fields, parse_action

HEADER_ROWS = 30  # how far down a header is looked for
_TITLE = re.compile(r"(?:[词詞][表库庫]|列表|[名清][单單]|words? list)\b", re.IGNORECASE)
_TOTAL = re.compile(r"(?:(?:grand )?total|[合总總共小][计計]|[总總][数數])[:：]?", re.IGNORECASE)
_FIGURE = re.compile(r"[\d.,]+\s*[个個条條]?")


class Row(NamedTuple):
    line: int
    cells: list[str]  # trimmed, and not all empty


class DateCell(str):
    """A cell that a spreadsheet holds as a date or time, so that what was typed is lost."""


def find_header(rows: Sequence[Row]) -> int | None:
    """The index of the header among the first rows."""
    best, most = None, 0
    for index, row in enumerate(rows[:HEADER_ROWS]):
        fields = {field_named(cell) for cell in row.cells} - {None}
        # Below the first row, a lone "keyword" may well be an entry.
        stands_out = len(fields) > 1 or all(_filled(above) < _filled(row) for above in rows[:index])
        follows_title = index == 1 and (row.line > rows[0].line + 1 or _TITLE.search(" ".join(rows[0].cells)))
        if "word" in fields and len(fields) > most and (stands_out or follows_title):
            best, most = index, len(fields)
    return best


def parse_rows(rows: Sequence[Row], name: str) -> list[Listed]:
    rows = [row for row in rows if not (row.cells[0].startswith("# ") and _filled(row) == 1)]
    if not rows:
        return []
    at = find_header(rows)
    if at is None:
        columns = _unnamed_columns(rows, name)
    else:
        header = rows[at]
        rows = [row for row in rows[at + 1 :] if row.cells != header.cells or _filled(header) == 1]
        columns = find_fields(header.cells, f"{name}:{header.line}")
        _check_other_columns(header, rows, columns, name)
        if rows and _is_total(rows[-1]):
            raise ListError(f"{name}:{rows[-1].line}: this row seems to hold totals and no rule; delete it")
    return [entry for row in rows for entry in _parse_row(row, columns, name)]


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _is_total(row: Row) -> bool:
    label, *others = filter(None, row.cells)
    return bool(_TOTAL.fullmatch(label) and others) and all(map(_FIGURE.fullmatch, others))


def _holds_actions(rows: Sequence[Row], index: int) -> bool:
    values = {row.cells[index] for row in rows if index < len(row.cells)} - {""}
    return bool(values) and all(map(parse_action, values))


def _unnamed_columns(rows: Sequence[Row], name: str) -> dict[str, int]:
    """The columns of a table with no header, which may hold only words, or words and actions."""
    used = sorted({index for row in rows for index, cell in enumerate(row.cells) if cell})
    if len(used) == 1:
        return {"word": used[0]}
    if len(used) == 2 and _holds_actions(rows, used[1]):
        return {"word": used[0], "action": used[1]}
    line = next((row.line for row in rows if _filled(row) > 1), rows[0].line)
    raise ListError(
        f"{name}:{line}: several columns, and none is headed word or 敏感词; "
        "add a header such as word,action,category, or write one entry a line"
    )


def _check_other_columns(header: Row, rows: Sequence[Row], columns: dict[str, int], name: str) -> None:
    """Refuses cells that would be dropped unnoticed: those beyond the header, and actions under an unknown name."""
    width = max(index for index, cell in enumerate(header.cells) if cell) + 1
    for row in rows:
        if any(row.cells[width:]):
            raise ListError(
                f"{name}:{row.line}: more cells than the header names; "
                "name the column, or put quotes around an entry that holds the separator"
            )
    for index, title in enumerate(header.cells):
        if "action" not in columns and index not in columns.values() and _holds_actions(rows, index):
            raise ListError(f"{name}:{header.line}: column {title[:40]!r} holds actions; head it action")


def _parse_row(row: Row, columns: dict[str, int], name: str) -> list[Listed]:
    cells = {field: row.cells[at] for field, at in columns.items() if at < len(row.cells) and row.cells[at]}
    if not cells:
        return []
    for field, cell in cells.items():
        if isinstance(cell, DateCell):
            raise ListError(f"{name}:{row.line}: the {field} is the date or time {cell}; retype it as text")
    word = cells.get("word", "")
    if not word.startswith("'") and REGEX.search(word):
        raise ListError(
            f"{name}:{row.line}: {word[:40]!r} seems to be a regular expression; "
            "list each word, with * for a gap, or put ' before it to match it as written"
        )
    if "\n" in word:
        raise ListError(f"{name}:{row.line}: {word[:40]!r} has several lines; give each entry its own row")
    values = {field: cell if field in ITEM_FIELDS else unescape(cell) for field, cell in cells.items()}
    return listed_from_fields(values, name, row.line)
