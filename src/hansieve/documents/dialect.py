"""Finds and rewrites the cells of a CSV record.

The csv module will not do: it tells neither where a cell stands nor how it was quoted.
"""

import re
from collections.abc import Sequence

from ..limits import MAX_RECORD
from ..textio.splicing import Splice, spliced

_INSIDE_QUOTES = '(?:[^"]++|"")*+'
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")


class Dialect:
    def __init__(self, delimiter: str) -> None:
        self.delimiter = delimiter
        mark = re.escape(delimiter)
        cell = f' *+"{_INSIDE_QUOTES}" *+|(?! *+")[^{mark}]*+'
        self._cell = re.compile(f"({cell})(?:{mark}|\\Z)")
        self._ends_in_quotes = re.compile(f'(?>(?:(?:{cell}){mark})*) *+"{_INSIDE_QUOTES}')

    def record_end(self, lines: list[str], start: int) -> int | None:
        """The index of the line after the record that starts at `lines[start]`, or None if more lines are needed.

        A record that is past the limit is taken to be one line.
        """
        size = 0
        for at in range(start, len(lines)):
            line = lines[at]
            size += len(line)
            if size > MAX_RECORD:
                return start + 1
            if not self._ends_in_quotes.fullmatch(line if at == start else f'"{line}'):
                return at + 1
        return None

    def cells(self, record: str) -> list[tuple[int, int]] | None:
        """Where each cell stands, or None if a quote is out of place."""
        record, spans, at = record.rstrip("\r\n"), [], 0
        while cell := self._cell.match(record, at):
            spans.append(cell.span(1))
            if cell.end(1) == len(record):
                return spans
            at = cell.end()
        return None

    def rewrite(self, written: str, text: str, splices: Sequence[Splice]) -> str:
        """The cell to write in place of `written`, whose unquoted `text` gets the splices.

        It stays one cell, and masking never makes it a spreadsheet formula.
        """
        masked = spliced(text, splices)
        was_formula = _FORMULA.match(text)
        if _FORMULA.match(masked) and not (was_formula and was_formula.end() <= splices[0].start):
            masked = f"'{masked}"
        quoted = '"' + masked.replace('"', '""') + '"'
        if _is_quoted(written):
            return written[: written.index('"')] + quoted + written[written.rindex('"') + 1 :]
        # An empty cell that is alone in its row would read as no row.
        needs_quotes = (
            not masked
            or _is_quoted(masked)
            or any(mark in splice.text for splice in splices for mark in f'{self.delimiter}"\r\n')
        )
        return quoted if needs_quotes else masked


def unquoted(written: str) -> str:
    return written.strip(" ")[1:-1].replace('""', '"') if _is_quoted(written) else written


def _is_quoted(written: str) -> bool:
    return written.lstrip(" ").startswith('"')
