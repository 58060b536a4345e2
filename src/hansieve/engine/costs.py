"""What tokens cost as ordinary text: their cheapest segmentation into words, names and single characters.

This is the usual unigram model of Chinese word segmentation, with costs for probabilities.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..language import lexicon
from ..language.disguises import TABLED, DisguiseTables
from ..language.folds import Kind
from .tokens import Token, is_word_edge
from .weights import LONGEST_WORD, Weights

LONGEST_FOREIGN_NAME = 5
MOST_INNER_NOISE = 2  # noise tokens between two characters of an ordinary word, or of a spelling
_APOSTROPHE = ord("'")
_APOSTROPHES = (_APOSTROPHE, ord("’"))
_UNREACHED = 1 << 20


class Piece(NamedTuple):
    """A word, a name or a single character that a segmentation may use."""

    start: int
    end: int
    cost: int
    is_word: bool = False  # a dictionary word of several Han characters


class Segmentation(NamedTuple):
    before: list[int]  # by place: the least cost of the tokens before it
    after: list[int]  # and of those from it on
    words: list[Piece]


class Costs:
    def __init__(self, language: DisguiseTables, weights: Weights) -> None:
        self._language = language
        self._weights = weights

    def segment(self, tokens: Sequence[Token]) -> Segmentation:
        pieces = [piece for start in range(len(tokens)) for piece in self._pieces(tokens, start)]
        before = [0] + [_UNREACHED] * len(tokens)
        after = [_UNREACHED] * len(tokens) + [0]
        for start, end, cost, _ in pieces:
            before[end] = min(before[end], before[start] + cost)
        for start, end, cost, _ in reversed(pieces):
            after[start] = min(after[start], cost + after[end])
        return Segmentation(before, after, [piece for piece in pieces if piece.is_word])

    def single(self, tokens: Sequence[Token], start: int) -> Piece:
        """The shortest piece from `start`: a character, or the rest of a Latin word or a number."""
        token = tokens[start]
        end = start + 1
        while not is_word_edge(tokens, end):
            end += 1
        if token.kind == Kind.LATIN:
            return Piece(start, end, self.latin_word(tokens, start, end) or self.unknown_word(end - start))
        if token.kind == Kind.DIGIT:
            return Piece(start, end, self._weights.number)
        if token.kind >= Kind.NOISE:
            return Piece(start, end, 0)
        known = self._language.costs[token.unit] if token.unit < TABLED else 0
        return Piece(start, end, known or self._weights.unknown_character)

    def unknown_word(self, letters: int) -> int:
        return self._weights.unknown_word + self._weights.unknown_letter * letters if letters else 0

    def latin_word(self, tokens: Sequence[Token], start: int, end: int) -> int:
        """The dictionary's cost of these letters, or 0. After "he'", "s" is looked up as "'s"."""
        if end - start > LONGEST_WORD:
            return 0
        units = [token.unit for token in tokens[start:end]]
        is_clitic = (
            start >= 2 and tokens[start - 1].unit in _APOSTROPHES and tokens[start - 2].kind == Kind.LATIN
        )
        clitic = self._slot([_APOSTROPHE, *units]) & lexicon.VALUE if is_clitic else 0
        return clitic or self._slot(units) & lexicon.VALUE

    def starts_word(self, first: Token, second: Token) -> bool:
        return bool(self._slot([first.unit, second.unit]))

    def noise(self, token: Token) -> int:
        """The price of skipping a noise token inside a word."""
        return self._language.costs[token.unit if token.unit < TABLED else 0]

    def gap(self, tokens: Sequence[Token], start: int, end: int) -> int:
        """The price of skipping these tokens inside a word. Filler must not profit from its own rarity."""
        skipped = tokens[start:end]
        price = max((self.noise(token) for token in skipped if token.kind >= Kind.NOISE), default=0)
        if any(token.kind < Kind.NOISE for token in skipped):
            price += self._weights.filler
            place = 0
            while place < len(skipped):
                _, place, cost, _ = self.single(skipped, place)
                price += cost
        return price

    def skip_noise(self, tokens: Sequence[Token], place: int) -> tuple[int, int]:
        """The place after a little noise at `place`, and the price of skipping it."""
        end = place
        while end < min(len(tokens), place + MOST_INNER_NOISE) and tokens[end].kind >= Kind.NOISE:
            end += 1
        return end, self.gap(tokens, place, end) if end > place else 0

    def _slot(self, units: list[int]) -> int:
        return lexicon.slot_of(self._language.words, units)

    def _pieces(self, tokens: Sequence[Token], start: int) -> Iterator[Piece]:
        yield self.single(tokens, start)
        if tokens[start].kind == Kind.HAN:
            yield from self._words(tokens, start)
            yield from self._names(tokens, start)

    def _words(self, tokens: Sequence[Token], start: int) -> Iterator[Piece]:
        words = self._language.words
        hashed = lexicon.extend(0, tokens[start].unit)
        end, gaps, slot = start + 1, 0, lexicon.HAS_LONGER
        while slot & lexicon.HAS_LONGER:
            place, price = self.skip_noise(tokens, end)
            if place == len(tokens) or tokens[place].kind != Kind.HAN:
                return
            hashed = lexicon.extend(hashed, tokens[place].unit)
            slot = words[lexicon.find(words, hashed)]
            end, gaps = place + 1, gaps + price
            if slot & lexicon.VALUE:
                yield Piece(start, end, (slot & lexicon.VALUE) + gaps, True)

    def _names(self, tokens: Sequence[Token], start: int) -> Iterator[Piece]:
        language, weights = self._language, self._weights
        units = [
            token.unit if token.unit < TABLED else 0 for token in tokens[start : start + LONGEST_FOREIGN_NAME]
        ]
        cost = language.surname_costs[units[0]]
        for length, name in enumerate((weights.short_name, weights.long_name)[: len(units) - 1], 2):
            if not cost or not (given := language.given_name_costs[units[length - 1]]):
                break
            cost += given
            yield Piece(start, start + length, cost + name)
        cost = weights.foreign_name
        for length, unit in enumerate(units, 1):
            if not language.foreign_name_costs[unit]:
                break
            cost += language.foreign_name_costs[unit]
            if length > 1:
                yield Piece(start, start + length, cost)
