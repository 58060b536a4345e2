"""Prints the findings of `hansieve lint` for people: each in turn or, as a large list has thousands, by code."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from rich.console import Console
from rich.text import Text

from ..curation.lint import Finding
from ..curation.lint.findings import SEVERITIES
from ..textio.escaping import escape_controls
from ..textio.plurals import count
from .printing import CLIPPED

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_EXAMPLES = {"error": 5, "warning": 3, "note": 2}
_LONGEST_EXAMPLE = 300

MEANINGS = {
    "left-out": "cannot be used, so it never hits",
    "ignored": "a part of the file that has no effect",
    "mojibake": "read in the wrong encoding",
    "lost-characters": "damaged by a change of encoding",
    "escaped": "written with HTML entities or escapes",
    "regex": "written as a regular expression",
    "allowed": "cleared by an allowed phrase",
    "unless-self": "ruled out by its own unless",
    "unless-required": "requires a word that its unless rules out",
    "requires-allowed": "requires an allowed phrase",
    "within-too-small": "has no room for its required words",
    "cue-allowed": "has a cue that is an allowed phrase",
    "unless-cue": "has a cue that its unless rules out",
    "cue-self": "holds its own cue",
    "overruled": "needs support, but another rule for the word does not",
    "no-effect": "only logs, with or without support; harmless",
    "invisible": "holds invisible characters",
    "edge-star": "needs a real star at its edge",
    "stray-punctuation": "needs the punctuation at its edge",
    "duplicate": "repeats another entry",
    "conflict": "repeats another entry, with other settings",
    "everyday-word": "common in innocent text",
    "one-character": "a single character, common in innocent text",
    "too-short": "short enough to hit innocent codes and numbers",
    "covered": "a disguise that another entry finds; harmless",
    "holds-shorter": "holds a shorter entry; harmless",
}


def print_findings(findings: Sequence[Finding], rules: int, *, hidden: int, by_code: bool) -> None:
    """`hidden` is the number of findings that the options left out."""
    console = Console(soft_wrap=True)
    for block in _by_code(findings) if by_code else map(_finding, findings):
        console.print(block)
    counts = Counter[str](finding.severity for finding in findings)
    totals = ", ".join(count(counts[severity], severity) for severity in SEVERITIES if counts[severity])
    filtered = f" {hidden:,} more filtered out." if hidden else ""
    console.print(Text.assemble((f"{totals or 'No findings'} in {count(rules, 'rule')}.", "bold"), filtered))
    if by_code and findings:
        console.print(
            Text("--code CODE lists the findings of one code, and --no-summary all of them.", "dim")
        )
        if "note" in counts and len(counts) > 1:
            console.print(Text("--severity warning leaves out the notes.", "dim"))


def _finding(finding: Finding) -> Text:
    return Text.assemble(
        (_place(finding), "bold"),
        _severity(finding),
        (f" {finding.code}\n  | ", "dim"),
        escape_controls(finding.message),
        ("\n  = ", "dim"),
        (escape_controls(finding.suggestion), "green"),
        "\n",
    )


def _by_code(findings: Iterable[Finding]) -> Iterator[Text]:
    groups = defaultdict(list)
    for finding in findings:
        groups[finding.code].append(finding)
    # Errors come last, where they are still on the screen when the command ends.
    for group in sorted(groups.values(), key=lambda each: (-SEVERITIES.index(each[0].severity), -len(each))):
        first = group[0]
        yield Text.assemble(
            _severity(first), (f" {first.code} ×{len(group):,}", "bold"), f": {MEANINGS[first.code]}"
        )
        examples = group[: _EXAMPLES[first.severity]]
        for suggestion, alike in groupby(examples, lambda each: each.suggestion):
            for finding in alike:
                yield Text.assemble((f"  {_place(finding)}", "dim"), _clipped(finding.message))
            yield Text.assemble(("  = ", "dim"), (_clipped(suggestion), "green"))
        yield Text()


def _place(finding: Finding) -> str:
    return escape_controls(f"{finding.file}:{finding.line}: ")


def _severity(finding: Finding) -> Text:
    return Text(finding.severity, f"bold {_COLOURS[finding.severity]}")


def _clipped(text: str) -> str:
    """Loses the middle, since a message starts with the entry and ends with its fault."""
    if len(text) > _LONGEST_EXAMPLE:
        text = text[: _LONGEST_EXAMPLE // 2] + CLIPPED + text[-_LONGEST_EXAMPLE // 2 :]
    return escape_controls(text)
