"""Labelled examples: pairs of a text and its label. The label `ok` means innocent, and any other harmful."""

from collections.abc import Iterable, Iterator
from unicodedata import normalize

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
