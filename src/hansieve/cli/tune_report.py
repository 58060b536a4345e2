"""Prints what `hansieve tune` did: for people, or as JSON Lines."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict

from ..curation.tune.report import HEADINGS, Flagged, RuleChange, Tuning
from ..rules import Action
from ..textio.escaping import escape_controls
from ..textio.plurals import count, percent
from .printing import write_json

_WORDS_SHOWN = 12
_ENOUGH_HELD_OUT = 1000  # to measure a share of about 1%


def print_tuning(tuning: Tuning, old_rules: int, output: str, top: int | None) -> None:
    for line in (*_summary(tuning, old_rules, output, top), *_changes(tuning, top)):
        print(escape_controls(line))


def write_tuning(tuning: Tuning, top: int | None) -> None:
    for changes in _by_reason(tuning).values():
        for change in changes[:top]:
            write_json({"type": "change", **change.to_dict()})
    write_json(
        {
            "type": "summary",
            "rules": len(tuning),
            "changes": Counter(change.reason for change in tuning.changes),
            "messages": tuning.messages,
            **{name: asdict(getattr(tuning, name)) for name in ("held_out", "harmful", "ok")},
            "kept": tuning.kept,
            "close_calls": tuning.close_calls,
            "allow": tuning.allow,
        }
    )


def _by_reason(tuning: Tuning) -> dict[str, list[RuleChange]]:
    """The changes under each heading that has any."""
    groups = {
        heading: [each for each in tuning.changes if each.reason == reason]
        for reason, heading in HEADINGS.items()
    }
    return {heading: changes for heading, changes in groups.items() if changes}


def _summary(tuning: Tuning, old_rules: int, output: str, top: int | None) -> Iterator[str]:
    logging = sum(rule.action < Action.MASK for rule in tuning)
    yield f"Read {count(old_rules, 'rule')}, and wrote {len(tuning):,} to {output}, of which {logging:,} only log."
    if tuning.held_out.messages:
        yield flagged_line(
            tuning.held_out, f"{tuning.held_out.messages:,} held out of {count(tuning.messages, 'message')}"
        )
    if not tuning.messages:
        yield "With no traffic, only the dictionary was used, and nothing was measured."
    elif tuning.held_out.messages < _ENOUGH_HELD_OUT:
        yield "That is little traffic to measure by. Tens of thousands of messages give a better list."
    for flagged, kind in (tuning.harmful, "harmful"), (tuning.ok, "ok"):
        if flagged.messages:
            yield flagged_line(flagged, count(flagged.messages, f"{kind} example"))
    if tuning.kept:
        kept = [f"{word} ×{messages:,}" for word, messages in tuning.kept.items()]
        yield f"Still flagged in the traffic: {_some(kept, top)}."
    if tuning.close_calls:
        yield f"Demoted, though they look harmful: {_some(tuning.close_calls, top)}."
        yield "To keep more of them, raise --false-alarms, or give --examples."


def _some(words: list[str], top: int | None) -> str:
    shown = words if top is None else words[: max(top, _WORDS_SHOWN)]
    return ", ".join(shown) + (f" and {len(words) - len(shown):,} more" if len(words) > len(shown) else "")


def flagged_line(flagged: Flagged, which: str) -> str:
    before, after = (
        f"{percent(each, flagged.messages)} ({each:,})" for each in (flagged.before, flagged.after)
    )
    return f"Flagged, of {which}: {before} before, {after} after."


def _changes(tuning: Tuning, top: int | None) -> Iterator[str]:
    is_cut = False
    for heading, changes in _by_reason(tuning).items():
        yield ""
        yield f"{heading} ({len(changes):,})"
        for change in changes[:top]:
            yield f"  {_subject(change)}: {change.evidence}"
            for before, hit, after in change.examples[: 1 if top is not None else None]:
                yield f"      {before}[{hit}]{after}"
        is_cut |= top is not None and len(changes) > top
    if tuning.allow:
        yield ""
        yield f"Phrases for --allow that would clear most hits of a word; not in the list ({len(tuning.allow):,})"
        yield from (f"  {word}: {', '.join(phrases)}" for word, phrases in list(tuning.allow.items())[:top])
    if is_cut:
        yield ""
        yield "For every change, give a higher --top, or send the report to a file."


def _subject(change: RuleChange) -> str:
    """The word, and the fields that change."""
    old, new = change.old, change.new or change.old
    fields = [
        f"{field}={str(getattr(new, field)).lower() if field != 'word' else new.word}"
        for field in ("word", "action", "profile", "inside_words")
        if getattr(old, field) != getattr(new, field)
    ]
    return f"{old.word} -> {', '.join(fields)}" if fields else old.word
