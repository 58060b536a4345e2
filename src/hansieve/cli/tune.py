"""`hansieve tune`: from an inherited list and some traffic, write a list that is fit to go live."""

import sys

import click

from ..curation import FALSE_ALARMS
from ..lists import write_rules
from ..lists.entries import report
from ..lists.files import load_lists
from ..lists.writing import encoder_for
from ..rules import Profile
from .destinations import check_output_file
from .examples import example_inputs, read_examples, warn_if_none_is_ok
from .inputs import Inputs
from .options import (
    column_option,
    encoding_option,
    false_alarms_option,
    files_argument,
    format_option,
    list_encoding_option,
    output_option,
    profile_option,
    strict_option,
)
from .progress import Progress
from .status import Status
from .traffic import add_traffic

_TOP_ON_A_TERMINAL = 5
_PATH = click.Path(readable=False)


@click.command()
@files_argument
@click.option(
    "-w",
    "--words",
    multiple=True,
    required=True,
    type=_PATH,
    metavar="FILE",
    help="The list to tune, or a folder of them; repeatable.",
)
@output_option("Where to write the new list, as .csv or .jsonl.")
@click.option(
    "--examples",
    multiple=True,
    type=_PATH,
    metavar="FILE",
    help="A table with the columns text and label, where the label ok means innocent; repeatable.",
)
@false_alarms_option(FALSE_ALARMS, "The share of ordinary messages that the list may be expected to flag.")
@profile_option
@list_encoding_option
@strict_option
@column_option
@encoding_option
@click.option(
    "--top",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"How many changes to show for each reason.  [default: {_TOP_ON_A_TERMINAL} on a terminal, else all]",
)
@format_option
@click.option("-q", "--quiet", is_flag=True, help="Show no progress bar.")
def tune(
    files: tuple[str, ...],
    words: tuple[str, ...],
    output: str,
    examples: tuple[str, ...],
    false_alarms: float,
    profile: Profile,
    list_encoding: str | None,
    strict: bool,
    columns: tuple[str, ...],
    encoding: str | None,
    top: int | None,
    output_format: str,
    quiet: bool,
) -> Status:
    """Make an inherited list fit to go live, and report each change.

    Each FILE holds ordinary messages of your own, one a line; - is standard input. With no FILE, only the
    dictionary is used.
    """
    # Late, so that the other commands start sooner.
    from ..curation.tune.tuner import Tuner
    from .tune_report import print_tuning, write_tuning

    traffic = Inputs(files, columns=columns, encoding=encoding, quiet=quiet) if files else None
    labelled = example_inputs(examples, encoding) if examples else None
    encoder_for(output)
    check_output_file(output, "-o", [file for each in (traffic, labelled) if each for file in each.files])
    readings = load_lists(words, encoding=list_encoding)
    report(readings, strict=strict)
    # With repeats, so that they are reported.
    rules = [each.rule for reading in readings for each in reading.listed]
    pairs = read_examples(labelled) if labelled else []
    warn_if_none_is_ok(pairs)
    progress = Progress(is_wanted=not quiet)
    with progress.step("Studying the list"):
        tuner = Tuner(rules, pairs, profile=profile, false_alarms=false_alarms)
    if traffic:
        add_traffic(tuner, traffic, has_columns=bool(columns))
    with progress.step("Choosing and measuring"):
        tuning = tuner.finish()
        write_rules(tuning, output)
    if output_format == "jsonl":
        write_tuning(tuning, top)
    else:
        print_tuning(
            tuning, len(rules), output, _TOP_ON_A_TERMINAL if top is None and sys.stdout.isatty() else top
        )
    return Status.ERROR if traffic and traffic.failed else Status.CLEAN
