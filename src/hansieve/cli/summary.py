"""Counts the hits and flagged messages of `scan` and `mask`, and prints the summary that ends them."""

import sys
from collections import Counter
from collections.abc import Iterable, Sequence

from .. import Action, Match
from ..textio.escaping import escape_controls
from ..textio.plurals import count

_SHOWN = 20


class Totals:
    def __init__(self) -> None:
        self.messages = 0
        self.messages_hit = 0
        self.words: Counter[str] = Counter()
        self.categories: Counter[str | None] = Counter()
        self.actions: Counter[Action] = Counter()
        self.flagged: Counter[str | None] = Counter()  # messages, by the classifier's category

    @property
    def hits(self) -> int:
        return self.actions.total()

    def add(self, matches: Iterable[Match]) -> None:
        for match in matches:
            self.words[match.word] += 1
            self.categories[match.category] += 1
            self.actions[match.action] += 1


def print_summary(totals: Totals, *, has_failed: bool, has_classifier: bool) -> None:
    if has_failed and not totals.messages:
        return
    sys.stdout.flush()
    messages = count(totals.messages, "message")
    if totals.hits:
        print(f"{count(totals.hits, 'hit')} in {totals.messages_hit:,} of {messages}.", file=sys.stderr)
        _print_row("word", totals.words.most_common())
        _print_row("category", totals.categories.most_common())
        _print_row("action", sorted(totals.actions.items(), reverse=True))
    else:
        print(f"No hits in {messages}.", file=sys.stderr)
    if flagged := totals.flagged.total():
        print(
            f"The classifier flagged {flagged:,} of {messages} for review; it masks nothing.", file=sys.stderr
        )
        _print_row("category", totals.flagged.most_common())
    elif has_classifier:
        print("The classifier flagged no message.", file=sys.stderr)


def _print_row(label: str, counts: Sequence[tuple[str | None, int]]) -> None:
    items = [f"{escape_controls(name or '(none)')} {number:,}" for name, number in counts[:_SHOWN]]
    if len(counts) > _SHOWN:
        items.append(f"and {len(counts) - _SHOWN:,} more")
    print(f"  {label:<10}{', '.join(items)}", file=sys.stderr)
