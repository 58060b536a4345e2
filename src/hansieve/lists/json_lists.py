"""Reads lists in JSON and JSON Lines: strings or objects, alone, in arrays, or grouped by category."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

from ..errors import Fault
from .entries import Reading, check_count
from .fields import ITEM_FIELDS, field_named, find_fields
from .records import RuleMaker
from .syntax import cleaned, is_regex
from .votes import most

# Keys that only wrap a list, as in {"words": [...]}. Any other key of a list is its category. Also in YAML.
WRAPPERS = {
    "words",
    "keywords",
    "rules",
    "entries",
    "items",
    "list",
    "data",
    "records",
    "敏感词",
    "关键词",
    "词库",
}
# The ignored column of a map from words to scores.
VALUES = Fault("the values", cause="column-of-values")

_START = re.compile(r'\s*(?:\[\s*(?:["{]|\]\s*$)|\{\s*(?:"|\}\s*$))')
_JSON_LINE = re.compile(r'\s*(?:[\[\]{}",]|[\d.]+,)')
_SPACE = re.compile(r"\s*")
_BETWEEN = re.compile(r"[\s,:]*")
_is_score = re.compile(r"-?[\d.]+|true|false|.*\*.*", re.IGNORECASE).fullmatch
_MOST_FIELDS = 20  # an object with more keys may be a map of words
_DEEPEST = 4  # each level is decoded once more


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs) and any(members[key] != value for key, value in pairs):
        raise ValueError("an object has a key twice, with two values")
    return members


# Numbers stay as they were written: 250 and 6.40 are entries. Not being strict allows raw control characters.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, object_pairs_hook=_unique, strict=False)


def looks_like_json(text: str) -> bool:
    """Whether a file with no telling name starts as JSON does, and goes on so."""
    if not _START.match(text):
        return False
    lines = [line for line in text[: 2**16].splitlines() if line.strip()]
    if len(lines) == 1 and not text.rstrip().endswith(("]", "}")):
        return lines[0].count('"') >= sum(map(lines[0].count, ",，、|;"))  # it was cut short
    return most(_JSON_LINE.match, lines)


def is_keyed_by_word(values: Sequence[object]) -> bool:
    """Whether these values of a map are scores or masks, as in {"spam": 1} and {"spam": "s**m"}."""
    return most(lambda value: isinstance(value, str | bool) and _is_score(str(value)[:40]), values)


def parse_json(text: str, reading: Reading) -> None:
    # An object is one entry, however many commas it holds.
    check_count(text.count(",") - text.count('":') + text.count("{") + text.count("|"), reading.file)
    _JsonList(text.replace("\r\n", "\n").replace("\r", "\n"), reading).read()


class _JsonList:
    """Decodes the values one by one, to know the line on which each stands."""

    def __init__(self, text: str, reading: Reading) -> None:
        self._text = text
        self._reading = reading
        self._maker = RuleMaker(reading)
        self._counted = 0
        self._line = 1
        self._wordless: list[int] = []  # the lines of the values that are no entries

    def read(self) -> None:
        at = self._skip(_SPACE, 0)
        while at < len(self._text):
            value, end = self._decode(at)
            if isinstance(value, list):
                self._array(at, None, 0)
            else:
                self._value(value, at, None, 0)
            at = self._skip(_SPACE, end)
        self._maker.finish()
        if self._wordless and not self._reading.listed:
            raise self._reading.error(
                self._wordless[0],
                'no word is given; write {"word": "…"} for a rule, or {"category": ["…"]} for a category',
                cause="listfile-json-no-word",
            )

    def _array(self, at: int, category: str | None, depth: int) -> None:
        for value, start in self._children(at):
            self._value(value, start, category, depth + 1)

    def _value(self, value: object, at: int, category: str | None, depth: int) -> None:
        line = self._line_at(at)
        if isinstance(value, str):
            if (text := cleaned(value)) and (word := self._reading.meant(line, text)):
                self._reading.add(line, word, category=category)
        elif isinstance(value, dict) and _is_rule(value):
            self._rule(value, line, category)
        elif (
            isinstance(value, dict) and is_keyed_by_word(list(value.values())) and _may_be_words(value, depth)
        ):
            self._maker.ignore(line, VALUES)
            for key, start in list(self._children(at))[::2]:
                self._value(key, start, category, depth)
        elif isinstance(value, dict) and depth <= _DEEPEST and _is_group(value, depth):
            self._group(value, at, category, depth)
        else:
            self._wordless.append(line)
            self._reading.omit(line, self._text[at : self._decode(at)[1]], "invalid")

    def _group(self, members: dict[str, Any], at: int, category: str | None, depth: int) -> None:
        """Reads lists under their categories, or a list of words beside what describes it."""
        is_wrapper = _is_wrapper(members)
        labels = [key for key in members if isinstance(members[key], str) and _names_group(key)]
        label = labels[0] if labels and is_wrapper and depth else None
        category = members[label] if label else category
        children = self._children(at)
        for (key, _), (value, start) in zip(children, children, strict=True):
            inner = category if key.lower() in WRAPPERS else key
            if isinstance(value, list) and not (is_wrapper and depth and key.lower() not in WRAPPERS):
                self._array(start, inner, depth)
            elif isinstance(value, dict) and not (is_wrapper and key.lower() not in WRAPPERS):
                self._value(value, start, inner, depth + 1)
            elif key != label:
                self._maker.ignore(self._line_at(start), key)

    def _rule(self, members: dict[str, Any], line: int, category: str | None) -> None:
        keys = list(members)
        names = {field: keys[index] for field, index in find_fields(keys, self._reading.file, line).items()}
        for key in keys:
            if key not in names.values():
                self._maker.ignore(line, key)
        given = {field: members[key] for field, key in names.items() if not _is_unset(field, members[key])}
        values = {"category": category, **given}
        if names["word"] == "match" and isinstance(
            given.get("word"), str
        ):  # holds several words, as in "pear|pears"
            for word in [given["word"]] if is_regex(given["word"]) else given["word"].split("|"):
                self._maker.add(line, values | {"word": cleaned(word)}, names, as_written=False)
        else:
            self._maker.add(line, values, names, as_written=True)

    def _children(self, at: int) -> Iterator[tuple[Any, int]]:
        """The values (and keys) in the valid array or object that starts here, each with its start."""
        at = self._skip(_BETWEEN, at + 1)
        while self._text[at] not in "]}":
            value, end = self._decode(at)
            yield value, at
            at = self._skip(_BETWEEN, end)

    def _decode(self, at: int) -> tuple[Any, int]:
        try:
            return _DECODER.raw_decode(self._text, at)
        except json.JSONDecodeError as error:
            line = error.lineno
            fault = Fault(f"{error.msg}, column {error.colno}", cause="json-syntax", column=error.colno)
        except RecursionError:
            line, fault = self._line_at(at), Fault("nested too deeply", cause="json-too-deep")
        except ValueError as error:
            line, fault = self._line_at(at), Fault(str(error), cause="json-key-twice")
        raise self._reading.error(line, f"not valid JSON ({fault}); correct it", **fault.parameters)

    def _skip(self, pattern: re.Pattern[str], at: int) -> int:
        skipped = pattern.match(self._text, at)
        return skipped.end() if skipped else at

    def _line_at(self, at: int) -> int:
        self._line += self._text.count("\n", self._counted, at)
        self._counted = at
        return self._line


def _is_unset(field: str, setting: object) -> bool:
    """A table that was exported as JSON has "" for its empty cells."""
    return setting is None or (setting == "" and field not in ("word", "category", "replacement"))


def _is_wrapper(members: dict[str, Any]) -> bool:
    return any(key.lower() in WRAPPERS and isinstance(value, list) for key, value in members.items())


def _is_rule(members: dict[str, Any]) -> bool:
    """Whether an object is one rule, and not a group of lists or a map of words."""
    if _is_wrapper(members) or (len(members) > _MOST_FIELDS and is_keyed_by_word(list(members.values()))):
        return False
    return any(field_named(key) == "word" and isinstance(value, str) for key, value in members.items())


def _may_be_words(members: dict[str, Any], depth: int) -> bool:
    """A small object inside another, such as {"id": 1, "level": 2}, is rather a rule that lacks its word."""
    return len(members) > (_MOST_FIELDS if depth else 1) and not _is_wrapper(members)


def _is_group(members: dict[str, Any], depth: int) -> bool:
    if _is_wrapper(members):
        return True
    nested = [isinstance(value, list | dict) for value in members.values()]
    # A rule that lacks its word may have a list too, of tags or aliases.
    if any(field_named(key) in (*ITEM_FIELDS, "category") for key in members) and not all(nested):
        return False
    return all(nested) or (not depth and any(nested))


def _names_group(key: str) -> bool:
    return field_named(key) == "category" or key in ("name", "名称")
