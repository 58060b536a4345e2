"""Makes rules of named values, the rows of a table or the objects of JSON, and names the columns that it ignores."""

from collections.abc import Mapping
from typing import Any

from ..errors import ListError, parameters_of
from .entries import Reading
from .fields import may_head_grades, parse_action, parse_setting

# The fields that a file of allowed phrases may have. A category only sorts them.
_OF_PHRASES = ("word", "category", "enabled", "status", "regex")


class RuleMaker:
    """Takes the records of one file or sheet in turn. `finish` raises what only all of them can show."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._ignored: set[str] = set()
        self._has_tags = False
        self._has_actions = False
        self._numbered_status: str | None = None
        self._unknown_action: ListError | None = None

    def ignore(self, line: int, column: str) -> None:
        if column not in self._ignored:
            self._ignored.add(column)
            self._reading.omit(line, column, "ignored-column")

    def add(
        self, line: int, values: Mapping[str, Any], names: Mapping[str, str], *, as_written: bool
    ) -> None:
        """Adds the rule of these values, unless it is switched off. `names` has the file's name for each field."""
        settings = {}
        for field, value in values.items():
            try:
                if self._is_used(field, value, names.get(field, field), line):
                    settings[field] = parse_setting(field, value)
                elif field in names:
                    self.ignore(line, names[field])
            except ValueError as error:
                raise self._reading.error(line, str(error), **parameters_of(error)) from None
        if not all([settings.pop("enabled", True), settings.pop("status", True)]):
            self._reading.disabled.append(line)
            return
        word = settings.pop("word", None)
        if not isinstance(word, str):
            self._reading.omit(line, ",".join(map(str, values.values())), "empty")
        elif settings.pop("regex", False):
            self._reading.omit(line, word, "regex")
        elif as_written or (word := self._reading.meant(line, word)):
            if isinstance(tags := settings.get("category"), list):
                settings["category"] = self._first_tag(tags, word, line)
            self._reading.add(line, word, **settings)

    def finish(self) -> None:
        if self._unknown_action and self._has_actions:
            raise self._unknown_action

    def _is_used(self, field: str, value: object, name: str, line: int) -> bool:
        if self._reading.of_phrases:
            if field not in _OF_PHRASES:
                return False
        elif field == "action" and may_head_grades(name):
            return self._is_action(str(value), line)
        if field == "status" and str(value).isdigit():
            # A number could mean on or off, but one that every rule has tells none apart.
            self._numbered_status = self._numbered_status or str(value)
            return value != self._numbered_status
        return True

    def _is_action(self, grade: str, line: int) -> bool:
        """Among actions, any other word is a misspelt one. Without them, it is a grade such as "mild"."""
        if parse_action(grade):
            self._has_actions = True
            return True
        if not (self._unknown_action or grade.replace(".", "").isdigit()):
            try:
                parse_setting("action", grade)
            except ValueError as error:
                self._unknown_action = self._reading.error(line, str(error), **parameters_of(error))
        return False

    def _first_tag(self, tags: list[Any], word: str, line: int) -> Any:
        if len(tags) > 1 and not self._has_tags:
            self._has_tags = True
            self._reading.omit(line, word, "ignored-tags")
        return tags[0] if tags else None
