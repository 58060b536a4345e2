"""Reads lists in JSON and JSON Lines: strings or objects, alone, in arrays, or grouped by category."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..errors import ListError
from .cells import PADDING, REGEX
from .entries import Listed, check_count, listed
from .fields import field_named, find_fields, listed_from_fields

JSON_START = re.compile(r'\s*(?:\[\s*(?:["{]|\]\s*$)|\{\s*(?:"|\}\s*$))')

_SPACE = re.compile(r"\s*")
_BETWEEN = re.compile(r"[\s,:]*")
# Keys that only wrap a list, as in {"words": [...]}. Any other key of a list is its category.
_WRAPPERS = {"words", "keywords", "rules", "entries", "items", "list", "data", "敏感词", "关键词", "词库"}


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise ValueError("an object has a key twice")
    return members


# Numbers stay as they were written: 250 and 6.40 are entries.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, object_pairs_hook=_unique)


def parse_json(text: str, name: str) -> list[Listed]:
    # An object is one entry, however many commas it holds.
    check_count(text.count(",") - text.count('":') + text.count("{"), name)
    return list(_JsonList(text.replace("\r\n", "\n").replace("\r", "\n"), name).entries())


class _JsonList:
    """Decodes the values one by one, to know the line on which each stands."""

    def __init__(self, text: str, name: str) -> None:
        self._text = text
        self._name = name
        self._counted = 0
        self._line = 1

    def entries(self) -> Iterator[Listed]:
        at = self._skip(_SPACE, 0)
        while at < len(self._text):
            value, end = self._decode(at)
            if isinstance(value, dict) and not _is_rule(value):
                yield from self._groups(value, at)
            elif isinstance(value, list):
                yield from self._array(at, None)
            else:
                yield from self._entry(value, at, None)
            at = self._skip(_SPACE, end)

    def _groups(self, groups: dict[str, Any], at: int) -> Iterator[Listed]:
        is_wrapper = any(key.lower() in _WRAPPERS and isinstance(groups[key], list) for key in groups)
        for key, (value, start) in zip(groups, list(self._children(at))[1::2], strict=True):
            if isinstance(value, list):
                yield from self._array(start, None if key.lower() in _WRAPPERS else key)
            elif not is_wrapper or isinstance(value, dict):
                raise ListError(
                    f"{self._name}:{self._line_at(start)}: {key[:40]!r} is no list of entries; "
                    'write {"word": "…"} for a rule, or {"category": ["…"]} for a category'
                )

    def _array(self, at: int, category: str | None) -> Iterator[Listed]:
        for value, start in self._children(at):
            yield from self._entry(value, start, category)

    def _entry(self, value: object, at: int, category: str | None) -> list[Listed]:
        line = self._line_at(at)
        place = f"{self._name}:{line}"
        if isinstance(value, str):
            if REGEX.search(value):
                raise ListError(
                    f"{place}: {value[:40]!r} seems to be a regular expression; "
                    'list each word, with * for a gap, or write {"word": "…"} to match it as written'
                )
            word = value.strip(PADDING)
            return [listed(self._name, line, word, category=category)] if word else []
        if not isinstance(value, dict):
            raise ListError(f'{place}: not an entry; write a string, or an object with a "word"')
        values = list(value.values())
        fields = {field: values[index] for field, index in find_fields(list(value), place).items()}
        given = {field: setting for field, setting in fields.items() if not _is_unset(field, setting)}
        return listed_from_fields({"category": category, **given}, self._name, line)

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
            line, cause = error.lineno, f"{error.msg}, column {error.colno}"
        except RecursionError:
            line, cause = self._line_at(at), "nested too deeply"
        except ValueError as error:
            line, cause = self._line_at(at), str(error)
        raise ListError(f"{self._name}:{line}: not valid JSON ({cause}); correct it")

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


def _is_rule(members: dict[str, Any]) -> bool:
    """Whether an object is one rule, and not a group of lists."""
    if any(key.lower() in _WRAPPERS and isinstance(value, list) for key, value in members.items()):
        return False
    return any(field_named(key) == "word" and isinstance(value, str) for key, value in members.items())
