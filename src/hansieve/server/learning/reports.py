"""Turns what tuning and suggesting found into proposals and figures, as the JSON that the routes show."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict
from itertools import islice
from typing import Any, NamedTuple

from ...curation.audit.contexts import Excerpt
from ...curation.suggest.report import Suggestions
from ...curation.tune.grouping import change_groups
from ...curation.tune.report import RuleChange, Tuning
from ..storage import rows
from ..storage.proposals import PackedByWord, Proposal, by_word

_WORDS_SHOWN = 100  # in each of `kept` and `allow`


class JobReport(NamedTuple):
    proposals: list[Proposal]
    figures: dict[str, Any]


def of_tuning(tuning: Tuning, old: PackedByWord, *, may_quote: bool) -> JobReport:
    # Repairing an escape can give a character that no list may hold.
    groups = [group for group in change_groups(tuning) if all(map(rows.is_storable, group.words))]
    changed = {word for group in groups for word in group.words}
    new = by_word(rows.pack(rule) for rule in tuning.rules if rule.word in changed)
    close_calls = set(tuning.close_calls)
    proposals = [
        Proposal(
            changes[0].reason,
            [rule for word in words for rule in old.get(word, ())],
            [rule for word in words for rule in new.get(word, ())],
            {
                "word": changes[0].old.word,
                "close_call": not close_calls.isdisjoint(words),
                "changes": [_change(change, may_quote) for change in changes],
            },
        )
        for words, changes in groups
    ]
    figures = {
        **_figures(tuning, "held_out", "harmful", "ok"),
        "proposals": len(proposals),
        "reasons": Counter(proposal.reason for proposal in proposals),
        "close_calls": sum(proposal.evidence["close_call"] for proposal in proposals),
        "kept": dict(islice(tuning.kept.items(), _WORDS_SHOWN)),
        "allow": dict(islice(tuning.allow.items(), _WORDS_SHOWN)),
    }
    return JobReport(proposals, figures)


def of_suggestions(suggestions: Suggestions, *, may_quote: bool) -> JobReport:
    proposals = [
        Proposal(
            "suggested",
            [],
            [rows.pack(each.rule)],
            {
                "word": each.rule.word,
                "flags": asdict(each.flags),
                "newly_flags": asdict(each.new),
                "distinct": each.distinct,
                "examples": _quotes(each.examples, may_quote),
                "innocent": _quotes(each.innocent, may_quote),
            },
        )
        for each in suggestions.words
    ]
    figures = _figures(suggestions, "harmful", "ok", "traffic")
    return JobReport(proposals, {**figures, "proposals": len(proposals)})


def _figures(found: Tuning | Suggestions, *samples: str) -> dict[str, Any]:
    return {"messages": found.messages, **{name: asdict(getattr(found, name)) for name in samples}}


def _change(change: RuleChange, may_quote: bool) -> dict[str, Any]:
    return {
        "word": change.old.word,
        "reason": change.reason,
        "evidence": change.evidence,
        "facts": [{"code": fact.code, "parameters": dict(fact.parameters)} for fact in change.facts],
        "messages": change.messages,
        "examples": _quotes(change.examples, may_quote),
    }


def _quotes(excerpts: Iterable[Excerpt], may_quote: bool) -> list[dict[str, str]]:
    return [excerpt._asdict() for excerpt in dict.fromkeys(excerpts)] if may_quote else []
