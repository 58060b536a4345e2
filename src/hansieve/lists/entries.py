"""What every reader of a list returns: rules, each with its file and line, which errors and lint name."""

from collections import deque
from collections.abc import Sequence
from itertools import repeat
from typing import Any, NamedTuple

from ..errors import ListError, RuleError
from ..limits import MAX_LIST_ENTRIES
from ..rules import DEFAULT_SETTINGS, Action, Rule, check_entry


class Listed(NamedTuple):
    rule: Rule
    file: str
    line: int


def listed(file: str, line: int, word: str, **settings: Any) -> Listed:
    """Makes one rule. A fault in it becomes a `ListError` that names the line."""
    try:
        return Listed(Rule(word, **settings), file, line)
    except (RuleError, TypeError) as error:
        raise ListError(f"{file}:{line}: {error}") from None


def check_count(count: int, file: str) -> None:
    """Refuses too many entries. Call it before they are made: a short one takes a hundred times its bytes in
    memory.
    """
    if count > MAX_LIST_ENTRIES:
        raise ListError(
            f"{file}: more than {MAX_LIST_ENTRIES:,} lines or entries; split it into several lists"
        )


def check_entries(file: str, lines: Sequence[int], words: Sequence[str]) -> None:
    for line, word in zip(lines, words, strict=True):
        try:
            check_entry(word)
        except RuleError as error:
            raise ListError(f"{file}:{line}: {error}") from None


def listed_in_bulk(
    file: str, lines: Sequence[int], words: Sequence[str], actions: Sequence[Action]
) -> list[Listed]:
    """`listed` for many words. It fills the rules' slots directly, since checking each default would slow a long
    list.
    """
    check_entries(file, lines, words)
    rules = list(map(object.__new__, repeat(Rule, len(words))))
    given = {"word": words, "action": actions}
    for field in Rule.__slots__:
        values = given[field] if field in given else repeat(getattr(DEFAULT_SETTINGS, field))
        deque(map(getattr(Rule, field).__set__, rules, values), maxlen=0)
    return list(map(Listed, rules, repeat(file), lines))
