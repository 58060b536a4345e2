"""Reads labelled examples: a table with the columns `text` and `label`, in any form that `scan` reads."""

from ..documents.labelled import COLUMNS, EXPECTED_TABLE, labelled_rows
from ..documents.messages import FileError
from ..examples import OK, checked_examples
from ..textio.plurals import count
from .inputs import Inputs
from .printing import complain

_SHOWN = 5


def example_inputs(paths: tuple[str, ...], encoding: str | None) -> Inputs:
    return Inputs(paths, columns=COLUMNS, encoding=encoding)


def read_examples(inputs: Inputs) -> list[tuple[str, str]]:
    """Any fault in the files stops the command, since a label that is misread would teach the opposite."""
    examples, unlabelled = [], []
    for cell, label in labelled_rows(inputs):
        if label is None:
            unlabelled.append(f"{cell.file}:{cell.line}")
        else:
            examples.append((cell.text, label))
    if inputs.failed or not examples:
        cause = "" if inputs.failed else "no row has both a text and a label; "
        raise FileError(cause + EXPECTED_TABLE)
    if unlabelled:
        complain(
            f"warning: left out {count(len(unlabelled), 'example')} with no label, first at {unlabelled[0]}"
        )
    return examples


def warn_if_none_is_ok(examples: list[tuple[str, str]]) -> None:
    labels = sorted({label for _, label in checked_examples(examples)})
    if len(labels) > 1 and OK not in labels:
        complain(f'warning: no example is labelled "{OK}", so all are harmful: {", ".join(labels[:_SHOWN])}')
