"""Reads plain lists: entries on lines or between separators, with no header.

This finds the lines and their layout. `separators.py` cuts them into entries, and `endings.py` reads what follows
an entry. What most lines do is the layout, and an odd line changes nothing for the others.
"""

import re
from bisect import bisect
from itertools import pairwise

from ..errors import ListError
from ..limits import MAX_ENTRY_LENGTH
from ..rules import Action
from ..textio.decoding import LINE_END, count_lines
from . import endings
from .cells import PADDING
from .entries import Reading
from .fields import parse_action
from .separators import Line, as_table, separate, without_trailing_separators
from .syntax import CONTROLS, cleaned
from .tabular import parse_rows
from .votes import SAMPLE, is_habit, most

_USUAL_LINE_END = re.compile("\r\n|[\n\r\u2028\u2029]")
_LONG_LINE = 20  # characters
_SECTION = re.compile(r"\[(?:type:(.*)|/type)\]", re.IGNORECASE)
_BULLET = re.compile(r"[-*+]\s+|[•·●]\s*")
_NUMBER = re.compile(r"[(（]?(\d{1,7})(?:[.．](?!\d)|[、)）]|(?=\s+[一-鿿]))\s*(?=\S)")
_ANY_NUMBER = re.compile(rf"{_NUMBER.pattern}|\d{{1,7}}\s+")  # once lines are known to be numbered
_AFTER_CHINESE = re.compile(r"[一-鿿]\s+(\S+)$")


def parse_plain(text: str, reading: Reading) -> None:
    lines = _entry_lines(text)
    sections: dict[int, str | None] = {}
    if "[type:" in text.lower():
        found = {number: section for number, line in lines if (section := _SECTION.fullmatch(line))}
        sections = {number: (section[1] or "").strip() or None for number, section in found.items()}
        lines = [line for line in lines if line[0] not in sections]
    lines = _without_markers(lines)
    has_tags = False
    if reading.of_phrases or not endings.has_one_replacement_a_line(lines):
        lines = without_trailing_separators(lines)
        has_tags = not reading.of_phrases and endings.has_tags(lines)
        if not has_tags:
            if not endings.has_tabbed_levels(lines) and (rows := as_table(lines)):
                parse_rows(rows, reading)
                return
            lines = separate(lines, reading)
    numbers, count = [number for number, _ in lines], len(lines)
    entries = endings.Entries(
        numbers,
        [text for _, text in lines],
        [Action.MASK] * count,
        [None] * count,
        _categories(numbers, sections),
    )
    if has_tags:
        endings.take_tags(entries, reading)
    elif not reading.of_phrases:
        replaced = endings.take_replacements(entries, reading, is_discuz=len(sections) > 1)
        endings.take_levels(entries, replaced, reading)
    _add(entries, reading, has_tabs="\t" in text)


def _entry_lines(text: str) -> list[Line]:
    """The lines that hold entries, without comments, padding or control characters."""
    # A form feed or the like ends lines in some files. A rare one is a control character inside an entry.
    rare_ends = sum(map(text.count, "\v\f\x85"))
    ends_lines = rare_ends > 1 and is_habit(rare_ends, max(count_lines(text), len(text) // _LONG_LINE))
    lines = [
        (number, entry[1:] if entry.startswith("\\#") else entry)
        for number, line in enumerate((LINE_END if ends_lines else _USUAL_LINE_END).split(text), 1)
        if (entry := line.strip(PADDING)) and (entry[0] != "#" or not _is_comment(entry))
    ]
    if not CONTROLS.search(text):
        return lines
    lines = [line if line[1].isprintable() else (line[0], cleaned(line[1])) for line in lines]
    return [line for line in lines if line[1].isprintable() or line[1].strip("\v\f\x85")]


def _is_comment(line: str) -> bool:
    """False for a long line of entries whose first happens to start with #."""
    return len(line) <= MAX_ENTRY_LENGTH or line[1] in "# \t"


def _without_markers(lines: list[Line]) -> list[Line]:
    """Drops the bullets or running numbers that most lines start with."""
    if len(lines) < 2:
        return lines
    if most(lambda line: _BULLET.match(line[1]), lines):
        marker = _BULLET
    else:
        first = lines[:SAMPLE]
        numbers = [int(found[1]) for _, text in first if (found := _NUMBER.match(text))]
        running = 1 + sum(later == earlier + 1 for earlier, later in pairwise(numbers))
        if 2 * running <= len(first) or not most(lambda line: _NUMBER.match(line[1]), lines):
            return lines
        # Under a header, the numbers are a column.
        if "\t" in lines[0][1] and not _NUMBER.match(lines[0][1]):
            return lines
        marker = _ANY_NUMBER
    return [
        (number, (text[found.end() :] or text) if (found := marker.match(text)) else text)
        for number, text in lines
    ]


def _categories(numbers: list[int], sections: dict[int, str | None]) -> list[str | None]:
    """The category of each line: that of the Discuz section in which it stands."""
    if not sections:
        return [None] * len(numbers)
    starts, names = list(sections), [None, *sections.values()]
    return [names[bisect(starts, number)] for number in numbers]


def _add(entries: endings.Entries, reading: Reading, *, has_tabs: bool) -> None:
    """Adds the entries, other than those that still have columns, which would hit only with all of them."""
    texts = entries.texts
    tabbed = {index for index, text in enumerate(texts) if "\t" in text} if has_tabs else set()
    if 2 * len(tabbed) > len(texts):
        raise _has_columns(entries, min(tabbed), reading)
    if len(texts) > 1 and not reading.of_phrases and most(_ends_in_level, texts):
        raise _has_columns(
            entries, next(at for at, text in enumerate(texts) if _ends_in_level(text)), reading
        )
    for index in tabbed:
        reading.omit(entries.lines[index], texts[index], "columns")
    if tabbed:
        entries = entries.without(tabbed)
    reading.add_many(
        entries.lines,
        entries.texts,
        action=entries.actions,
        replacement=entries.replacements,
        category=entries.categories,
    )


def _has_columns(entries: endings.Entries, index: int, reading: Reading) -> ListError:
    return reading.error(
        entries.lines[index],
        f"{entries.texts[index][:40]!r} has columns; "
        "write one entry a line, or add a header that names them, such as word and category",
        cause="listfile-has-columns",
        text=entries.texts[index][:40],
    )


def _ends_in_level(word: str) -> bool:
    """As in "赌博 300" or "赌博 禁止"."""
    last = _AFTER_CHINESE.search(word[-40:])
    return last is not None and (last[1].isdigit() or (len(last[1]) > 1 and bool(parse_action(last[1]))))
