"""Cuts the lines of a plain list into entries, where a line holds several, and takes off their quotes."""

import re
from collections import Counter
from collections.abc import Sequence

from ..limits import MAX_ENTRY_LENGTH
from .cells import PADDING
from .entries import Reading, check_count
from .fields import field_named, parse_action
from .headers import Row, find_header, unnamed_columns
from .syntax import is_slashed_regex
from .votes import is_habit, most, spread

# A line's number and text. Unlike named tuples, a million bare ones cost the garbage collector little.
Line = tuple[int, str]

_SEPARATORS = "|、,，;；｜"
_KINDS = ("|｜", "、", ",，", ";；")
_SEPARATOR = re.compile(f"[{_SEPARATORS}]")
_SPACES = " \u3000\xa0\t"
_SPACED_CHINESE = re.compile(r"[一-鿿]{2,}(?:\s+[一-鿿]{2,}){2}")
# The parts of a regular expression that hold separators. Cut there, it would leave scraps that hit.
_GROUP = r"\(\w+(?:\|\w+)+\)|\{\d+,\d*\}"
_MANY = 20  # entries that make a line a list of its own, if it is too long for one entry
_LONGEST_MEAN = 24  # characters, of the entries on such a line


def without_trailing_separators(lines: list[Line]) -> list[Line]:
    sample = spread(lines)
    # Lists are often joined from several, of which only one has them.
    if not is_habit(sum(text[-1] in _SEPARATORS for _, text in sample), len(sample), one_in=10):
        return lines
    return [(number, entry) for number, text in lines if (entry := text.rstrip(_SEPARATORS + PADDING))]


def is_one_line_of_entries(text: str) -> bool:
    """Whether a file that is named as a table is rather one line of entries, perhaps with a title."""
    *others, line = sorted(re.split(r"[\r\n]+", text.strip(), maxsplit=2), key=len)
    if len(others) > 1 or not (marks := own_separator(line, len(others))):
        return False
    if others:
        return _count(line, marks) >= _MANY and not _count(others[0], marks) and not field_named(others[0])
    if marks == _SPACES or (line[0] == line[-1] == '"' and line.count('"') == 2):
        return False
    # A short row may be a word with its action, or with empty cells.
    return _count(line, marks) > 3 or all(cell and not parse_action(cell) for cell in _cut(line, marks))


def as_table(lines: Sequence[Line]) -> list[Row] | None:
    """The rows, if most lines have the same columns, of which one holds the words."""
    for delimiter in "\t,|;，":
        sample = spread(lines)
        counts = Counter(text.count(delimiter) for _, text in sample).most_common(1)
        if not (counts and 0 < counts[0][0] < _MANY and 2 * counts[0][1] > len(sample) > 1):
            continue
        cells = ((number, [_unquoted(cell) for cell in _cut(text, delimiter)]) for number, text in lines)
        rows = [Row(number, row) for number, row in cells if any(row)]
        if rows and (find_header(rows) == 0 or len(unnamed_columns(rows) or ()) > 1):
            return rows
    return None


def separate(lines: list[Line], reading: Reading) -> list[Line]:
    """The entries, without the separators and quotes that the file puts around them."""
    shared = _shared_separator(lines, reading)
    others = len(lines) - 1
    # In a long list only a long line can be a list of its own, which spares asking of each.
    least = min(2 * others, MAX_ENTRY_LENGTH)
    cuts = {
        index: marks
        for index, (_, text) in enumerate(lines)
        if (shared or len(text) > least) and (marks := shared or own_separator(text, others))
    }
    has_quotes = most(lambda line: _is_quoted(line[1]), lines) and len(lines) > 2
    if cuts:
        check_count(len(lines) + sum(_count(lines[at][1], marks) for at, marks in cuts.items()), reading.file)
        lines = [
            (number, entry)
            for index, (number, text) in enumerate(lines)
            for entry in (_cut(text, cuts[index]) if index in cuts else (text,))
            if entry
        ]
    if has_quotes or most(lambda line: _is_quoted(line[1]), lines):
        lines = [(number, _unquoted(text)) for number, text in lines]
    return lines


def own_separator(text: str, others: int) -> str | None:
    """The marks that part the entries of this line, if it is a list by itself among so many other lines."""
    kinds = [*_KINDS, "\t"] if text.count("\t") > 1 else [*_KINDS]
    marks = max(kinds, key=lambda marks: _count(text, marks))
    # Spaces may also stand beside a separator, or inside entries.
    if _SPACED_CHINESE.search(text[:200]) and _count(text, _SPACES) > 4 * _count(text, marks):
        marks = _SPACES
    marks = _with_kindred(marks)
    count = _count(text, marks) + 1
    if count == 1 or is_slashed_regex(text):
        return None
    if not others:
        return marks
    is_list = count > max(3, 2 * others) or (count >= _MANY and len(text) > MAX_ENTRY_LENGTH)
    # Neither a word that is spelt out, such as s,p,a,m, nor prose.
    has_words = 2.5 * count < len(text) < _LONGEST_MEAN * count and 10 * text.count("。") < count
    return marks if is_list and has_words else None


def _shared_separator(lines: list[Line], reading: Reading) -> str | None:
    """The marks that part entries, if most of several lines hold more than one."""
    if len(lines) < 2 or not most(lambda line: _SEPARATOR.search(line[1]), lines):
        return None
    parted = [(number, text) for number, text in lines if _SEPARATOR.search(text)]
    # The line with the most has no say, unless there are too few others.
    counts = {marks: sorted(_count(text, marks) for _, text in parted) for marks in _KINDS}
    marks = max(_KINDS, key=lambda marks: (sum(counts[marks][:-1]), counts[marks][-1]))
    if len(parted) == 2 and not counts[marks][0]:
        return None
    marks = _with_kindred(marks)
    found = {_count(text, marks) for _, text in parted}
    if marks != "、" and (len(found) == 1 or max(found) < 3):
        raise reading.error(
            parted[0][0],
            f"{parted[0][1][:40]!r} could be one entry, several, or columns; "
            "write one entry a line, or make it a .csv table with a header such as word,category",
            cause="listfile-unclear-separator",
            text=parted[0][1][:40],
        )
    return marks


def _with_kindred(marks: str) -> str:
    return marks + "、" if marks == ",，" else marks


def _count(text: str, marks: str) -> int:
    return sum(map(text.count, marks))


def _cut(text: str, marks: str) -> list[str]:
    if is_slashed_regex(text):
        return [text]
    if marks == _SPACES:
        return [part.strip(PADDING) for part in re.split(r"\s+", re.sub(r"\s?=>\s?", "=>", text))]
    if "(" not in text and "{" not in text:
        return [part.strip(PADDING) for part in re.split(f"[{marks}]", text)]
    parts, start = [], 0
    for found in re.finditer(f"{_GROUP}|([{marks}])", text):
        if found[1]:
            parts.append(text[start : found.start()].strip(PADDING))
            start = found.end()
    return [*parts, text[start:].strip(PADDING)]


def _is_quoted(text: str) -> bool:
    return len(text) > 2 and text[0] + text[-1] in ('""', "''", "“”")


def _unquoted(text: str) -> str:
    return text[1:-1] if _is_quoted(text) else text
