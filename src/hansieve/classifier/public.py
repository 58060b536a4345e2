"""`Classifier`. It checks arguments, and hands the work to the other modules here, which load only when needed."""

import os
from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Self

from ..results import Risk
from ..rules import check_type, checked_share

if TYPE_CHECKING:
    from .assessing import Assessment
    from .model import Expectation, Model

FALSE_ALARMS = 0.01


class Classifier:
    """Judges a whole message by what it learned from labelled examples. It is immutable, and threads may share it.

    `train` and `load` make one. Give it to a `Sieve`, or call `assess`.

    >>> risk = house_classifier.assess("今晚来金鲤汇押两把")
    >>> risk.flagged, risk.category
    (True, 'gambling')
    """

    __slots__ = ("_assessor", "_model")

    def __init__(self) -> None:
        raise TypeError("make a classifier with Classifier.train or Classifier.load")

    @classmethod
    def train(cls, examples: Iterable[tuple[str, str]], false_alarms: float = FALSE_ALARMS) -> Self:
        """Learns from examples. It needs the `learn` extra. The same examples, in any order, give the same result.

        Args:
            examples: Pairs of a text and a label. The label `ok` means innocent, and any other is a category of harm.
            false_alarms: The share of innocent messages, of the examples' kind, that may be flagged.

        >>> classifier = Classifier.train(labelled_examples, false_alarms=0.02)
        >>> classifier.categories
        ('abuse', 'ads', 'gambling')
        """
        from .training import train

        return cls._of(train(examples, checked_share("false_alarms", false_alarms)))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """A saved classifier. Loading runs no code from the file, and needs no other package.

        Args:
            path: A file that `save` or `hansieve learn` wrote, in this version or an earlier one.

        >>> house_classifier.save("house.classifier")
        >>> Classifier.load("house.classifier").categories
        ('abuse', 'ads', 'gambling')
        """
        from ..sealed import CLASSIFIER
        from .model import read_model

        return cls._of(CLASSIFIER.load(path, read_model))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes it to one file, which holds no example's text.

        Args:
            path: Where to write. If that fails, any earlier file stays as it was.

        >>> house_classifier.save("house.classifier")
        >>> Path("house.classifier").exists()
        True
        """
        from ..sealed import CLASSIFIER

        CLASSIFIER.save(self._model.dumps(), path)

    def assess(self, text: str) -> Risk:
        """How much the text is like the harmful examples.

        Args:
            text: Any string.

        >>> risk = house_classifier.assess("这关怎么过？")
        >>> risk.flagged, risk.category, risk.spans
        (False, None, ())
        """
        if not isinstance(text, str):
            check_type("text", text, str)
        return self._assessor.assess(text)

    @property
    def categories(self) -> tuple[str, ...]:
        """The labels of the harmful examples."""
        return self._model.categories

    @property
    def expected(self) -> "Mapping[str, Expectation]":
        """For each label, how many `examples` it had, and in cross-validation were `flagged` and rightly `named`."""
        return MappingProxyType(self._model.expected)

    def __repr__(self) -> str:
        examples = sum(each.examples for each in self._model.expected.values())
        return f"<Classifier of {', '.join(map(repr, self.categories))}, from {examples:,} examples>"

    def __getstate__(self) -> bytes:
        return self._model.dumps()

    def __setstate__(self, state: bytes) -> None:
        from ..sealed import CLASSIFIER
        from .model import read_model

        self._start(CLASSIFIER.loads(state, "the classifier in it", read_model))

    @classmethod
    def _of(cls, model: "Model") -> Self:
        classifier = cls.__new__(cls)
        classifier._start(model)
        return classifier

    def _start(self, model: "Model") -> None:
        from .assessing import Assessor

        self._model = model
        self._assessor = Assessor(model)

    def _assessment(self) -> "Assessment":
        from .assessing import Assessment

        return Assessment(self._assessor)
