"""Text as the scanner reads it: tokens, which are folded characters with their kinds.

An *offset* counts characters in the caller's string, and a *place* counts tokens. They differ because a hidden
character makes no token, a run of white space makes one, and a ligature makes several.
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..language.folds import Kind, fold, kind

# How many tokens before a hit can bear on it.
LEFT_CONTEXT = 48


class Token(NamedTuple):
    unit: int
    kind: Kind
    offset: int


def tokenize(text: str, folded: bool, start: int, stop: int, reach: int) -> list[Token]:
    """The tokens of `text[start:stop]`, with the context before them and `reach` more after them."""
    first = context_start(text, start) if folded else start
    tokens = []
    stream = folded_tokens(text, first) if folded else _written_tokens(text, first)
    for token in stream:
        tokens.append(token)
        if token.offset >= stop:
            tokens.extend(islice(stream, reach))
            break
    return tokens


def context_start(text: str, start: int, wanted: int = LEFT_CONTEXT) -> int:
    """An offset from which at least `wanted` tokens come before `start`, or else 0."""
    while start and wanted:
        start -= 1
        wanted -= fold(text[start]) not in ("", " ")
    return start


def folded_tokens(text: str, start: int = 0) -> Iterator[Token]:
    after_space = False
    for offset in range(start, len(text)):
        for unit in fold(text[offset]):
            if not (after_space and unit == " "):
                yield Token(ord(unit), kind(unit), offset)
            after_space = unit == " "


def _written_tokens(text: str, start: int) -> Iterator[Token]:
    return (Token(ord(text[offset]), Kind.OTHER, offset) for offset in range(start, len(text)))


def is_word_edge(tokens: Sequence[Token], place: int) -> bool:
    """Whether no Latin word or number runs on from the token before `place` to the one at it."""
    if not 0 < place < len(tokens):
        return True
    return tokens[place].kind != tokens[place - 1].kind or tokens[place].kind not in (Kind.LATIN, Kind.DIGIT)
