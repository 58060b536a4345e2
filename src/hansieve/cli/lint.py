"""`hansieve lint`: find the faults of word lists."""

import sys
from collections import Counter
from collections.abc import Sequence

import click

from ..curation.lint import Finding
from ..curation.lint import lint as find_faults
from ..limits import MAX_LIST_BYTES
from ..lists import read_phrases, starter_allowed
from ..lists.bundled import starter_files
from ..lists.files import Listed, parse_listed, read_listed
from ..rules import Profile
from ..textio.escaping import escape_controls
from ..textio.plurals import count
from .inputs import STDIN
from .options import (
    allow_option,
    files_argument,
    format_option,
    list_encoding_option,
    profile_option,
    words_option,
)
from .printing import write_json
from .status import Status

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}


@click.command()
@files_argument
@words_option
@list_encoding_option
@allow_option
@profile_option
@format_option
def lint(
    files: tuple[str, ...],
    words: tuple[str, ...],
    allow: tuple[str, ...],
    profile: Profile,
    list_encoding: str | None,
    output_format: str,
) -> Status:
    """Find the faults of word lists.

    Reports entries that are repeated, needless, garbled, unable to hit, or likely to hit innocent text. The
    lists, given as FILE or with -w, are checked together. - is standard input.
    """
    phrases = [phrase for path in allow for phrase in read_phrases(path, encoding=list_encoding)]
    paths = [*files, *words]
    if not paths:
        paths = sorted(map(str, starter_files()))
        phrases += starter_allowed()
        list_encoding = None
    listed = [each for path in dict.fromkeys(paths) for each in _read(path, list_encoding)]
    findings = find_faults(listed, profile=profile, allow=phrases)
    if output_format == "jsonl":
        for finding in findings:
            write_json(finding.to_dict())
    elif sys.stdout.isatty():
        _show(findings, len(listed))
    else:
        for finding in findings:
            place = f"{finding.file}:{finding.line}"
            print(
                escape_controls(
                    f"{place}: {finding.severity} {finding.code}: {finding.message}; {finding.suggestion}"
                )
            )
    return Status.FOUND if findings else Status.CLEAN


def _read(path: str, encoding: str | None) -> list[Listed]:
    if path != STDIN:
        return read_listed(path, encoding=encoding)
    with open(0, "rb", closefd=False) as file:
        return parse_listed(file.read(MAX_LIST_BYTES + 1), "<stdin>", encoding=encoding)


def _show(findings: Sequence[Finding], rules: int) -> None:
    # rich is slow to import
    from rich.console import Console
    from rich.text import Text

    console = Console(soft_wrap=True)
    for finding in findings:
        console.print(
            Text.assemble(
                (escape_controls(f"{finding.file}:{finding.line}: "), "bold"),
                (finding.severity, f"bold {_COLOURS[finding.severity]}"),
                (f" {finding.code}\n  | ", "dim"),
                escape_controls(finding.message),
                ("\n  = ", "dim"),
                (escape_controls(finding.suggestion), "green"),
                "\n",
            )
        )
    counts = Counter[str](finding.severity for finding in findings)
    totals = ", ".join(count(counts[severity], severity) for severity in _COLOURS if counts[severity])
    console.print(Text(f"{totals or 'No findings'} in {count(rules, 'rule')}.", "bold"))
