"""The summary that ends `scan` and `mask`."""

import sys
from collections.abc import Sequence

from ..documents.totals import Totals
from .output import count, escape

_SHOWN = 20


def print_summary(totals: Totals, *, has_failed: bool) -> None:
    if has_failed and not totals.messages:
        return
    sys.stdout.flush()
    messages = count(totals.messages, "message")
    if not totals.hits:
        print(f"No hits in {messages}.", file=sys.stderr)
        return
    print(f"{count(totals.hits, 'hit')} in {totals.messages_hit:,} of {messages}.", file=sys.stderr)
    rows: dict[str, Sequence[tuple[str | None, int]]] = {
        "word": totals.words.most_common(),
        "category": totals.categories.most_common(),
        "action": sorted(totals.actions.items(), reverse=True),
    }
    for label, counts in rows.items():
        items = [f"{escape(name or '(none)')} {number:,}" for name, number in counts[:_SHOWN]]
        if len(counts) > _SHOWN:
            items.append(f"and {len(counts) - _SHOWN:,} more")
        print(f"  {label:<10}{', '.join(items)}", file=sys.stderr)
