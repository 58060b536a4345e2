"""Guesses the delimiter of a list in CSV or TSV, and cuts it into rows for `tabular.py`."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from ..errors import ListError
from .cells import PADDING
from .fields import field_named
from .tabular import HEADER_ROWS, Row, find_header

DELIMITERS = ",\t;|，"  # of documents too
# Excel's first line `sep=;`, which names the delimiter.
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?(?=[\r\n])', re.IGNORECASE)
_SAMPLE = 2**16


def header_delimiter(text: str, *, fields: int = 1) -> str | None:
    """The delimiter under which the text has a header that names at least so many fields."""
    if declared := _DECLARED.match(text):
        return declared[1]
    best, most = None, (fields, 0)
    for delimiter in DELIMITERS:
        rows = _first_rows(text, delimiter)
        if (at := find_header(rows)) is not None:
            cells = rows[at].cells
            if (named := (len(set(map(field_named, cells)) - {None}), len(cells))) > most:
                best, most = delimiter, named
    return best


def likely_delimiter(text: str, default: str) -> str:
    """The delimiter that gives a known header, or else several cells in most of the first rows."""
    if delimiter := header_delimiter(text):
        return delimiter
    for delimiter in default + DELIMITERS:
        rows = _first_rows(text, delimiter)
        if 2 * sum(len(row.cells) > 1 for row in rows) > len(rows):
            return delimiter
    return default


def read_rows(text: str, name: str, delimiter: str) -> Iterator[Row]:
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    reader = csv.reader(
        io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    line = 1
    try:
        for cells in reader:
            if any(trimmed := [cell.strip(PADDING) for cell in cells]):
                yield Row(line, trimmed)
            line = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):
            raise ListError(
                f"{name}:{line}: a cell of more than {csv.field_size_limit():,} characters; "
                "close its quote, shorten it, or use JSON Lines"
            ) from None
        raise ListError(
            f'{name}:{line}: not valid CSV ({str(error)!r}); close each quote, and write one inside a cell as ""'
        ) from None


def _first_rows(text: str, delimiter: str) -> list[Row]:
    # Lenient, because the delimiter is only a guess and the sample may end inside quotes.
    reader = csv.reader(io.StringIO(text[:_SAMPLE], newline=None), delimiter=delimiter, skipinitialspace=True)
    rows = (Row(reader.line_num, [cell.strip(PADDING) for cell in cells[:200]]) for cells in reader)
    return list(islice((row for row in rows if any(row.cells)), HEADER_ROWS))
