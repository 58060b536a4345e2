"""`hansieve check`: judge one message."""

import click

from .. import Change, Match, Rule, Sieve, Verdict
from ..documents.messages import Markup
from ..textio.marking import marked_excerpt, shown_score
from ..textio.plurals import count
from .inputs import STDIN, Inputs
from .options import format_option, markup_option, masking_options, sieve_options, utf8_text
from .positions import LineIndex
from .printing import CLIPPED, write_json
from .report import first_offset, open_report
from .status import Status

_MOST_CHANGES = 12
_LONGEST_PIECE = 12


@click.command()
@click.argument("text", type=utf8_text, default=STDIN)
@sieve_options
@markup_option
@format_option
@masking_options
def check(
    sieve: Sieve, text: str, markup: Markup, output_format: str, char: str, replacement: str | None
) -> Status:
    """Judge one message.

    Prints its hits with their reasons, any classifier's score, then its action and masked text. With - or no
    TEXT, all of standard input is the message.
    """
    if text == STDIN:
        inputs = Inputs([STDIN])
        text = "".join(line.text + line.end for line in inputs).removesuffix("\n").removesuffix("\r")
        if inputs.failed:
            return Status.ERROR
    verdict = sieve.check(text, char=char, replacement=replacement, markup=markup)
    if output_format == "jsonl":
        write_json(verdict.to_dict())
    else:
        _show(text, verdict)
    return Status.FOUND if verdict.matches or (verdict.risk and verdict.risk.flagged) else Status.CLEAN


def _show(text: str, verdict: Verdict) -> None:
    report = open_report(brackets_spans=True)
    lines = LineIndex(text)
    for match in verdict.matches:
        report.hit(
            str(lines.position(match.start)), match, *lines.around(match.start, match.end), _reasons(match)
        )
    if (risk := verdict.risk) and risk.flagged:
        report.risk(str(lines.position(first_offset(risk))), risk, marked_excerpt(text, risk.spans, CLIPPED))
    elif risk:
        print(f"not flagged (score {shown_score(risk.score, risk.flagged)})")
    report.verdict(verdict)


def _reasons(match: Match) -> str:
    """Why this is a hit, such as `煞→傻 sound, "-" noise; confidence 0.92`. The result is not yet escaped."""
    changes = [_reason(change) for change in match.explain() if change.disguises]
    if len(changes) > _MOST_CHANGES:
        changes[_MOST_CHANGES:] = [f"and {len(changes) - _MOST_CHANGES} more"]
    # Only a certain hit may round to 1.
    confidence = 1 if match.confidence == 1 else min(match.confidence, 0.99)
    alone = "" if match.action is match.rule.action else f"; {_why_only_logged(match.rule)}"
    return f"{', '.join(changes) or 'as listed'}; confidence {confidence:.2f}{alone}"


def _why_only_logged(rule: Rule) -> str:
    if not rule.mild:
        support = "one of its cues"
    elif rule.cues:
        support = "another mild word, a contact detail or one of its cues"
    else:
        support = "another mild word or a contact detail"
    return f"only logged, as {rule.action} needs {support} within {count(rule.within, 'character')}"


def _reason(change: Change) -> str:
    text = change.text if len(change.text) <= _LONGEST_PIECE else change.text[:_LONGEST_PIECE] + CLIPPED
    # Hidden characters are a reason too, so they must show.
    text = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
    piece = f"{text}→{change.word}" if change.word else f'"{text}"'
    return f"{piece} {'+'.join(change.disguises)}"
