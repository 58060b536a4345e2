"""Prints the results of `hansieve audit` for people, in colour on a terminal."""

from collections.abc import Iterable, Iterator, Sequence

from rich.console import Console
from rich.text import Text

from ..curation.audit.contexts import Excerpt
from ..curation.audit.risk_tally import RiskTally
from ..curation.audit.rule_tally import SHOWN, Example, RuleTally
from ..curation.audit.tally import Audit, ChangeGroup
from ..rules import Action
from ..textio.escaping import escape_controls
from ..textio.marking import bracketed, shown_score
from ..textio.plurals import count
from .terminal_report import STYLES


def print_audit(audit: Audit, top: int) -> None:
    console = Console(soft_wrap=True)
    for line in _lines(audit, top):
        console.print(line)


def _lines(audit: Audit, top: int) -> Iterator[Text]:
    ranked = audit.ranked()
    yield Text(
        f"{count(audit.hits, 'hit')} in {audit.messages_hit:,} of {count(audit.messages, 'message')} "
        f"({audit.share(audit.messages_hit)}).",
        "bold",
    )
    verdicts = (Text.assemble(_action(action), f" {number:,}") for action, number in audit.actions.items())
    yield Text.assemble("Verdicts: ", Text(", ").join(verdicts))
    yield Text(f"{len(audit.unused()):,} of {count(len(audit.sieve), 'rule')} never hit.")
    for rank, tally in enumerate(ranked[:top], 1):
        yield Text()
        yield from _rule(audit, rank, tally)
    if len(ranked) > top:
        yield Text(f"\n{count(len(ranked) - top, 'more rule')} hit; --top {len(ranked)} shows all.", "dim")
    if audit.flagged:
        flagged, missed = _messages(audit, audit.flagged), audit.missed_by_rules
        yield Text(f"\nThe classifier flagged {flagged}, {missed:,} missed by the rules.", "bold")
        for category in audit.risks():
            yield Text()
            yield from _risk(audit, category)
    elif audit.sieve.classifier:
        yield Text("\nThe classifier flagged no message.", "bold")
    if audit.old is not None:
        yield Text(f"\n{audit.comparison()}:")
        yield Text(f"The verdict changes for {_messages(audit, audit.changed)}.", "bold")
        for group in audit.changes():
            yield Text()
            yield from _change(audit, group)


def _rule(audit: Audit, rank: int, tally: RuleTally) -> Iterator[Text]:
    rule = tally.rule
    yield Text.assemble(
        (f"{rank}. {escape_controls(rule.word)} ", "bold"),
        _action(rule.action),
        (f" [{escape_controls(rule.category)}]" if rule.category else "", "dim"),
        f": {count(tally.hits, 'hit')} in {_messages(audit, tally.messages)}",
        f", {tally.alone:,} alone and only logged" if tally.alone else "",
    )
    yield from _row("disguises", tally.disguises.most_common())
    yield from _row("written as", tally.spellings)
    yield from _row("contexts", tally.contexts)
    suggestions = tally.suggestions
    yield from _row("allow?", [(each.phrase, each.hits) for each in suggestions if each.in_dictionary])
    yield from _row("recurring", [(each.phrase, each.hits) for each in suggestions if not each.in_dictionary])
    yield from _examples(tally.examples[:1])


def _risk(audit: Audit, tally: RiskTally) -> Iterator[Text]:
    yield Text.assemble(
        (escape_controls(tally.category), "bold"),
        f": {_messages(audit, tally.messages)}, {tally.missed_by_rules:,} missed by the rules",
    )
    for file, line, risk, pieces in tally.examples:
        yield Text.assemble(
            _label("example"),
            (f"{escape_controls(file)}:{line}: ", "dim"),
            *((bracketed(piece), "bold" if piece.is_marked else "") for piece in pieces),
            (f" (score {shown_score(risk.score, risk.flagged)})", "dim"),
        )


def _change(audit: Audit, group: ChangeGroup) -> Iterator[Text]:
    yield Text.assemble(
        _action(group.old), " -> ", _action(group.new), f": {_messages(audit, group.messages)}"
    )
    yield from _row("words", group.words.most_common(SHOWN))
    yield from _examples(group.examples)


def _row(label: str, items: Sequence[tuple[Excerpt | str, int]]) -> Iterator[Text]:
    if items:
        counted = (Text.assemble(_shown(item), (f" ×{number:,}", "dim")) for item, number in items)
        yield Text.assemble(_label(label), Text(", ").join(counted))


def _examples(examples: Iterable[Example]) -> Iterator[Text]:
    for file, line, shown in examples:
        yield Text.assemble(_label("example"), (f"{escape_controls(file)}:{line}: ", "dim"), _shown(shown))


def _label(label: str) -> Text:
    return Text(f"   {label:<12}", "dim")


def _shown(item: Excerpt | str) -> Text:
    if isinstance(item, str):
        return Text(escape_controls(item))
    return Text.assemble(
        escape_controls(item.before),
        (escape_controls(item.hit), "bold underline"),
        escape_controls(item.after),
    )


def _action(action: Action) -> Text:
    return Text(action.value, STYLES[action])


def _messages(audit: Audit, messages: int) -> str:
    return f"{count(messages, 'message')} ({audit.share(messages)})"
