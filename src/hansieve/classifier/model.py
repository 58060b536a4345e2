"""What a classifier has learned, and the tables of its file, which `sealed.py` wraps.

    header     JSON: the categories, the threshold, the figures of cross-validation, and the starter words
    the rest   the fields of `FeatureTables`; signed numbers are stored as their unsigned bit patterns

Raise the version whenever an older reader would misread the file, and add a fixture to `tests/data/classifiers/`.
"""

from math import isfinite
from operator import lt
from typing import NamedTuple

from .. import sealed
from ..examples import OK
from ..limits import MAX_CATEGORIES
from ..rules import Rule
from .windows import FeatureTables

# Each table's type in memory. In the file it is the capital letter's.
_TYPES = {"keys": "I", "weights": "h", "masses": "B", "votes": "b", "windows": "B"}
_MOST_WINDOWS = 8


class Expectation(NamedTuple):
    """What became of one label's examples, each judged by a model that had not seen it."""

    examples: int
    flagged: int
    named: int  # how many of the flagged were given this category


class Model(NamedTuple):
    tables: FeatureTables
    words: list[Rule]
    categories: tuple[str, ...]
    threshold: float
    expected: dict[str, Expectation]

    def dumps(self) -> bytes:
        header = {
            "categories": self.categories,
            "threshold": self.threshold,
            "expected": self.expected,
            "words": [[rule.word, rule.action, rule.category, rule.profile] for rule in self.words],
        }
        tables = {name: _cast(getattr(self.tables, name), code.upper()) for name, code in _TYPES.items()}
        return sealed.CLASSIFIER.dumps({"header": sealed.text_table(sealed.as_json(header)), **tables})


def read_model(arrays: dict[str, memoryview]) -> Model:
    header = sealed.read_json(arrays["header"])
    model = Model(
        FeatureTables(**{name: _cast(arrays[name], code) for name, code in _TYPES.items()}),
        [
            Rule(word, action=action, category=category, profile=profile)
            for word, action, category, profile in header["words"]
        ],
        tuple(header["categories"]),
        header["threshold"],
        {label: Expectation(*counts) for label, counts in dict(header["expected"]).items()},
    )
    _check(model)
    return model


def _check(model: Model) -> None:
    keys, weights, masses, votes, windows = model.tables
    if not (0 < len(model.categories) <= MAX_CATEGORIES and {*map(type, model.categories)} == {str}):
        raise ValueError("the categories are no list of names")
    counts = (count for each in model.expected.values() for count in each)
    if list(model.expected) != [*model.categories, OK] or {*map(type, counts)} != {int}:
        raise ValueError("the expectations are not those of the categories")
    if not (isinstance(model.threshold, float) and isfinite(model.threshold) and model.threshold > 0):
        raise ValueError("the threshold is no positive number")
    if not len(keys) == len(weights) == len(masses) == len(votes) / len(model.categories):
        raise ValueError("the tables' sizes disagree")
    if not all(map(lt, keys, keys[1:])):
        raise ValueError("the features are out of order")
    if len(windows) % 2 or not 0 < len(windows) <= 2 * _MOST_WINDOWS:
        raise ValueError("the windows are no list of pairs")


def _cast(table: memoryview, code: str) -> memoryview:
    return table.cast("B").cast(code)  # type: ignore[call-overload, no-any-return]
