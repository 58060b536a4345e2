"""Reads what may follow an entry of a plain list: a replacement (`赌博=**`), a level (`赌博 B`) or tags (`赌博 a,b`).

An ending that can mean nothing else holds for its own line. One that may be part of the entry, as in `plan B` or
`茶=水`, counts only where such endings are the file's habit.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

from ..errors import Fault
from ..rules import Action
from .cells import PADDING
from .entries import Reading
from .fields import parse_action
from .separators import Line, own_separator
from .syntax import is_slashed_regex
from .votes import is_habit, most, spread

_LEVELS = {"E": Action.LOG, "R": Action.MASK, "B": Action.BLOCK}
_LAST_LETTER = re.compile(r"\s[A-Za-zＡ-Ｚａ-ｚ]")
_ARROW = re.compile(r"[\w}]\s*=>")
_EQUALS = re.compile(r"\w\s*=")
_CHINESE_EQUALS = re.compile(r"[一-鿿]\s*=(?!>)")
_SURE_EQUALS = re.compile(r"(?<=[^=])=\s*(\{[A-Za-z]+\}|\*+)$")
_QUERY = re.compile(r"[./]\w*\?\w")  # as in a.example/?id=1
_ADDRESS = re.compile(f"://|{_QUERY.pattern}")
_TAGS = re.compile(r"(?<=[^\s,，])\s+(\w+(?:[,，]\w+)*)$")
_MANY_LINES = 20  # so many phrases do not end in a number by chance
_LONGEST_ENDING = 100  # characters in which an ending is looked for


@dataclass
class Entries:
    """A plain list's entries as columns, which are quicker than a million small objects."""

    lines: list[int]
    texts: list[str]
    actions: list[Action]
    replacements: list[str | None]
    categories: list[str | None]

    def without(self, indexes: set[int]) -> "Entries":
        kept = [index not in indexes for index in range(len(self.lines))]
        return Entries(*(list(compress(column, kept)) for column in vars(self).values()))


class _Level(NamedTuple):
    """An entry cut before a last letter that may be its level."""

    word: str
    letter: str
    # After a tab or a Chinese word, a letter is hardly part of the entry, as it is in "plan B" or "装 B".
    stands_apart: bool


def has_one_replacement_a_line(lines: Sequence[Line]) -> bool:
    """Whether most lines are a word and its replacement, so that a comma in either separates nothing."""

    def is_one(line: Line) -> bool:
        if not _is_replacement(text := line[1]):
            return False
        marks = own_separator(text, len(lines) - 1)
        return marks is None or sum(map(text.count, marks)) < 2

    return most(is_one, lines)


def _is_replacement(text: str) -> bool:
    if "=" not in text:
        return False
    return bool(
        _ARROW.search(text)
        or _SURE_EQUALS.search(text)
        or (_EQUALS.search(text) and not _ADDRESS.search(text))
    )


def take_replacements(entries: Entries, reading: Reading, *, is_discuz: bool) -> set[int]:
    """Moves the replacements and Discuz's actions out of the texts. Gives the indexes of the entries that had one."""
    signed = {index: text for index, text in enumerate(entries.texts) if "=" in text}
    total = len(entries.texts)
    arrows = sum(bool(_ARROW.search(text)) for text in signed.values())
    has_arrows = is_habit(arrows, total)
    equals = sum(map(_is_replacement, signed.values())) - arrows
    sure = sum(bool(_SURE_EQUALS.search(text)) for text in signed.values())
    has_equals = 2 * arrows <= len(signed) and (
        is_discuz
        or 2 * equals > total
        or is_habit(sure, total)
        or (is_habit(equals, total, one_in=4) and (sure or any(map(_CHINESE_EQUALS.search, signed.values()))))
    )
    taken = set()
    kept = []
    for index, text in signed.items():
        if is_slashed_regex(text):
            continue
        if _ARROW.search(text) or (has_arrows and "=>" in text):
            word, _, replacement = text.partition("=>")
        elif _SURE_EQUALS.search(text):
            word, _, replacement = text.rpartition("=")
        elif has_equals and not _QUERY.search(text.partition("=")[0]):
            word, _, replacement = text.partition("=")
        else:
            if _CHINESE_EQUALS.search(text):
                kept.append(index)
            continue
        replacement = replacement.strip(PADDING)
        if not re.fullmatch(r"\{\w+\}", replacement):
            entries.replacements[index] = replacement
        elif action := parse_action(replacement):
            entries.actions[index] = action
        elif has_equals or has_arrows:
            raise reading.error(
                entries.lines[index],
                f"unknown action {replacement[:40]!r}; use {{BANNED}} or {{MOD}}",
                cause="listfile-unknown-mark",
                value=replacement[:40],
            )
        else:
            continue
        entries.texts[index] = word.strip(PADDING)
        taken.add(index)
    # Too few to be the layout, but too many to be surely strays.
    if 4 * len(kept) >= total or is_habit(len(kept), total, one_in=20):
        for index in kept:
            reading.omit(entries.lines[index], entries.texts[index], "ignored-replacement")
    return taken


def take_levels(entries: Entries, replaced: set[int], reading: Reading) -> None:
    """Moves the levels out of the texts, other than those that had a replacement."""
    total = len(entries.texts)
    if 2 * len(replaced) > total:
        return
    endings = {
        index: level
        for index, text in enumerate(entries.texts)
        if text[-2:-1].isspace() and index not in replaced and (level := _level(text))
    }
    levels = [level for level in endings.values() if level.letter in _LEVELS]
    sure = sum(level.stands_apart for level in levels)
    is_usual = 2 * len(levels) + bool(sure) > total
    has_levels = is_usual or is_habit(sure, total)
    for index, level in endings.items():
        line = entries.lines[index]
        if level.letter not in _LEVELS:
            if is_usual:
                raise reading.error(
                    line,
                    f"unknown level {level.letter!r}; use E (log), R (mask) or B (block), "
                    "or add one of them if the letter belongs to the entry",
                    cause="listfile-unknown-level",
                    value=level.letter,
                )
        elif has_levels or level.stands_apart:
            entries.texts[index], entries.actions[index] = level.word, _LEVELS[level.letter]
        elif sure:
            reading.omit(line, entries.texts[index], "ignored-level")


def has_tabbed_levels(lines: Sequence[Line]) -> bool:
    return most(
        lambda line: line[1].count("\t") and (level := _level(line[1])) and "\t" not in level.word, lines
    )


def _level(text: str) -> _Level | None:
    if not _LAST_LETTER.fullmatch(text[-2:]):
        return None
    word = text[:-1].rstrip(PADDING)
    letter = unicodedata.normalize("NFKC", text[-1])
    is_chinese = len(word) > 1 and any(unicodedata.east_asian_width(char) == "W" for char in word)
    after_tab = "\t" in text[len(word) :]
    if not (is_chinese or after_tab or letter.isupper()):
        return None
    is_spelt_out = word[-2:-1].isspace()  # as in "你 个 B"
    return _Level(word, letter.upper(), after_tab or (is_chinese and not is_spelt_out))


def has_tags(lines: Sequence[Line]) -> bool:
    """Whether most lines end in tags, as in `苹果派 水果,甜点`, or in a small number, as in `苹果派 3`."""
    sample = spread(lines)
    found = [cut for _, text in sample if (cut := _cut_tags(text)) and any(map(str.isalpha, cut[0]))]
    found = [(word, tags) for word, tags in found if not re.search(r"[\t,，|、]", word)]
    if 2 * len(found) <= len(sample):
        return False
    every = [tag for _, tags in found for tag in tags]
    several = sum(len(tags) > 1 for _, tags in found)
    if len(found) >= _MANY_LINES and most(lambda tag: tag.isdigit() and len(tag) < 5, every):
        return True
    if most(lambda tag: tag.isdigit() and len(tag) < 3, every):
        return several > 1 or (len(found) > 1 and most(lambda cut: not cut[0].isascii(), found))
    # Unlike entries between commas, and unlike the last words of phrases, tags are few and come again.
    if 2 * several > len(sample) > 1:
        return 4 * len(set(every)) <= 3 * len(every) or not any(word.isascii() for word, _ in found)
    return is_habit(several, len(sample)) and 2 * len(set(every)) <= len(every)


def take_tags(entries: Entries, reading: Reading) -> None:
    """Makes each entry's first tag its category. Numbers that never come in groups may be grades, and are ignored."""
    cuts = {index: cut for index, text in enumerate(entries.texts) if (cut := _cut_tags(text))}
    grouped = [index for index, (_, tags) in cuts.items() if len(tags) > 1]
    are_numbers = most(lambda cut: cut[1][0].isdigit(), list(cuts.values()))
    are_grades = are_numbers and len(grouped) < 2
    if are_grades:
        column = Fault("the last number", cause="column-last-number")
        reading.omit(entries.lines[min(cuts)], column, "ignored-column")
    elif grouped:
        reading.omit(entries.lines[grouped[0]], cuts[grouped[0]][0], "ignored-tags")
    for index, (word, tags) in cuts.items():
        if tags[0].isdigit() or not are_numbers:
            entries.texts[index] = word
            if not are_grades:
                entries.categories[index] = tags[0]


def _cut_tags(text: str) -> tuple[str, list[str]] | None:
    found = _TAGS.search(text, max(0, len(text) - _LONGEST_ENDING))
    return (text[: found.start()], re.split("[,，]", found[1])) if found else None
