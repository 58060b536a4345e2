"""`hansieve mask`: copy files with their hits masked."""

import click

from .. import Sieve
from ..documents.formats import Per
from ..documents.messages import Markup
from .destinations import plan_targets, protect_lists, to_file, to_standard_output
from .filtering import Filter
from .inputs import STDIN, Inputs
from .options import (
    check_per,
    column_option,
    encoding_option,
    files_argument,
    format_option,
    markup_option,
    masking_options,
    per_option,
    quiet_option,
    sieve_options,
)
from .status import Status
from .summary import print_summary


@click.command()
@files_argument
@sieve_options
@column_option
@encoding_option
@markup_option
@per_option
@format_option
@masking_options
@click.option(
    "-o", "--output", metavar="PATH", help="Write to this file or, for several inputs, this folder."
)
@click.option("--in-place", is_flag=True, help="Rewrite the files themselves.")
@quiet_option
def mask(
    sieve: Sieve,
    files: tuple[str, ...],
    columns: tuple[str, ...],
    encoding: str | None,
    markup: Markup,
    per: Per,
    output_format: str,
    char: str,
    replacement: str | None,
    output: str | None,
    in_place: bool,
    quiet: bool,
) -> Status:
    """Mask the hits in files and folders.

    Each line or cell, or with --markup each page, is one message, and all but the hits stays as it was. With - or
    no FILE, reads standard input. Without -o or --in-place, writes to standard output. A classifier masks nothing:
    the summary and --format jsonl say what it flags.
    """
    check_per(per, markup, columns)
    if in_place and output is not None:
        raise click.UsageError("Give -o or --in-place, not both.")
    inputs = Inputs(files, columns=columns, encoding=encoding, markup=markup, per=per, quiet=quiet)
    as_json = output_format == "jsonl"
    filter_ = Filter(
        sieve, inputs.progress, as_json=as_json, markup=markup, char=char, replacement=replacement
    )
    if in_place or output not in (None, STDIN):
        targets = plan_targets(inputs.files, files, output)
        protect_lists(targets.values(), "--in-place" if in_place else "-o")
        inputs.files = list(targets)
        inputs.process(filter_, lambda file, source: to_file(targets[file], source.name))
    elif as_json:
        inputs.process(filter_)
    else:
        inputs.process(
            filter_, lambda file, source: to_standard_output(source, is_alone=len(inputs.files) == 1)
        )
    if not quiet:
        print_summary(filter_.totals, has_failed=inputs.failed, has_classifier=bool(sieve.classifier))
    return Status.ERROR if inputs.failed else Status.CLEAN
