"""`hansieve suggest`: from labelled examples and some traffic, write a list of the words that the lists lack."""

import click

from .. import Sieve
from ..lists import write_rules
from ..lists.writing import encoder_for
from .destinations import check_output_file
from .examples import example_inputs, read_examples, warn_if_none_is_ok
from .inputs import STDIN, Inputs
from .options import (
    column_option,
    encoding_option,
    files_argument,
    format_option,
    output_option,
    sieve_options,
)
from .progress import Progress
from .status import Status
from .traffic import add_traffic


@click.command()
@files_argument
@click.option(
    "--examples",
    multiple=True,
    required=True,
    type=click.Path(readable=False),
    metavar="FILE",
    help="A table with the columns text and label, where the label ok means innocent; repeatable.",
)
@output_option("Where to write the new words, as .csv or .jsonl.")
@click.option(
    "--top",
    type=click.IntRange(min=0),
    metavar="N",
    help="The most words to write.  [default: all that the evidence bears out]",
)
@sieve_options
@column_option
@encoding_option
@format_option
@click.option("-q", "--quiet", is_flag=True, help="Show no progress bar.")
def suggest(
    sieve: Sieve,
    files: tuple[str, ...],
    examples: tuple[str, ...],
    output: str,
    top: int | None,
    columns: tuple[str, ...],
    encoding: str | None,
    output_format: str,
    quiet: bool,
) -> Status:
    """Find the words that the lists lack in labelled examples, and write them as a list.

    Each FILE holds ordinary messages of your own, one a line; - is standard input. They are optional, and help to
    tell harmful words from everyday ones.
    """
    # Late, so that the other commands start sooner.
    from ..curation.suggest.suggester import Suggester
    from .suggest_report import print_suggestions, write_suggestions

    if STDIN in files and STDIN in examples:
        raise click.UsageError("Standard input can hold the examples or the traffic, but not both.")
    traffic = Inputs(files, columns=columns, encoding=encoding, quiet=quiet) if files else None
    labelled = example_inputs(examples, encoding)
    encoder_for(output)
    check_output_file(output, "-o", [*labelled.files, *(traffic.files if traffic else ())])
    pairs = read_examples(labelled)
    warn_if_none_is_ok(pairs)
    suggester = Suggester(pairs, sieve, top=top)
    if traffic:
        add_traffic(suggester, traffic, has_columns=bool(columns))
    with Progress(is_wanted=not quiet).step("Choosing and measuring"):
        suggestions = suggester.finish()
        write_rules(suggestions, output)
    if output_format == "jsonl":
        write_suggestions(suggestions)
    else:
        print_suggestions(suggestions, output)
    return Status.ERROR if traffic and traffic.failed else Status.CLEAN
