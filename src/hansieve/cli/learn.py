"""`hansieve learn`: from labelled examples to a classifier's file."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import click

from .. import Classifier
from ..classifier.public import FALSE_ALARMS
from ..examples import OK
from ..textio.escaping import escape_controls
from ..textio.plurals import count, percent
from .destinations import check_output_file
from .examples import example_inputs, read_examples
from .options import encoding_option, false_alarms_option, files_argument, format_option, output_option
from .printing import complain, write_json
from .progress import Progress
from .status import Status

if TYPE_CHECKING:
    from ..classifier.model import Expectation

_ENOUGH_ALARMS = 5  # among the innocent examples, to place a threshold by


@click.command()
@files_argument
@output_option("Where to save the classifier.")
@false_alarms_option(FALSE_ALARMS, "The share of innocent messages that may be flagged.")
@encoding_option
@format_option
@click.option("-q", "--quiet", is_flag=True, help="Show no progress bar.")
def learn(
    files: tuple[str, ...],
    output: str,
    false_alarms: float,
    encoding: str | None,
    output_format: str,
    quiet: bool,
) -> Status:
    """Train a classifier on labelled examples, and say what to expect of it.

    Each FILE is a table with the columns text and label. The label ok means innocent, and any other is a
    category of harm. Use the result with --classifier FILE, or with Classifier.load.
    """
    inputs = example_inputs(files, encoding)
    check_output_file(output, "-o", inputs.files)
    examples = read_examples(inputs)
    try:
        with Progress(is_wanted=not quiet).step("Training"):
            classifier = Classifier.train(examples, false_alarms)
    except ImportError as error:
        complain(str(error))
        return Status.ERROR
    classifier.save(output)
    if output_format == "jsonl":
        for label, expected in classifier.expected.items():
            write_json({"label": label, **expected._asdict()})
    else:
        for line in _report(classifier.expected, len(examples), false_alarms, output):
            print(escape_controls(line))
    return Status.CLEAN


def _report(
    expected: Mapping[str, "Expectation"], given: int, false_alarms: float, output: str
) -> Iterator[str]:
    rows = {label: each for label, each in expected.items() if label != OK}
    harmful = [sum(column) for column in zip(*rows.values(), strict=True)]
    innocent = expected[OK]
    learned = harmful[0] + innocent.examples
    left_out = f" ({given - learned:,} more were repeats or blank)" if given > learned else ""
    yield f"Learned from {count(learned, 'example')}{left_out}, and wrote {output}."
    yield "On examples that it had not seen, in cross-validation:"
    yield ""
    yield f"{'examples':>10}{'flagged':>10}{'right category':>16}  label"
    for label, (examples, flagged, named) in [*rows.items(), *[("(all harmful)", harmful)] * (len(rows) > 1)]:
        yield _row(label, examples, flagged, percent(named, flagged) if flagged else "")
    yield _row(OK, innocent.examples, innocent.flagged, "")
    yield ""
    yield "These figures are an upper bound: new messages differ more from the examples than those do from each other."
    if 0 < false_alarms * innocent.examples < _ENOUGH_ALARMS:
        needed = round(_ENOUGH_ALARMS / false_alarms)
        yield f"To hold false alarms at {false_alarms:.2%}, give at least {needed:,} {OK} examples."


def _row(label: str, examples: int, flagged: int, named: str) -> str:
    """The label comes last, since its width on a terminal is not its length."""
    return f"{examples:>10,}{percent(flagged, examples):>10}{named:>16}  {label}"
