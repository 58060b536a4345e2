"""Fits the features' weights to examples, with linear support vector machines."""

import warnings
from collections.abc import Sequence
from typing import Any

from .windows import BASE_MASS, UNSEEN_MASS, FeatureTables

try:
    import numpy as np
    from scipy import sparse
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.svm import LinearSVC
except ImportError as error:
    raise ImportError(f"training a classifier needs `pip install 'hansieve[learn]'` ({error})") from error

INNOCENT = -1  # in the place of a category's number

# Each window's size, and what is taken off its margin: a text has many small windows, and some look bad by chance.
_WINDOWS = bytes([64, 10, 32, 24, 16, 38, 8, 56])
_MARGIN = 100  # what a machine's own margin of 1 becomes
_MOST_FEATURES = 1 << 21  # the commonest are kept
_COST = 2.0  # of a training error, against large weights
_PASSES = 10  # over the examples. More gain nothing, and a fixed number keeps the time linear
_PRESUMPTION = 0.5  # of innocence, as a share of the margin
_LEANING = 2.0  # how much faster a feature learns for each unit of its log odds


class Examples:
    """A matrix with a row for each example and a column for each feature, and each example's category."""

    def __init__(self, keys: Sequence[bytes], labels: Sequence[int], categories: int) -> None:
        self._keys, columns = np.unique(np.frombuffer(b"".join(keys), np.uint32), return_inverse=True)
        starts = np.cumsum([0, *map(len, keys)]) // 4
        self._counts = sparse.csr_matrix((np.ones(len(columns), np.float32), columns, starts))
        self._counts.sum_duplicates()
        self._labels = np.array(labels)
        self._categories = categories

    def fit(self, rows: Sequence[int]) -> FeatureTables:
        """The tables that these examples give."""
        counts, labels = self._counts[rows], self._labels[rows]
        is_harmful = labels != INNOCENT
        seen = counts.getnnz(axis=0)
        known = np.sort(np.argsort(-seen, kind="stable")[: min(np.count_nonzero(seen), _MOST_FEATURES)])
        rarity = (1 + np.log((1 + len(rows)) / (1 + seen))) / (1 + np.log(1 + len(rows)))
        masses = np.maximum(np.rint(UNSEEN_MASS * rarity**3), 1)
        norms = np.sqrt(counts @ masses + BASE_MASS)
        counts, masses = counts[:, known], masses[known]
        scales = np.sqrt(masses * (1 + _LEANING * _leaning(counts, is_harmful)))
        vectors = sparse.diags(1 / norms) @ counts @ sparse.diags(scales)
        weights = _MARGIN * scales * _harm_weights(vectors, is_harmful)
        votes = scales[:, None] * self._votes(vectors[is_harmful], labels[is_harmful])
        return FeatureTables(
            _table(self._keys[known], "I"),
            _table(np.clip(weights, -32767, 32767), "h"),
            _table(masses, "B"),
            _table(votes * 127 / (np.abs(votes).max() or 1), "b"),
            memoryview(_WINDOWS),
        )

    def _votes(self, vectors: Any, labels: Any) -> Any:
        present = np.unique(labels)
        votes = np.zeros((vectors.shape[1], self._categories))
        for category in present if len(present) > 1 else ():
            votes[:, category] = _machine(vectors, labels == category)
        return votes


def _leaning(counts: Any, is_harmful: Any) -> Any:
    """How far each feature leans to one side, as the size of its log odds. Those that lean learn faster."""
    harmful, innocent = (1 + counts[rows].getnnz(axis=0) for rows in (is_harmful, ~is_harmful))
    return np.abs(np.log(harmful / harmful.sum() * innocent.sum() / innocent))


def _harm_weights(vectors: Any, is_harmful: Any) -> Any:
    """The intercept is fixed on the innocent side, so features must show harm, even if most examples are harmful.

    A machine without an intercept learns that from rows that are divided by the margin that each must reach.
    """
    margins = np.where(is_harmful, 1 + _PRESUMPTION, 1 - _PRESUMPTION)
    return _machine(sparse.diags(1 / margins) @ vectors, is_harmful, margins**2)


def _machine(vectors: Any, answers: Any, importance: Any = None) -> Any:
    machine = LinearSVC(C=_COST, dual=True, max_iter=_PASSES, fit_intercept=False, random_state=0)
    # Weights that are nearly the best will do, since cross-validation measures them as they are.
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        return machine.fit(vectors, answers, importance).coef_[0]


def _table(numbers: Any, code: str) -> memoryview:
    return memoryview(np.rint(numbers).astype(code).tobytes()).cast(code)  # type: ignore[call-overload, no-any-return]
