"""Reads plain lists: entries on lines or between separators, with no header.

An entry may end in a level, a letter that names its action (`赌博 B`), or in a replacement (`赌博=**`). Each question
about the layout is decided once, for the whole file.
"""

import re
import unicodedata
from itertools import pairwise
from typing import NamedTuple

from ..errors import ListError
from ..rules import Action
from ..textio.decoding import LINE_END
from .cells import PADDING, REGEX
from .entries import Listed, check_count, check_entries, listed, listed_in_bulk
from .fields import parse_action

_LEVELS = {"E": Action.LOG, "R": Action.MASK, "B": Action.BLOCK}
_LAST_LETTER = re.compile(r"\s[A-Za-zＡ-Ｚａ-ｚ]")
_SEPARATORS = "|、,，;；｜"
_SEPARATOR = re.compile(f"[{_SEPARATORS}]")
_SPACED_CHINESE = re.compile(r"[一-鿿]{2,}(?:\s+[一-鿿]{2,}){2}")
_SURE_REPLACEMENT = re.compile(r"=\s*(?:\{[A-Za-z]+\}|\*+)$|[一-鿿]\s*=")
_REPLACEMENT = re.compile(r"\w\s*=")
_BULLET = re.compile(r"[-*+]\s+|[•·●]\s*")
_NUMBER = re.compile(r"[(（]?(\d{1,7})(?:[.．](?!\d)|[、)）]|(?=\s+[一-鿿]))\s*(?=\S)")
_AFTER_CHINESE = re.compile(r"[一-鿿]\s+(\S+)$")
_SAMPLE = 1000  # lines


# A line's number and text. Unlike named tuples, a million bare ones cost the garbage collector little.
_Line = tuple[int, str]


class _Ending(NamedTuple):
    """A line cut before a last letter that may be its level."""

    word: str
    letter: str
    # After a tab or a Chinese word, a letter is hardly part of the entry, as it is in "plan B" or "装 B".
    stands_apart: bool


def parse_plain(text: str, name: str) -> list[Listed]:
    lines = _entry_lines(text)
    if sign := _replacement_sign(lines):
        return [_with_replacement(number, text, sign, name) for number, text in lines]
    return _with_levels(_separate(lines, name), name)


def parse_phrases(text: str, name: str) -> list[str]:
    lines = _separate(_entry_lines(text), name)
    phrases = [text for _, text in lines]
    check_entries(name, [number for number, _ in lines], phrases)
    return list(dict.fromkeys(phrases))


def _entry_lines(text: str) -> list[_Line]:
    """The lines that hold entries, without comments, padding, bullets or running numbers."""
    lines = [
        (number, entry[1:] if entry.startswith("\\#") else entry)
        for number, line in enumerate(LINE_END.split(text), 1)
        if (entry := line.strip(PADDING)) and entry[0] != "#"
    ]
    if not (marker := _marker([text for _, text in lines[:_SAMPLE]])):
        return lines
    return [
        (number, text[found.end() :] if (found := marker.match(text)) else text) for number, text in lines
    ]


def _marker(texts: list[str]) -> re.Pattern[str] | None:
    """The pattern of the bullets or running numbers that most lines start with, if there are such."""
    if len(texts) < 2:
        return None
    if 2 * sum(bool(_BULLET.match(text)) for text in texts) > len(texts):
        return _BULLET
    numbers = [int(found[1]) for text in texts if (found := _NUMBER.match(text))]
    running = 1 + sum(later == earlier + 1 for earlier, later in pairwise(numbers))
    return _NUMBER if 2 * running > len(texts) else None


def _refuse_regex(text: str, number: int, name: str) -> None:
    if REGEX.search(text):
        raise ListError(
            f"{name}:{number}: {text[:40]!r} seems to be a regular expression; "
            "list each word, with * for a gap, or use a JSON Lines list to match it as written"
        )


def _replacement_sign(lines: list[_Line]) -> str | None:
    """The sign between word and replacement, `=>` or `=`, if the file uses one."""
    texts = [text for _, text in lines if "=" in text]
    if any(re.search(r"\w\s*=>", text) for text in texts):
        return "=>"
    most = 2 * sum("://" not in text and bool(_REPLACEMENT.search(text)) for text in texts) > len(lines)
    return "=" if most or any(map(_SURE_REPLACEMENT.search, texts)) else None


def _with_replacement(number: int, text: str, sign: str, name: str) -> Listed:
    word, found, replacement = (part.strip(PADDING) for part in text.partition(sign))
    _refuse_regex(word, number, name)
    if "://" in word and "?" in word and sign == "=":
        raise ListError(f"{name}:{number}: this = could belong to the address; use => for replacements")
    if not re.fullmatch(r"\{\w+\}", replacement):
        return listed(name, number, word, replacement=replacement if found else None)
    if action := parse_action(replacement):
        return listed(name, number, word, action=action)
    raise ListError(f"{name}:{number}: unknown action {replacement[:40]!r}; use {{BANNED}} or {{MOD}}")


def _separate(lines: list[_Line], name: str) -> list[_Line]:
    """The entries without the separators and quotes that the file puts around them."""
    for number, text in lines:
        if not text.isalnum():
            _refuse_regex(text, number, name)
    if 2 * sum(text[-1] in _SEPARATORS for _, text in lines) >= len(lines):
        lines = [(number, entry) for number, text in lines if (entry := text.rstrip(_SEPARATORS + PADDING))]
    if separator := _separator(lines, name):
        check_count(len(lines) + sum(1 for _, text in lines for _ in re.finditer(separator, text)), name)
        lines = [
            (number, entry)
            for number, text in lines
            for part in re.split(separator, text)
            if (entry := part.strip(PADDING))
        ]
    if 2 * sum(_is_quoted(text) for _, text in lines) > len(lines):
        lines = [(number, text[1:-1] if _is_quoted(text) else text) for number, text in lines]
    return lines


def _is_quoted(text: str) -> bool:
    return text[0] in "\"'“" and text[0] + text[-1] in ('""', "''", "“”") and len(text) > 2


def _separator(lines: list[_Line], name: str) -> str | None:
    """The pattern that parts the entries of one line, if lines hold several."""
    if len(lines) == 1 and lines[0][1].count("\t") > 1:
        return "\t"
    parted = [(number, text) for number, text in lines if _SEPARATOR.search(text)]
    if 2 * len(parted) <= len(lines):
        return r"\s+" if len(lines) == 1 and _SPACED_CHINESE.search(lines[0][1][:200]) else None
    whole = "".join(text for _, text in parted)
    separator = max(("|｜", "、", ",，", ";；"), key=lambda marks: sum(map(whole.count, marks)))
    if separator == ",，":
        separator += "、"
    counts = {sum(map(text.count, separator)) for _, text in parted}
    if len(lines) > 1 and separator != "、" and (len(counts) == 1 or max(counts) < 3):
        raise ListError(
            f"{name}:{parted[0][0]}: {parted[0][1][:40]!r} could be one entry, several, or columns; "
            "write one entry a line, or make it a .csv table with a header such as word,category"
        )
    return f"[{separator}]"


def _with_levels(lines: list[_Line], name: str) -> list[Listed]:
    numbers, words = [number for number, _ in lines], [text for _, text in lines]
    actions = [Action.MASK] * len(lines)
    endings = [_ending(word) if word[-2:-1].isspace() else None for word in words]
    if _has_levels(endings):
        for index, ending in enumerate(endings):
            if ending:
                words[index], actions[index] = ending.word, _action(ending, numbers[index], name)
    has_column = _has_column_of_levels(words[:_SAMPLE])
    for number, word in zip(numbers, words, strict=True):
        if "\t" in word or (has_column and _ends_in_level(word)):
            raise ListError(
                f"{name}:{number}: {word[:40]!r} has columns; "
                "write one entry a line, or add a header that names them, such as word and category"
            )
    return listed_in_bulk(name, numbers, words, actions)


def _has_column_of_levels(words: list[str]) -> bool:
    return len(words) > 1 and 2 * sum(map(_ends_in_level, words)) > len(words)


def _ends_in_level(word: str) -> bool:
    """As in "赌博 3" or "赌博 禁止", which would hit only with that ending."""
    last = _AFTER_CHINESE.search(word[-40:])
    return last is not None and (last[1].isdigit() or (len(last[1]) > 1 and bool(parse_action(last[1]))))


def _ending(text: str) -> _Ending | None:
    if not _LAST_LETTER.fullmatch(text[-2:]):
        return None
    word = text[:-1].rstrip(PADDING)
    letter = unicodedata.normalize("NFKC", text[-1])
    is_chinese = len(word) > 1 and any(unicodedata.east_asian_width(char) == "W" for char in word)
    stands_apart = is_chinese or "\t" in text[len(word) :]
    return _Ending(word, letter.upper(), stands_apart) if stands_apart or letter.isupper() else None


def _has_levels(endings: list[_Ending | None]) -> bool:
    levels = [ending for ending in endings if ending and ending.letter in _LEVELS]
    return 2 * len(levels) > len(endings) or any(ending.stands_apart for ending in levels)


def _action(ending: _Ending, number: int, name: str) -> Action:
    if ending.letter not in _LEVELS:
        raise ListError(
            f"{name}:{number}: unknown level {ending.letter!r}; use E (log), R (mask) or B (block), "
            "or add one of them if the letter belongs to the entry"
        )
    return _LEVELS[ending.letter]
