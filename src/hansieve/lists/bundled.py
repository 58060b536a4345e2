"""The starter lists that ship in `starter/`."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ..errors import OptionError
from ..rules import Rule, as_list, check_type
from .files import read_phrases, read_rules

_FOLDER = Path(__file__).parent / "starter"
_CATEGORIES = ("abuse", "porn", "gambling", "fraud", "ads")


def starter_rules(categories: Iterable[str] | None = None) -> list[Rule]:
    """Return the starter rules of some categories, or of all."""
    wanted = _CATEGORIES if categories is None else list(as_list("categories", categories))
    for category in wanted:
        check_type("a category", category, str)
        if category not in _CATEGORIES:
            raise OptionError(f"unknown starter category {category!r}; use any of {', '.join(_CATEGORIES)}")
    return [rule for category in _CATEGORIES if category in wanted for rule in _rules_of(category)]


def starter_allowed() -> list[str]:
    """Return the innocent phrases that hold a starter word."""
    return read_phrases(_FOLDER / "allowed.txt")


def _rules_of(category: str) -> list[Rule]:
    """Plain words are in the text file; rules with a profile or a second word are in the table."""
    files = [_FOLDER / f"{category}.txt", _FOLDER / f"{category}.csv"]
    return [replace(rule, category=category) for file in files for rule in read_rules(file)]
