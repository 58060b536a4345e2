"""`inside_words=False`: a hit does not count inside a longer ordinary word, as 操 stands in 操场."""

from ..engine.costs import Costs
from ..engine.tokens import folded_tokens, is_word_edge
from ..engine.weights import WEIGHTS
from ..language.disguises import disguise_tables
from ..language.folds import fold
from ..language.vocabulary import WordClass, word_classes, word_cost
from .scene import REACH, has_han

_NEAR = 8  # characters, which is as long as a Chinese word gets
_ENDINGS = ("s", "es", "ed", "ing", "er", "ers", "y")
# A dictionary has 我靠 and 操你, but in those the word stands by itself.
_PRONOUNS = {ord(char) for char in "我你他她"}


def is_inside_a_word(text: str, start: int, end: int) -> bool:
    reach = _NEAR if has_han(text[start:end]) else REACH
    first = max(start - reach, 0)
    tokens = list(folded_tokens(text[first : end + reach]))
    own = [place for place, token in enumerate(tokens) if start <= first + token.offset < end]
    left, right = own[0], own[-1] + 1
    while not is_word_edge(tokens, left):
        left -= 1
    while not is_word_edge(tokens, right):
        right += 1
    if right - left > len(own):
        word = "".join(chr(token.unit) for token in tokens[left:right])
        is_known = word_cost(word) or word_classes(word) & (WordClass.RARE | WordClass.NAME)
        return bool(is_known) and word.removeprefix(fold(text[start:end])) not in _ENDINGS

    before, after, words = Costs(disguise_tables(), WEIGHTS).segment(tokens)
    for start_place, end_place, cost, _ in words:
        rest = tokens[start_place:left] + tokens[right:end_place]
        is_likeliest = before[start_place] + cost + after[end_place] == after[0]
        if start_place <= left and right <= end_place and is_likeliest:
            return all(has_han(chr(token.unit)) for token in rest) and not _PRONOUNS.issuperset(
                token.unit for token in rest
            )
    return False
