"""Reads words that someone has typed or pasted into a form.

They are read as a plain list is, with one difference. In a file an odd comma is part of its entry, and a few are
refused as unclear. Here each one separates, since the writer is shown the result and can ask for the lines as written.
"""

from ..errors import ListError
from ..rules import with_word
from ..textio.decoding import LINE_END
from .cells import PADDING
from .entries import Reading
from .plain import parse_plain
from .separators import separate

TYPED = "input"  # in place of a file's name


def read_typed(text: str, *, as_written: bool, of_phrases: bool = False) -> Reading:
    """With `as_written`, each line is one entry, whatever it holds."""
    reading, lines = Reading(TYPED, of_phrases), LINE_END.split(text)
    if as_written:
        for number, line in enumerate(lines, 1):
            if entry := line.strip(PADDING):
                reading.add(number, entry)
        return reading
    uncut = _read_if_clear(lines, of_phrases)
    if uncut is None:  # 、 is the one separator that never parts columns; any other fault comes again
        uncut = _read_plain(["、".join(cut_line(line)) for line in lines], of_phrases)
    reading.omissions.extend(uncut.omissions)
    for entry in uncut.listed:
        words = (reading.meant(entry.line, part) for part in cut_line(entry.rule.word))
        reading.listed.extend(entry._replace(rule=with_word(entry.rule, word)) for word in words if word)
    return reading


def cut_line(line: str) -> list[str]:
    """The entries between the line's separators, of however many kinds they are."""
    parts, before = [line], None
    while parts != before:
        before = parts
        parts = [entry for part in before for _, entry in separate([(1, part)], Reading(TYPED))]
    return parts


def _read_if_clear(lines: list[str], of_phrases: bool) -> Reading | None:
    """None if the text is refused, or if words would be lost as a column of no known meaning."""
    try:
        reading = _read_plain(lines, of_phrases)
    except ListError:
        return None
    return None if any(each.cause == "ignored-column" for each in reading.omissions) else reading


def _read_plain(lines: list[str], of_phrases: bool) -> Reading:
    reading = Reading(TYPED, of_phrases)
    parse_plain("\n".join(lines), reading)
    return reading
