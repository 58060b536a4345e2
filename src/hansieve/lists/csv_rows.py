"""Guesses the delimiter of a list in CSV or TSV, and cuts it into rows for `tabular.py`."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from .entries import Reading
from .fields import field_named
from .headers import HEADER_ROWS, Row, find_header
from .syntax import cleaned
from .votes import most

DELIMITERS = ",\t;|，"  # of documents too
# Excel's first line `sep=;`, which names the delimiter.
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?(?=[\r\n])', re.IGNORECASE)
_SAMPLE = 2**16


def header_delimiter(text: str, *, is_table: bool = True) -> str | None:
    """The delimiter under which the text has a header. In what may be a plain list, that must name two fields."""
    if declared := _DECLARED.match(text):
        return declared[1]
    best, most_named = None, (1 if is_table else 2, 0)
    for delimiter in DELIMITERS:
        rows = _first_rows(text, delimiter)
        if (at := find_header(rows, is_table=is_table)) is not None:
            cells = rows[at].cells
            if (named := (len(set(map(field_named, cells)) - {None}), len(cells))) > most_named:
                best, most_named = delimiter, named
    return best


def likely_delimiter(text: str, default: str) -> str:
    """The delimiter that gives a known header, or else several cells in most of the first rows."""
    if delimiter := header_delimiter(text):
        return delimiter
    for delimiter in default + DELIMITERS:
        if most(lambda row: len(row.cells) > 1, _first_rows(text, delimiter)[:HEADER_ROWS]):
            return delimiter
    return default


def read_rows(text: str, delimiter: str, reading: Reading) -> Iterator[Row]:
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    lines = io.StringIO(text, newline=None).readlines()
    if '"' in text and (delimiter == "\t" or _is_one_column(lines, delimiter)):
        # Such files seldom quote cells, so a quote that does not close is dirt, and must not swallow rows.
        return _rows_by_line(lines, delimiter, reading)
    return _rows(lines, delimiter, reading)


def _is_one_column(lines: list[str], delimiter: str) -> bool:
    def is_one_cell(line: str) -> bool:
        return delimiter not in line.rstrip(delimiter + "\n")

    is_mostly = is_one_cell(lines[0]) and most(is_one_cell, lines)
    return is_mostly and not header_delimiter("".join(lines[: 2 * HEADER_ROWS]), is_table=False)


def _reader(lines: Iterable[str], delimiter: str, *, strict: bool) -> Any:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _rows(lines: list[str], delimiter: str, reading: Reading) -> Iterator[Row]:
    reader = _reader(lines, delimiter, strict=True)
    line = 1
    while True:
        try:
            for cells in reader:
                if any(trimmed := list(map(cleaned, cells))):
                    yield Row(line, trimmed)
                line = reader.line_num + 1
            return
        except csv.Error as error:
            # Once a quote has run over a line's end, nobody can tell where the next row starts.
            if reader.line_num > line:
                raise reading.error(
                    line,
                    f'not valid CSV ({str(error)!r}); close each quote, and write one inside a cell as ""',
                    cause="csv-open-quote",
                ) from None
            _omit(lines[line - 1], line, error, reading)
            line += 1


def _rows_by_line(lines: list[str], delimiter: str, reading: Reading) -> Iterator[Row]:
    at = 0
    while at < len(lines):
        # A cell of several lines is one row, if its quote is closed before another is opened.
        reader = _reader(_cell_lines(lines, at), delimiter, strict=True)
        try:
            if any(cells := list(map(cleaned, next(reader)))):
                yield Row(at + 1, cells)
            at += reader.line_num
        except csv.Error as error:
            _omit(lines[at], at + 1, error, reading)
            at += 1


def _cell_lines(lines: list[str], at: int) -> Iterator[str]:
    yield lines[at]
    for line in lines[at + 1 : at + HEADER_ROWS]:
        if line.startswith('"') and line.strip() != '"':
            return
        yield line


def _omit(text: str, line: int, error: csv.Error, reading: Reading) -> None:
    if "field limit" in str(error):
        limit = f"it has a cell of more than {csv.field_size_limit():,} characters"
        reading.omit(line, text.strip(), "too-long", limit)
    else:
        reading.omit(line, text.strip(), "quotes")


def _first_rows(text: str, delimiter: str) -> list[Row]:
    # Lenient, because the delimiter is only a guess and the sample may end inside quotes.
    reader = _reader(io.StringIO(text[:_SAMPLE], newline=None), delimiter, strict=False)
    rows = (Row(reader.line_num, list(map(cleaned, cells[:200]))) for cells in reader)
    return list(islice((row for row in rows if any(row.cells)), 2 * HEADER_ROWS))
