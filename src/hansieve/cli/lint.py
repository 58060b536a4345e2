"""`hansieve lint`: find the faults of word lists."""

import sys

import click

from ..curation.lint import lint as find_faults
from ..curation.lint.findings import SEVERITIES, WORDINGS, Severity
from ..limits import MAX_LIST_BYTES
from ..lists import starter_allowed
from ..lists.bundled import starter_files
from ..lists.entries import Reading
from ..lists.files import load_lists, parse_list, phrases_of
from ..rules import Profile
from ..textio.escaping import escape_controls
from .inputs import STDIN
from .options import (
    allow_option,
    files_argument,
    format_option,
    list_encoding_option,
    profile_option,
    starter_option,
    words_option,
)
from .printing import complain, write_json
from .status import Status

_MOST_LISTED = 50  # more findings than this are hard to read one by one


@click.command()
@files_argument
@words_option
@starter_option
@list_encoding_option
@allow_option
@profile_option
@click.option(
    "--severity",
    type=click.Choice(SEVERITIES),
    default="note",
    show_default=True,
    help="Report only findings that are at least this grave.",
)
@click.option(
    "--code",
    "codes",
    multiple=True,
    type=click.Choice(sorted(WORDINGS)),
    metavar="CODE",
    help="Report only findings with this code, such as duplicate; repeatable.",
)
@click.option(
    "--summary/--no-summary",
    default=None,
    help="Count the findings by code, with a few examples.  "
    f"[default: on a terminal, for more than {_MOST_LISTED} findings and no --code]",
)
@format_option
def lint(
    files: tuple[str, ...],
    words: tuple[str, ...],
    starter: tuple[str, ...],
    allow: tuple[str, ...],
    profile: Profile,
    list_encoding: str | None,
    severity: Severity,
    codes: tuple[str, ...],
    summary: bool | None,
    output_format: str,
) -> Status:
    """Find the faults of word lists.

    Reports entries that are repeated, needless, garbled, unable to hit, or likely to hit innocent text. The
    lists, given as FILE, with -w or with --starter, are checked together. - is standard input.
    """
    if summary and output_format == "jsonl":
        raise click.UsageError("Give --summary or --format jsonl, not both.")
    allowed = load_lists(allow, encoding=list_encoding, of_phrases=True)
    phrases = phrases_of(allowed)
    paths = [*files, *words]
    readings = []
    if starter or not paths:
        # These come first, so that it is the user's entry that is said to repeat another.
        readings += load_lists(starter_files(starter or None))
        phrases += starter_allowed()
    readings += (each for path in dict.fromkeys(paths) for each in _read(path, list_encoding))
    listed = [each for reading in readings for each in reading.listed]
    omissions = [each for reading in (*readings, *allowed) for each in reading.omissions]
    found = find_faults(listed, profile=profile, allow=phrases, omissions=omissions)
    severities = SEVERITIES[: SEVERITIES.index(severity) + 1]
    findings = [each for each in found if each.severity in severities and each.code in (codes or WORDINGS)]
    are_too_many = summary is None and not codes and len(findings) > _MOST_LISTED
    if output_format == "jsonl":
        for finding in findings:
            write_json(finding.to_dict())
    elif summary or sys.stdout.isatty():
        from .lint_report import print_findings  # rich is slow to import

        print_findings(
            findings, len(listed), hidden=len(found) - len(findings), by_code=summary or are_too_many
        )
    else:
        for finding in findings:
            place = f"{finding.file}:{finding.line}"
            print(
                escape_controls(
                    f"{place}: {finding.severity} {finding.code}: {finding.message}; {finding.suggestion}"
                )
            )
        if are_too_many:
            sys.stdout.flush()
            complain(
                f"{len(findings):,} findings; --summary counts them by code, and --severity filters them"
            )
    return Status.FOUND if findings else Status.CLEAN


def _read(path: str, encoding: str | None) -> list[Reading]:
    if path != STDIN:
        return load_lists([path], encoding=encoding)
    with open(0, "rb", closefd=False) as file:
        return [parse_list(file.read(MAX_LIST_BYTES + 1), "<stdin>", encoding=encoding)]
