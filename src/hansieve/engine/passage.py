"""A run of tokens, and what the language tables say about each place in it. Aligning and weighing ask here."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..language import lexicon
from ..language.disguises import ODDNESS_SHIFT, DisguiseTables, Spelling, Trait
from ..language.folds import Kind
from .costs import Costs
from .patterns import GapRule
from .tokens import Token, is_word_edge
from .weights import LONGEST_SYMBOLS, LONGEST_WORD, NEIGHBOURHOOD, Weights


class Spelled(NamedTuple):
    """The text from some place up to `end` is this spelling, with noise inside it that costs `gap_price`."""

    end: int
    gap_price: int
    spelling: Spelling


class Passage:
    def __init__(self, tokens: list[Token], gap: GapRule, language: DisguiseTables, weights: Weights) -> None:
        self.tokens = tokens
        self.language = language
        self.weights = weights
        self.costs = Costs(language, weights)
        self._gap = gap
        self._everyday: dict[int, bool] = {}
        self._spelled: dict[int, list[Spelled]] = {}

    def is_everyday(self, place: int) -> bool:
        """Whether the token is part of an everyday word, and so is unlikely to be a disguise."""
        if place not in self._everyday:
            self._everyday[place] = self._is_everyday(place)
        return self._everyday[place]

    def traits(self, place: int) -> int:
        """A Han character's traits here: inside an everyday word, none is uncommon or rare."""
        traits = self.language.traits_of(self.tokens[place].unit)
        return traits & ~(Trait.UNCOMMON | Trait.RARE) if self.is_everyday(place) else traits

    def worth(self, start: int, end: int) -> int:
        """What these tokens cost one by one, which is the most that a disguise can gain by taking their place."""
        total = 0
        while start < end:
            piece = self.costs.single(self.tokens, start)
            is_capped = self.tokens[start].kind == Kind.HAN and self.is_everyday(start)
            total += min(piece.cost, self.weights.everyday_character) if is_capped else piece.cost
            start = piece.end
        return total

    def oddness(self, start: int, end: int) -> int:
        """The evidence of the less common characters near a hit that are in no word. Spam has many."""
        near = [
            *range(max(start - NEIGHBOURHOOD, 0), start),
            *range(end, min(end + NEIGHBOURHOOD, len(self.tokens))),
        ]
        total = 0
        for place in near:
            oddness = self.language.traits_of(self.tokens[place].unit) >> ODDNESS_SHIFT
            if oddness and not self.is_everyday(place):
                pairs = pairwise(self.tokens[max(place - 1, 0) : place + 2])
                total += 0 if any(self.costs.starts_word(*pair) for pair in pairs) else oddness
        return min(total, self.weights.most_oddness)

    def spellings(self, place: int) -> list[Spelled]:
        """The spellings that start here."""
        if place not in self._spelled:
            self._spelled[place] = list(self._spellings(place))
        return self._spelled[place]

    def spelling_reaches(self, start: int, edge: int) -> bool:
        """Whether the tokens from `start` up to `edge` are the beginning of a spelling."""
        place, hashed = start, 0
        while place < edge:
            token = self.tokens[place]
            hashed = lexicon.extend(hashed, token.unit)
            if not self.language.spelled[lexicon.find(self.language.spelled, hashed)] & lexicon.HAS_LONGER:
                return False
            place = self.costs.skip_noise(self.tokens, place + 1)[0] if token.kind < Kind.NOISE else place + 1
        return True

    def gap_reaches(self, place: int, edge: int) -> bool:
        """Whether a gap that starts at `place` might go on to `edge`."""
        barred = Kind.HAN if self.tokens[place - 1].kind == Kind.HAN else Kind.NOISE - 1
        return edge - place <= self._gap.most and not any(
            token.kind & barred for token in self.tokens[place:edge]
        )

    def gap_ends(self, place: int, limit: int) -> Iterator[int]:
        """Where an entry may go on if it has got as far as `place`: there, or after a gap."""
        tokens = self.tokens
        filler = 0
        for gap_end in range(place, min(limit, place + self._gap.most + 1)):
            kind = tokens[gap_end].kind
            if not filler or kind == Kind.HAN:
                yield gap_end
            if kind < Kind.NOISE:
                filler += 1
                if tokens[place - 1].kind != Kind.HAN or not kind & self._gap.filler_kinds:
                    return
                if filler > self._gap.most_filler:
                    return

    def stretch_end(self, place: int, limit: int) -> int:
        """The end of the repeats, from `place` on, of the letter before it."""
        tokens, end = self.tokens, place
        if tokens[place - 1].kind == Kind.LATIN and not self.is_everyday(place - 1):
            while end < limit and tokens[end].unit == tokens[place - 1].unit:
                end += 1
        return end

    def _is_everyday(self, place: int) -> bool:
        tokens, language = self.tokens, self.language
        kind = tokens[place].kind
        if kind == Kind.LATIN:
            start, end = place, place + 1
            while not is_word_edge(tokens, start) and end - start <= LONGEST_WORD:
                start -= 1
            while not is_word_edge(tokens, end) and end - start <= LONGEST_WORD:
                end += 1
            return bool(self.costs.latin_word(tokens, start, end))
        pairs = pairwise(tokens[max(place - 1, 0) : place + 2])
        return kind == Kind.HAN and any(
            first.kind == second.kind and language.is_common_pair(first.unit, second.unit)
            for first, second in pairs
        )

    def _is_in_ruled_line(self, place: int) -> bool:
        """Whether a keyboard symbol is one of many in a row, which could otherwise be read as any word."""
        start, end = place, place + 1
        while start and self.tokens[start - 1].kind == Kind.NOISE and end - start <= LONGEST_SYMBOLS:
            start -= 1
        while (
            end < len(self.tokens) and self.tokens[end].kind == Kind.NOISE and end - start <= LONGEST_SYMBOLS
        ):
            end += 1
        return self.tokens[place].unit < 128 and end - start > LONGEST_SYMBOLS

    def _spellings(self, start: int) -> Iterator[Spelled]:
        tokens, spelled = self.tokens, self.language.spelled
        if tokens[start].kind == Kind.NOISE and self._is_in_ruled_line(start):
            return
        place, hashed, gap_price, in_word = start, 0, 0, False
        while place < len(tokens):
            hashed = lexicon.extend(hashed, tokens[place].unit)
            slot = lexicon.find(spelled, hashed)
            in_word |= tokens[place].kind == Kind.LATIN and self.is_everyday(place)
            end = place + 1
            # An English word may be a spelling as a whole ("die", "fools"), but holds none in its parts.
            is_whole = not gap_price and is_word_edge(tokens, start) and is_word_edge(tokens, end)
            if spelled[slot] & lexicon.VALUE and (is_whole or not in_word):
                yield from (Spelled(end, gap_price, each) for each in self.language.spellings_at(slot))
            if not spelled[slot] & lexicon.HAS_LONGER:
                return
            place, price = self.costs.skip_noise(tokens, end) if tokens[place].kind < Kind.NOISE else (end, 0)
            gap_price += price if tokens[start].kind == Kind.HAN else price * self.weights.spelled_gap
