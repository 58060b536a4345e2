"""Writes rules as CSV or JSON Lines, so that every field reads back as it was."""

import csv
import io
import json
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ..errors import ListError
from ..rules import Rule, as_rules
from ..textio.atomic import atomic_write
from .cells import escape, join_items
from .files import file_name

_COLUMNS = (
    "word",
    "action",
    "category",
    "replacement",
    "profile",
    "whole_word",
    "aliases",
    "requires",
    "unless",
    "within",
    "inside_words",
    "mild",
    "cues",
)


def write_rules(rules: Iterable[Rule | str], path: str | os.PathLike[str]) -> None:
    """Writes a list that `read_rules` reads back with every field as it was.

    Args:
        rules: Rules and words, as for `Sieve`.
        path: Where to write. Its suffix, `.csv` or `.jsonl`, chooses the format. If writing fails, any earlier
            file stays as it was.

    >>> write_rules(["笨蛋", Rule("赌博", action="block")], "words.jsonl")
    >>> print(Path("words.jsonl").read_text("utf-8"))
    {"word": "笨蛋"}
    {"word": "赌博", "action": "block"}
    """
    name = file_name(path)
    data = encoder_for(name)(rules)
    try:
        with atomic_write(name) as file:
            file.write(data)
    except OSError as error:
        raise ListError(f"{name}: {error.strerror}; give a path that can be written") from error
    except ValueError as error:
        raise ListError(f"{name!r}: {error}; give a path that can be written") from error


def encoder_for(name: str) -> Callable[[Iterable[Rule | str]], bytes]:
    encode = {".csv": to_csv, ".jsonl": to_jsonl}.get(Path(name).suffix.lower())
    if encode is None:
        raise ListError(f"{name}: cannot write this form; end the name in .csv or .jsonl")
    return encode


def to_csv(rules: Iterable[Rule | str]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    writer.writerows([_cell(getattr(rule, column)) for column in _COLUMNS] for rule in _checked(rules))
    # Without a BOM, Excel takes the file for the system's code page.
    return text.getvalue().encode("utf-8-sig")


def to_jsonl(rules: Iterable[Rule | str]) -> bytes:
    text = "".join(json.dumps(rule.to_dict(), ensure_ascii=False) + "\n" for rule in _checked(rules))
    # This gives a lone surrogate its JSON escape.
    return text.encode(errors="backslashreplace")


def _checked(rules: Iterable[Rule | str]) -> Iterator[Rule]:
    return (rule if isinstance(rule, Rule) else Rule(rule) for rule in as_rules(rules))


def _cell(value: str | int | tuple[str, ...] | None) -> str:
    if value is None:
        return ""
    if isinstance(value, tuple):
        return join_items(value)
    return escape(value) if isinstance(value, str) else str(value).lower()
