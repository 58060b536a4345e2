"""What every reader of a list fills in: rules and omissions, each with the file and line that messages name."""

import warnings
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import compress, repeat
from typing import Any, NamedTuple

from ..errors import Fault, ListError, ListWarning, Omission, RuleError, parameters_of
from ..language.folds import is_blank
from ..limits import MAX_ENTRY_LENGTH, MAX_LIST_ENTRIES
from ..rules import DEFAULT_SETTINGS, Rule, check_type
from .omissions import message, omission, refusal
from .syntax import is_regex, with_gaps


class Listed(NamedTuple):
    rule: Rule
    file: str
    line: int


@dataclass(frozen=True)
class Reading:
    """What one file has given so far. A file of allowed phrases gives bare rules, whose words are the phrases."""

    file: str
    of_phrases: bool = False
    listed: list[Listed] = field(default_factory=list)
    omissions: list[Omission] = field(default_factory=list)
    disabled: list[int] = field(default_factory=list)  # lines that the file switches off, which is no fault

    def error(self, line: int, message: str, /, **parameters: Any) -> ListError:
        """For a fault in the file's structure. The message is "fault; remedy", and `parameters` are a `Fault`'s."""
        return ListError(Fault(message, **parameters).at(self.file, line))

    def omit(self, line: int, text: str, cause: str, reason: str | None = None) -> None:
        self.omissions.append(omission(self.file, line, text, cause, reason))

    def meant(self, line: int, text: str) -> str | None:
        """The word that an entry's text stands for. One that stands for none is left out."""
        if len(text) > MAX_ENTRY_LENGTH:
            self.omit(line, text, "too-long")
            return None
        if text.isalnum() and not is_blank(text):  # most are
            return text
        word = text if self.of_phrases else with_gaps(text)  # a phrase has no gaps
        if is_regex(word) or is_blank(word):
            self.omit(line, text, "empty" if is_blank(word) else "regex")
            return None
        return word

    def add(self, line: int, word: str, **settings: Any) -> None:
        """Adds the rule for a word that is matched as written, or leaves it out if `Rule` refuses it."""
        try:
            self.listed.append(Listed(Rule(word, **settings), self.file, line))
        except (RuleError, TypeError) as error:
            if len(word) > MAX_ENTRY_LENGTH or is_blank(word):
                self.omit(line, word, "too-long" if len(word) > MAX_ENTRY_LENGTH else "empty")
            else:
                self.omit(line, word, "invalid", Fault(str(error).partition("; ")[0], **parameters_of(error)))

    def add_many(self, lines: Sequence[int], texts: Sequence[str], **settings: Sequence[Any]) -> None:
        """`meant` and `add` for many entries, with a valid value of each setting for each.

        It fills the rules' slots directly, since checking each default would slow a long list.
        """
        words = list(map(self.meant, lines, texts))
        rules = list(map(object.__new__, repeat(Rule, len(words))))
        given = {"word": words, **settings}
        for name in Rule.__slots__:
            values = given[name] if name in given else repeat(getattr(DEFAULT_SETTINGS, name))
            deque(map(getattr(Rule, name).__set__, rules, values), maxlen=0)
        self.listed.extend(compress(map(Listed, rules, repeat(self.file), lines), words))


def report(readings: Iterable[Reading], *, strict: bool) -> None:
    """Gives one warning for each file, which points at the caller's caller; or one error for all the files."""
    check_type("strict", strict, bool)
    by_file = [reading.omissions for reading in readings if reading.omissions]
    if strict and by_file:
        raise refusal([each for found in by_file for each in found])
    for found in by_file:
        warnings.warn(ListWarning(message(found), found), stacklevel=3)


def check_count(count: int, file: str) -> None:
    """Refuses too many entries. Call it before they are made: a short one takes a hundred times its bytes in
    memory.
    """
    if count > MAX_LIST_ENTRIES:
        message = f"more than {MAX_LIST_ENTRIES:,} lines or entries; split it into several lists"
        raise ListError(Fault(message, cause="listfile-too-many", limit=MAX_LIST_ENTRIES).at(file))
