"""`inside_words=False`: a hit does not count inside a longer ordinary word, as 操 stands in 操场.

Nor does it count if such a word runs over one of its edges.
"""

import re
from functools import lru_cache

from ..engine.costs import Costs
from ..engine.tokens import folded_tokens, is_word_edge
from ..engine.weights import WEIGHTS
from ..language.disguises import disguise_tables
from ..language.folds import fold
from ..language.vocabulary import WordClass, word_classes, word_cost
from .reach import REACH
from .scene import HAN, has_han

_NEAR = 8  # characters, which is as long as a Chinese word gets
_ENDINGS = ("s", "es", "ed", "ing", "er", "ers", "y")
# A dictionary has 我靠 and 操你, but in those the word stands by itself.
_is_part_of_a_word = re.compile(f"(?![我你他她]+\\Z)[{HAN}]+").fullmatch


def is_inside_a_word(text: str, start: int, end: int) -> bool:
    reach = _NEAR if has_han(text[start:end]) else REACH
    first = max(start - reach, 0)
    return _is_inside(text[first : end + reach], start - first, end - first)


@lru_cache(1 << 6)  # spam repeats itself
def _is_inside(text: str, start: int, end: int) -> bool:
    tokens = list(folded_tokens(text))
    own = [place for place, token in enumerate(tokens) if start <= token.offset < end]
    left, right = own[0], own[-1] + 1
    while not is_word_edge(tokens, left):
        left -= 1
    while not is_word_edge(tokens, right):
        right += 1
    if right - left > len(own):
        word = "".join(chr(token.unit) for token in tokens[left:right])
        is_known = word_cost(word) or word_classes(word) & (WordClass.RARE | WordClass.NAME)
        # A form that is no rarer than its stem has a life of its own: "corner".
        stem = fold(text[start:end])
        is_form = word.removeprefix(stem) in _ENDINGS and not 0 < word_cost(word) < word_cost(stem)
        return bool(is_known) and not is_form

    before, after, words = Costs(disguise_tables(), WEIGHTS).segment(tokens)
    for word_start, word_end, cost, _ in words:
        is_likeliest = before[word_start] + cost + after[word_end] == after[0]
        rest = "".join(chr(token.unit) for token in tokens[word_start:left] + tokens[right:word_end])
        if is_likeliest and word_start < right and left < word_end and _is_part_of_a_word(rest):
            return True
    return False
