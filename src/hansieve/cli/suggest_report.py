"""Prints what `hansieve suggest` found: for people, or as JSON Lines."""

from collections.abc import Iterator
from dataclasses import asdict

from ..curation.suggest.report import SuggestedWord, Suggestions
from ..textio.escaping import escape_controls
from ..textio.plurals import count
from .printing import write_json
from .tune_report import flagged_line


def print_suggestions(suggestions: Suggestions, output: str) -> None:
    lines = [line for word in suggestions.words for line in _evidence(word, suggestions)]
    # The summary comes last, so that a long report does not scroll it away.
    for line in (*lines, *[""] * bool(lines), *_summary(suggestions, output)):
        print(escape_controls(line))


def write_suggestions(suggestions: Suggestions) -> None:
    for word in suggestions.words:
        write_json({"type": "suggestion", **word.to_dict()})
    write_json(
        {
            "type": "summary",
            "rules": len(suggestions),
            "messages": suggestions.messages,
            **{name: asdict(getattr(suggestions, name)) for name in ("harmful", "ok", "traffic")},
        }
    )


def _evidence(word: SuggestedWord, suggestions: Suggestions) -> Iterator[str]:
    copies = f" ({word.distinct:,} without near copies)" if word.distinct < word.new.harmful else ""
    counts = [f"{word.flags.harmful:,} harmful"]
    if suggestions.ok.messages:
        counts.append(f"{word.flags.ok:,} ok")
    if suggestions.traffic.messages:
        counts.append(f"{word.flags.traffic:,} in the traffic")
    yield f"{word.rule.word} [{word.rule.category}]: {word.new.harmful:,} new{copies}; flags {', '.join(counts)}"
    for title, quoted in ("", word.examples[:2]), ("not labelled harmful: ", word.innocent[:1]):
        yield from (f"    {title}{before}[{hit}]{after}" for before, hit, after in quoted)


def _summary(suggestions: Suggestions, output: str) -> Iterator[str]:
    harmful, ok, traffic = suggestions.harmful, suggestions.ok, suggestions.traffic
    yield f"Wrote {count(len(suggestions), 'word')} to {output}."
    yield flagged_line(harmful, count(harmful.messages, "harmful example"))
    if ok.messages:
        yield flagged_line(ok, count(ok.messages, "ok example"))
    if traffic.messages:
        drawn = f"{traffic.messages:,} drawn from " * (traffic.messages < suggestions.messages)
        yield flagged_line(traffic, f"{drawn}{count(suggestions.messages, 'message')} of traffic")
    if suggestions:
        yield "The words were chosen on these messages, and will do less well on new ones. Read them over."
    elif harmful.before < harmful.messages:
        yield "A word must be in two harmful examples that are not near copies, and be rare in innocent text."
    if not (ok.messages or traffic.messages):
        yield "With no ok examples and no traffic, only the dictionary said which words are everyday ones."
