"""`hansieve scan`: list the hits in files."""

import click

from .. import Sieve
from ..documents.formats import Per
from ..documents.messages import Markup
from .filtering import Filter
from .inputs import Inputs
from .options import (
    check_per,
    column_option,
    encoding_option,
    files_argument,
    format_option,
    markup_option,
    per_option,
    quiet_option,
    sieve_options,
)
from .report import open_report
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
@quiet_option
def scan(
    sieve: Sieve,
    files: tuple[str, ...],
    columns: tuple[str, ...],
    encoding: str | None,
    markup: Markup,
    per: Per,
    output_format: str,
    quiet: bool,
) -> Status:
    """List the hits in files and folders, and the messages that a classifier flags.

    Each line or cell, or with --markup each page, is one message. With - or no FILE, reads standard input.
    """
    check_per(per, markup, columns)
    inputs = Inputs(files, columns=columns, encoding=encoding, markup=markup, per=per, quiet=quiet)
    as_json = output_format == "jsonl"
    report = None if as_json else open_report()
    filter_ = Filter(sieve, inputs.progress, as_json=as_json, markup=markup, report=report)
    inputs.process(filter_)
    if not quiet:
        print_summary(filter_.totals, has_failed=inputs.failed, has_classifier=bool(sieve.classifier))
    if inputs.failed:
        return Status.ERROR
    return Status.FOUND if filter_.totals.hits or filter_.totals.flagged else Status.CLEAN
