"""Renders an audit for `audit --html`, as one page that needs no script and no other file."""

import html
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files

from ...rules import Action
from ...textio.escaping import escape_controls
from ...textio.marking import MarkedText, shown_score
from ...textio.plurals import count
from .contexts import Excerpt
from .risk_tally import RiskExample
from .rule_tally import SHOWN, Example, RuleTally
from .tally import Audit, ChangeGroup

_OPEN_RULES = 5
_UNUSED_SHOWN = 1000


def render(audit: Audit, *, sources: Sequence[str], top: int, is_complete: bool) -> str:
    warning = '<p class="warning">Some input could not be read, so these figures are incomplete.</p>'
    classifier = " and a classifier" if audit.sieve.classifier else ""
    body = [
        f"<p>{count(len(audit.sieve), 'rule')}{classifier} over {', '.join(map(_text, sources))}</p>",
        "" if is_complete else warning,
        *_totals(audit),
        *_changes(audit),
        *_risks(audit),
        *_rules(audit, top),
        *_unused(audit),
    ]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">""",
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            "<title>hansieve audit</title>",
            f"<style>\n{files(__package__).joinpath('page.css').read_text('utf-8')}</style>",
            "</head>\n<body>\n<h1>hansieve audit</h1>",
            *body,
            "</body>\n</html>\n",
        ]
    )


def _totals(audit: Audit) -> Iterator[str]:
    totals = {
        "messages": audit.messages,
        f"with a hit ({html.escape(audit.share(audit.messages_hit))})": audit.messages_hit,
        "hits": audit.hits,
    }
    if audit.sieve.classifier:
        totals[f"flagged by the classifier ({html.escape(audit.share(audit.flagged))})"] = audit.flagged
    if audit.old is not None:
        totals["verdicts change"] = audit.changed
    verdicts = {
        f"{_action(action)} {html.escape(audit.share(messages))}": messages
        for action, messages in audit.actions.items()
    }
    for row in totals, verdicts:
        yield _list((f"<b>{number:,}</b><small>{label}</small>" for label, number in row.items()), "totals")


def _changes(audit: Audit) -> Iterator[str]:
    if audit.old is not None:
        yield "<h2>Changed verdicts</h2>"
        yield f"<p>{audit.comparison()}{'' if audit.changed else ', no verdict changes'}.</p>"
        yield from (_change(audit, group) for group in audit.changes())


def _change(audit: Audit, group: ChangeGroup) -> str:
    words = (_counted(_text(word), messages) for word, messages in group.words.most_common(SHOWN))
    return _card(
        f"{_action(group.old)} → {_action(group.new)}",
        f"{_messages(audit, group.messages)}{_bar(group.messages / audit.changed)}",
        _panel("Deciding words", words, "wide words") + _examples(group.examples),
    )


def _risks(audit: Audit) -> Iterator[str]:
    if not audit.sieve.classifier:
        return
    yield "<h2>Flagged by the classifier</h2>"
    if not audit.flagged:
        yield "<p>The classifier flagged no message.</p>"
        return
    yield (
        f"<p>It flagged {_messages(audit, audit.flagged)}, {audit.missed_by_rules:,} missed by the rules. "
        "The text that weighed most is marked.</p>"
    )
    for tally in audit.risks():
        yield _card(
            f"<b>{_text(tally.category)}</b>",
            f"{_messages(audit, tally.messages)}, {tally.missed_by_rules:,} missed by the rules"
            f"{_bar(tally.messages / audit.flagged)}",
            _panel("Examples", map(_risk_example, tally.examples), "wide"),
        )


def _risk_example(example: RiskExample) -> str:
    file, line, risk, pieces = example
    score = shown_score(risk.score, risk.flagged)
    return f"<bdi>{''.join(map(_piece, pieces))}</bdi> <small>{_text(file)}:{line}, score {score}</small>"


def _piece(piece: MarkedText) -> str:
    text = html.escape(escape_controls(piece.text))
    return f"<mark>{text}</mark>" if piece.is_marked else text


def _rules(audit: Audit, top: int) -> Iterator[str]:
    ranked = audit.ranked()
    yield "<h2>Rules by hits</h2>"
    if not ranked:
        yield "<p>No rule hit.</p>"
        return
    yield (
        f"<p>Showing {min(top, len(ranked)):,} of {count(len(ranked), 'rule')} that hit. "
        "Read a suggested phrase before you allow it: abuse recurs too.</p>"
    )
    for rank, tally in enumerate(ranked[:top], 1):
        rule = tally.rule
        alone = f", {tally.alone:,} alone and only logged" if tally.alone else ""
        yield _card(
            f"<small>{rank}</small> <b>{_text(rule.word)}</b> {_action(rule.action)} "
            f"<small>{_text(rule.category or '')}</small>",
            f"{count(tally.hits, 'hit')} in {_messages(audit, tally.messages)}{alone}"
            f"{_bar(tally.hits / ranked[0].hits)}",
            _evidence(tally),
            is_open=rank <= _OPEN_RULES,
        )


def _evidence(tally: RuleTally) -> str:
    suggestions = (
        f"{_counted(_marked(phrase), hits)} <small>{'dictionary' if in_dictionary else 'recurring'}</small>"
        for phrase, hits, in_dictionary in tally.suggestions
    )
    return (
        _panel("Commonest contexts", (_counted(_marked(context), hits) for context, hits in tally.contexts))
        + _panel("Suggested allowed phrases", suggestions)
        + _panel("Disguises", (_counted(kind, hits) for kind, hits in tally.disguises.most_common()))
        + _panel("Written as", (_counted(_text(text), hits) for text, hits in tally.spellings))
        + _examples(tally.examples)
    )


def _unused(audit: Audit) -> Iterator[str]:
    if unused := audit.unused():
        title = "Words" if len(unused) <= _UNUSED_SHOWN else f"The first {_UNUSED_SHOWN:,}"
        words = _panel(title, (_text(rule.word) for rule in unused[:_UNUSED_SHOWN]), "wide words")
        yield "<h2>Rules that never hit</h2>"
        yield _card(f"{len(unused):,} of {count(len(audit.sieve), 'rule')}", "", words, is_open=False)


def _card(title: str, figures: str, panels: str, *, is_open: bool = True) -> str:
    return (
        f'<details{" open" if is_open else ""}><summary>{title}<span class="figures">{figures}</span></summary>'
        f'<div class="panels">{panels}</div></details>'
    )


def _examples(examples: Iterable[Example]) -> str:
    items = (f"{_marked(shown)} <small>{_text(file)}:{line}</small>" for file, line, shown in examples)
    return _panel("Examples", items, "wide")


def _panel(title: str, items: Iterable[str], style: str = "") -> str:
    listed = list(items)
    return f'<section class="{style}"><h3>{title}</h3>{_list(listed)}</section>' if listed else ""


def _list(items: Iterable[str], style: str = "") -> str:
    return f'<ul class="{style}">{"".join(f"<li>{item}</li>" for item in items)}</ul>'


def _messages(audit: Audit, messages: int) -> str:
    return html.escape(f"{count(messages, 'message')} ({audit.share(messages)})")


def _bar(fraction: float) -> str:
    return f'<span class="bar"><span style="width:{fraction:.1%}"></span></span>'


def _action(action: Action) -> str:
    return f'<span class="action {action}">{action}</span>'


def _counted(markup: str, number: int) -> str:
    return f"{markup} <small>×{number:,}</small>"


def _marked(excerpt: Excerpt) -> str:
    before, hit, after = (html.escape(escape_controls(part)) for part in excerpt)
    return f"<bdi>{before}<mark>{hit}</mark>{after}</bdi>"


def _text(text: str) -> str:
    return f"<bdi>{html.escape(escape_controls(text))}</bdi>"
