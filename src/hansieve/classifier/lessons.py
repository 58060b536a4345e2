"""Makes labelled examples fit to learn from, or says what they lack."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from ..errors import ClassifierError, Fault
from ..examples import OK, examples_to_learn
from ..language.folds import fold
from ..limits import MAX_CATEGORIES, MIN_EXAMPLES

_SHOWN = 5


def distinct_examples(examples: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """Each text once, with its commonest label, in an order that does not depend on the given one.

    A repeat would be both learned and tested, and make cross-validation flatter the model.
    """
    texts: dict[str, str] = {}
    labels: defaultdict[str, list[str]] = defaultdict(list)
    for text, label in examples_to_learn(examples, ClassifierError):
        if same := fold(text).replace(" ", ""):
            texts[same] = min(texts.get(same, text), text)
            labels[same].append(label)
    distinct = [(texts[same], _agreed(labels[same])) for same in sorted(texts)]
    _check_enough(Counter(label for _, label in distinct))
    return distinct


def _agreed(labels: list[str]) -> str:
    """A text that was as often passed as removed is taken for innocent."""
    if 2 * labels.count(OK) >= len(labels):
        return OK
    return Counter(sorted(label for label in labels if label != OK)).most_common(1)[0][0]


def _check_enough(counts: Counter[str]) -> None:
    need = (
        f"at least {MIN_EXAMPLES} different innocent texts labelled {OK!r}, and {MIN_EXAMPLES} harmful ones"
    )
    names = ", ".join(repr(label[:40]) for label in sorted(counts)[:_SHOWN]) + ", …" * (len(counts) > _SHOWN)
    innocent, harmful = counts[OK], counts.total() - counts[OK]
    if len(counts) == 1:
        message = f"every example has the label {names}; training needs {need}"
        raise ClassifierError(
            Fault(message, cause="examples-one-label", label=min(counts), least=MIN_EXAMPLES)
        )
    if counts and not innocent:
        message = f"no example is labelled {OK!r}, only {names}; training needs {need}"
        raise ClassifierError(
            Fault(message, cause="examples-none-innocent", labels=sorted(counts)[:_SHOWN], least=MIN_EXAMPLES)
        )
    if min(innocent, harmful) < MIN_EXAMPLES:
        message = f"too few examples, {innocent:,} innocent and {harmful:,} harmful; training needs {need}"
        raise ClassifierError(
            Fault(message, cause="examples-too-few", innocent=innocent, harmful=harmful, least=MIN_EXAMPLES)
        )
    if len(counts) - 1 > MAX_CATEGORIES:
        message = (
            f"the examples have {len(counts):,} labels ({names}); merge them into at most {MAX_CATEGORIES} "
            f"categories and {OK!r}"
        )
        raise ClassifierError(
            Fault(message, cause="examples-too-many-labels", count=len(counts), limit=MAX_CATEGORIES)
        )
