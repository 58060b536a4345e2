"""Finds literal hits: entries whose units all stand in the text, with only what their gaps allow between them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..language.folds import Kind
from .patterns import GapRule
from .tables import WHOLE_WORD, Tables
from .tokens import Token, is_word_edge


class _LiteralNode:
    __slots__ = ("children", "entries")

    def __init__(self) -> None:
        self.children: dict[int, dict[int, _LiteralNode]] = {}  # by gap, then by unit
        self.entries: list[int] = []


class _Skipped(NamedTuple):
    """What a walk has passed over since it reached its node."""

    tokens: int = 0
    filler: int = 0
    filler_kinds: int = 0

    def and_then(self, kind: Kind) -> "_Skipped":
        if kind >= Kind.NOISE:
            return _Skipped(self.tokens + 1, self.filler, self.filler_kinds)
        return _Skipped(self.tokens + 1, self.filler + 1, self.filler_kinds | kind)

    def fits(self, rule: GapRule) -> bool:
        return (
            self.tokens <= rule.most
            and self.filler <= rule.most_filler
            and not self.filler_kinds & ~rule.filler_kinds
        )


class LiteralIndex:
    """A trie of patterns."""

    def __init__(self, tables: Tables, entries: Iterable[int]) -> None:
        self._flags = tables.flags
        self._rules = [GapRule(*tables.gap_rules[at : at + 3]) for at in range(0, len(tables.gap_rules), 3)]
        self._root = _LiteralNode()
        self.reach = 0  # the most tokens that a hit can span
        for entry in entries:
            node, span = self._root, 0
            for place in range(tables.bounds[entry], tables.bounds[entry + 1]):
                gap = tables.gaps[place]
                node = node.children.setdefault(gap, {}).setdefault(tables.units[place], _LiteralNode())
                span += 1 + self._rules[gap].most
            node.entries.append(entry)
            self.reach = max(self.reach, span + 1)

    def walk(self, tokens: list[Token], start: int) -> Iterator[tuple[int, int]]:
        """Each entry that starts at `tokens[start]`, with the end of its shortest hit."""
        first = self._root.children[0].get(tokens[start].unit)
        if first is None:
            return
        found = set()
        # One state for each node keeps the work bounded: a later arrival can go wherever an earlier one can.
        active = {first: _Skipped()}
        for end in range(start + 1, len(tokens) + 1):
            whole = is_word_edge(tokens, start) and is_word_edge(tokens, end)
            for node, skipped in active.items():
                for entry in () if skipped.tokens else node.entries:
                    if entry not in found and (whole or not self._flags[entry] & WHOLE_WORD):
                        found.add(entry)
                        yield entry, end
            if end == len(tokens) or not (active := self._advance(active, tokens[end])):
                return

    def is_unfinished(self, tokens: list[Token], start: int) -> bool:
        """Whether a walk from `start` could go on after the last token."""
        first = self._root.children[0].get(tokens[start].unit)
        active = {first: _Skipped()} if first else {}
        for place in range(start + 1, len(tokens)):
            if not (active := self._advance(active, tokens[place])):
                break
        return any(node.children for node in active)

    def _advance(self, active: dict[_LiteralNode, _Skipped], token: Token) -> dict[_LiteralNode, _Skipped]:
        waiting, arrived = {}, {}
        for node, skipped in active.items():
            further = skipped.and_then(token.kind)
            for gap, children in node.children.items():
                if token.unit in children and skipped.fits(self._rules[gap]):
                    arrived[children[token.unit]] = _Skipped()
                if further.fits(self._rules[gap]):
                    waiting[node] = further
        return waiting | arrived
