"""Finds a table's header, or else tells its columns from what they hold."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .fields import field_named, name_rank, parse_action, surely_names_words
from .votes import most

HEADER_ROWS = 30  # how far down a header is looked for
_MOST_COLUMNS = 100  # a wider row is a line of entries
_FEW_COLUMNS = 20  # in a wider row, one name may be there by chance
_TITLES = 3  # how many rows above a header may be titles without looking it
_TITLE = re.compile(r"(?:[词詞][表库庫]|列表|[名清][单單]|words? list)\b", re.IGNORECASE)
_is_figure = re.compile(r"[-+]?\d[\d.:/ T-]*").fullmatch  # a number, a date or a time


class Row(NamedTuple):
    line: int
    cells: list[str]  # trimmed, and not all empty

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


def find_header(rows: Sequence[Row], *, is_table: bool = True) -> int | None:
    """The index of the header among the first rows. Where they may be a plain list, it takes more to be one."""
    best, most_fields = None, 0
    for index, row in enumerate(rows[:HEADER_ROWS]):
        fields = {field_named(cell) for cell in row.cells} - {None}
        if "word" not in fields or len(fields) <= most_fields:
            continue
        # Entries such as "name" and "type" do not take the place of a header above them.
        if best is not None and row.filled <= rows[best].filled and _rank(row) >= _rank(rows[best]):
            continue
        if _heads(row, len(fields), rows[:index], rows[index + 1 : index + HEADER_ROWS], is_table):
            best, most_fields = index, len(fields)
    return best


def _rank(row: Row) -> int:
    return min(map(name_rank, row.cells))


def _heads(row: Row, fields: int, above: Sequence[Row], below: Sequence[Row], is_table: bool) -> bool:
    """Whether a row with the name of the word column is a header, and no entry or line of entries."""
    is_titled = bool(above) and bool(_TITLE.search(" ".join(above[0].cells)) or above[0].cells[0][:1] == "#")
    follows_blank = bool(above) and row.line > above[-1].line + 1
    if row.filled == 1:
        return not above or (len(above) == 1 and (is_titled or follows_blank))
    if sum(each.filled >= row.filled for each in above) > (_TITLES if fields > 1 else 0):
        return False
    is_high = is_titled or len(above) <= _TITLES
    is_on_top = not above or is_titled or (is_high and follows_blank)
    with_cells = sum(len(each.cells) > 1 for each in below)
    if any(map(surely_names_words, row.cells)) and (2 * fields >= row.filled or row.filled < _FEW_COLUMNS):
        if is_high:
            return is_on_top or fields > 1 or with_cells > 0 or not below
        return with_cells > len(below) // 2
    # Vague names, and a few names among many cells, need their place or the rows below to bear them out.
    too_wide = sum(len(each.cells) > len(row.cells) for each in below)
    if row.filled >= _MOST_COLUMNS or 2 * too_wide > with_cells:
        return False
    if is_on_top and row.filled < _FEW_COLUMNS and (is_table or not below):
        return True
    return bool(below) and (
        3 * with_cells >= len(below) if is_high else all(each.filled > 1 for each in below)
    )


def column(rows: Sequence[Row], index: int) -> list[str]:
    """The cells of a column that are not empty."""
    return [row.cells[index] for row in rows if index < len(row.cells) and row.cells[index]]


def holds_actions(cells: Sequence[str]) -> bool:
    return bool(cells) and all(map(parse_action, set(cells)))


def unnamed_columns(rows: Sequence[Row]) -> dict[int, str | None] | None:
    """The field of each column of a table with no header, where None is a column to ignore.

    The words are in the one column of text that hardly repeats. Gives None if that is in doubt, or if the first row
    may be a header with unknown names.
    """
    cells: dict[int, list[str]] = {}
    for row in rows:
        for index, cell in enumerate(row.cells):
            if cell:
                cells.setdefault(index, []).append(cell)
    first = min(cells, key=lambda index: (2 * len(cells[index]) <= len(rows), index))
    # What only a few rows have is no column, unless it is their action.
    used = [index for index in sorted(cells) if index == first or 2 * len(cells[index]) > len(rows)]
    actions = [index for index in sorted(cells) if index > first and holds_actions(cells[index])][:1]
    if len(used) > _MOST_COLUMNS:
        return None
    others = [index for index in used if index not in actions]
    if len(others) > 1:
        words = [index for index in others if not _holds_labels(cells[index])]
        labels = [index for index in others if index not in words]
        if not (words and (labels or actions)) or (len(words) > 1 and (words[0] != first or len(words) > 2)):
            return None
        fitting = [row for row in rows if row.filled <= len(used) + len(actions)]
        if any(_may_be_headed(column(fitting, index)) for index in labels):
            return None
        first = words[0]
    return {**dict.fromkeys(others), first: "word", **dict.fromkeys(actions, "action")}


def _holds_labels(cells: Sequence[str]) -> bool:
    return most(_is_figure, cells) or 10 * len(set(cells)) < 7 * len(cells)


def _may_be_headed(labels: Sequence[str]) -> bool:
    """Whether the first cell is unlike the others."""
    return bool(labels) and not _is_figure(labels[0]) and labels.count(labels[0]) == 1
