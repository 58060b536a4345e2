"""Prefilter: names the entries that could be disguised at a place. May name too many, never too few.

It is a trie of the entries' sounds. Text is looked up under every sound that it could stand for, so an entry is stored
only under its own: the usual ones, and any unusual readings. A unit with no reading has the key `SOUNDS + unit`.
"""

from collections.abc import Iterable, Iterator
from itertools import product

from ..language.disguises import BY_SOUND, SOUND_SHIFT, SOUNDS, DisguiseTables, Placement
from ..language.folds import Kind
from .alignment import Entry
from .passage import Passage
from .weights import LONGEST_DISGUISE


class _SoundNode:
    __slots__ = ("children", "entries")

    def __init__(self) -> None:
        self.children: dict[int, _SoundNode] = {}
        self.entries: list[int] = []


class SoundIndex:
    def __init__(self, entries: Iterable[tuple[int, Entry]], language: DisguiseTables) -> None:
        self._language = language
        self._root = _SoundNode()
        for number, entry in entries:
            choices = (
                {self._key(token.unit), self._key(BY_SOUND | reading if reading else token.unit)}
                for token, reading in zip(entry.tokens, entry.readings, strict=True)
            )
            for path in product(*choices):
                node = self._root
                for key in path:
                    node = node.children.setdefault(key, _SoundNode())
                node.entries.append(number)

    def candidates(self, passage: Passage, start: int) -> set[int]:
        return {entry for node, _ in self._walk(passage, start) for entry in node.entries}

    def walks_to(self, passage: Passage, start: int, place: int) -> bool:
        """Whether an entry that starts at `start` could be unfinished at `place`."""
        return any(
            node.children and passage.gap_reaches(end, place) for node, end in self._walk(passage, start)
        )

    def _walk(self, passage: Passage, start: int) -> set[tuple[_SoundNode, int]]:
        limit = min(len(passage.tokens), start + LONGEST_DISGUISE)
        waiting = list(self._moves(passage, self._root, start))
        seen = set(waiting)
        while waiting:
            node, place = waiting.pop()
            if node.children:
                moves = {(node, passage.stretch_end(place, limit))}
                for gap_end in passage.gap_ends(place, limit):
                    moves.update(self._moves(passage, node, gap_end))
                waiting += moves - seen
                seen |= moves
        return seen

    def _moves(self, passage: Passage, node: _SoundNode, place: int) -> Iterator[tuple[_SoundNode, int]]:
        unit, kind, _ = passage.tokens[place]
        keys = [self._key(unit), *(self._language.other_sounds(unit) if kind == Kind.HAN else ())]
        yield from ((node.children[key], place + 1) for key in keys if key in node.children)
        for end, _, spelling in passage.spellings(place):
            reached = None if spelling.placement == Placement.ENDING else node
            for target in spelling.targets:
                reached = reached and reached.children.get(self._key(target))
            if reached:
                yield reached, end

    def _key(self, target: int) -> int:
        if target & BY_SOUND:
            return (target >> SOUND_SHIFT) % SOUNDS
        return self._language.traits_of(target) % SOUNDS or SOUNDS + target
