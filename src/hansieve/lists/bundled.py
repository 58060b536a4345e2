"""Loads the starter lists that ship in `starter/`."""

from collections.abc import Iterable
from pathlib import Path

from ..errors import OptionError
from ..rules import Rule, as_list, check_type
from .files import read_phrases, read_rules

_FOLDER = Path(__file__).parent / "starter"
_DEFAULT_CATEGORIES = ("abuse", "porn", "gambling", "fraud", "ads")
# The words of `adlaw` are faults only in an advertisement, so it must be asked for.
_CATEGORIES = (*_DEFAULT_CATEGORIES, "adlaw")


def starter_rules(categories: Iterable[str] | None = None) -> list[Rule]:
    """The rules of the starter lists, each with its category.

    Args:
        categories: Any of `abuse`, `porn`, `gambling`, `fraud`, `ads` and `adlaw`; by default all but `adlaw`.

    >>> rules = starter_rules(["gambling"])
    >>> Sieve(rules).first("网上赌场").category
    'gambling'
    """
    return [rule for file in starter_files(categories) for rule in _read_category(file)]


def _read_category(file: Path) -> list[Rule]:
    rules, category = read_rules(file), file.stem
    for rule in rules:
        # Nobody else holds these rules yet, and `replace` would check all their fields again.
        object.__setattr__(rule, "category", category)
    return rules


def starter_allowed() -> list[str]:
    """The innocent phrases that hold a starter word. They go with `starter_rules`, as `allow`.

    >>> "三黄片" in starter_allowed()
    True
    """
    return read_phrases(_FOLDER / "allowed.txt")


def starter_files(categories: Iterable[str] | None = None) -> list[Path]:
    """Two for each category that `starter_rules` would pick: a plain list, and a table of rules with more fields."""
    wanted = _DEFAULT_CATEGORIES if categories is None else list(as_list("categories", categories))
    for category in wanted:
        check_type("a category", category, str)
        if category not in _CATEGORIES:
            raise OptionError(f"unknown starter category {category!r}; use any of {', '.join(_CATEGORIES)}")
    names = [category for category in _CATEGORIES if category in wanted]
    return [_FOLDER / f"{name}{suffix}" for name in names for suffix in (".txt", ".csv")]
