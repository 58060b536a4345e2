"""Labelled examples: pairs of a text and its label. The label `ok` means innocent, and any other harmful."""

from collections.abc import Iterable, Iterator
from unicodedata import normalize

from .errors import Error, Fault
from .limits import MAX_EXAMPLE_CHARACTERS
from .rules import as_list, check_type

OK = "ok"


def checked_examples(examples: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """The pairs, with `ok` spelled in one way."""
    for number, example in enumerate(as_list("examples", examples)):
        name = f"examples[{number}]"
        if not isinstance(example, tuple | list) or len(example) != 2:
            raise TypeError(f"{name} must be a pair of a text and a label, such as ('你好', {OK!r})")
        text, label = example
        check_type(f"the text of {name}", text, str)
        check_type(f"the label of {name}", label, str)
        is_ok = "".join(filter(str.isalnum, normalize("NFKC", label))).casefold() == OK
        yield text, OK if is_ok else label.strip()


def examples_to_learn(examples: Iterable[tuple[str, str]], error: type[Error]) -> Iterator[tuple[str, str]]:
    """The same, for a caller that makes categories of the labels and holds all the texts."""
    size = 0
    for number, (text, label) in enumerate(checked_examples(examples)):
        if not label:
            message = f"examples[{number}] has an empty label; give it {OK!r} or a category"
            raise error(Fault(message, cause="examples-empty-label", number=number + 1))
        if (size := size + len(text) + 1) > MAX_EXAMPLE_CHARACTERS:
            message = f"the examples are past the limit of {MAX_EXAMPLE_CHARACTERS:,} characters; give the newest ones"
            raise error(Fault(message, cause="examples-too-long", limit=MAX_EXAMPLE_CHARACTERS))
        yield text, label
