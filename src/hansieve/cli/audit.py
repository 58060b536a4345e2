"""`hansieve audit`: show what a list does to a body of text."""

from typing import Any

import click

from .. import Sieve
from ..curation.audit.page import render
from ..curation.audit.rule_tally import describe
from ..curation.audit.tally import Audit, VerdictChange
from ..lists import read_rules
from ..rules import PROFILES, Profile
from ..textio.atomic import atomic_write
from .destinations import check_output_file
from .inputs import STDIN, Inputs
from .options import (
    column_option,
    encoding_option,
    files_argument,
    format_option,
    sieve_of_lists,
    sieve_options,
)
from .printing import complain, write_json
from .status import Status

_DEFAULT_TOP = 20


@click.command()
@files_argument
@sieve_options
@column_option
@encoding_option
@click.option(
    "--old",
    multiple=True,
    type=click.Path(readable=False),
    metavar="FILE",
    help="An older list to compare verdicts with; repeatable.",
)
@click.option(
    "--old-profile",
    type=click.Choice(PROFILES),
    help="A profile to compare verdicts with: that of --old or, without it, of the same list.",
)
@click.option(
    "--html",
    type=click.Path(dir_okay=False, readable=False),
    metavar="REPORT",
    help="Write the report to this file, as one HTML page.",
)
@click.option(
    "--top",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"How many of the ranked rules to show.  [default: {_DEFAULT_TOP}; all in jsonl]",
)
@format_option
def audit(sieve: Sieve, **options: Any) -> Status:
    """Show what a list does to your own text.

    Ranks the rules by hits, with their contexts and suggested allowed phrases. Each line is one message. With
    - or no FILE, reads standard input. With --old or --old-profile, the exit status is 1 only if a verdict
    changes.
    """
    given = click.get_current_context().params
    if options["html"] is not None:
        check_output_file(options["html"], "--html", Inputs(given["files"]).files)
    profile = options["old_profile"] or sieve.profile
    if not options["old"]:
        return _run(sieve, sieve.copy(profile=profile) if options["old_profile"] else None, **options)
    # The old sieve differs only in lists and profile: it is a copy of a saved one, or is built with --old for -w.
    if given["saved"] is not None:
        old_sieve = sieve.copy(profile=profile)
        old_sieve.replace(rule for path in options["old"] for rule in read_rules(path))
        return _run(sieve, old_sieve, **options)
    starter = given["starter"] if given["words"] else ()  # without -w, it is the new list
    old_lists = {"words": options["old"], "starter": starter, "profile": profile}
    return _run(sieve, sieve_of_lists(given | old_lists, sieve.classifier), **options)


def _run(
    sieve: Sieve,
    old_sieve: Sieve | None,
    *,
    files: tuple[str, ...],
    columns: tuple[str, ...],
    encoding: str | None,
    old: tuple[str, ...],
    old_profile: Profile | None,
    html: str | None,
    top: int | None,
    output_format: str,
) -> Status:
    inputs, tally = Inputs(files, columns=columns, encoding=encoding), Audit(sieve, old_sieve)
    for line in inputs:
        change = tally.add(line.file, line.line, line.text) if line.text.strip() else None
        if change and output_format == "jsonl":
            _write_change(change, line.text)
    if inputs.failed and not tally.messages:
        return Status.ERROR
    if html is not None:
        sources = ["standard input" if path == STDIN else path for path in files or [STDIN]]
        page = render(tally, sources=sources, top=top or _DEFAULT_TOP, is_complete=not inputs.failed)
        try:
            with atomic_write(html) as file:
                file.write(page.encode())
        except OSError as error:
            complain(f"{html}: {error.strerror}; give --html a path that can be written")
            return Status.ERROR
    if output_format == "jsonl":
        _write_totals(tally, top)
    elif html is None:
        from .audit_report import print_audit  # rich is slow to import

        print_audit(tally, top or _DEFAULT_TOP)
    if inputs.failed:
        return Status.ERROR
    found = tally.changed if old or old_profile else tally.hits + tally.flagged
    return Status.FOUND if found else Status.CLEAN


def _write_change(change: VerdictChange, text: str) -> None:
    old, new, word, (file, line, _) = change
    write_json(
        {"type": "change", "file": file, "line": line, "text": text, "old": old, "new": new, "word": word}
    )


def _write_totals(tally: Audit, top: int | None) -> None:
    for ranked in tally.ranked()[:top]:
        write_json({"type": "rule", **ranked.to_dict(), "share": ranked.messages / tally.messages})
    unused = tally.unused()
    for rule in unused:
        write_json({"type": "unused", **describe(rule)})
    for category in tally.risks():
        write_json({"type": "flagged", **category.to_dict(), "share": category.messages / tally.messages})
    flagged = {"flagged": tally.flagged, "missed_by_rules": tally.missed_by_rules}
    write_json(
        {
            "type": "summary",
            "messages": tally.messages,
            "messages_hit": tally.messages_hit,
            "hits": tally.hits,
            "actions": tally.actions,
            "rules": len(tally.sieve),
            "unused": len(unused),
            "changed": None if tally.old is None else tally.changed,
            "profile": tally.sieve.profile,
            "old_profile": None if tally.old is None else tally.old.profile,
            **(flagged if tally.sieve.classifier else {}),
        }
    )
