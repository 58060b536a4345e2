"""Weighs a hit against the innocent reading of the text around it.

    evidence = cost(window as written) - cost(window with the listed word put back) - price(disguise) + oddness

The window is the hit with a few tokens on each side. The *margin* is the evidence less what `standard` asks for.
`docs/design.md` works one hit through. The C prefilters assume an upper bound on the margin: before you raise it, read
`bounds.py`.
"""

from typing import NamedTuple

from ..language.disguises import Disguise
from ..language.folds import Kind
from .alignment import DISGUISES, GAPS, SUBSTANTIAL, SUSPICIOUS, Alignment, Entry, align
from .passage import Passage
from .reasons import CERTAIN
from .tokens import Token, is_word_edge
from .weights import LONGEST_DISGUISE, LONGEST_DISGUISED_ENTRY, LONGEST_WORD, WINDOW, Weights


class Weighed(NamedTuple):
    margin: int
    end: int
    disguises: int


class _Window(NamedTuple):
    gain: int  # what the window saves if the hit's own tokens cost nothing
    gain_as_part: int | None  # the same, if a longer word holds the hit
    is_crossed: bool  # whether an ordinary word runs over an edge of the hit


def weigh_literal(passage: Passage, entry: Entry, start: int, end: int, aggressive: bool) -> int | None:
    """The margin of an entry that stands as listed, but perhaps with gaps. None if it is no hit."""
    weights = passage.weights
    if end - start > LONGEST_DISGUISE or len(entry.tokens) > LONGEST_DISGUISED_ENTRY:
        return CERTAIN  # nothing so long comes about by accident
    if not (is_word_edge(passage.tokens, start) and is_word_edge(passage.tokens, end)):
        return CERTAIN  # the rule asks for hits inside words
    price, is_gapped = _gap_prices(passage, entry, start)
    if not is_gapped and Kind.HAN not in (entry.tokens[0].kind, entry.tokens[-1].kind):
        return CERTAIN
    window = _window(passage, start, end)
    if not is_gapped and not window.is_crossed:
        return CERTAIN
    cost = min(listed_cost(weights, entry.tokens), passage.costs.segment(entry.tokens).after[0])
    evidence = window.gain - cost - price
    if window.gain_as_part is not None:
        evidence = max(evidence, window.gain_as_part)
    if not is_gapped and evidence >= 0:
        return CERTAIN
    margin = (
        evidence + passage.oddness(start, end) - weights.gapped if is_gapped else evidence - weights.literal
    )
    return min(margin, CERTAIN) if margin >= -weights.aggressive_literal * aggressive else None


def weigh_disguise(
    passage: Passage, entry: Entry, start: int, aggressive: bool, leniency: int
) -> Weighed | None:
    """The best disguise of the entry that starts here, unless it lacks more evidence than `leniency` allows."""
    first = _word_edge(passage, start, -1, entry.tokens[0].kind)
    if first is None:
        return None
    best = None
    for alignment in align(passage, entry, start, aggressive):
        last = _word_edge(passage, alignment.end, 1, entry.tokens[-1].kind)
        if last is None or not is_disguise(alignment, aggressive):
            continue
        # The other letters of the word that it stands in. Only pinyin may leave any.
        leftovers = start - first, last - alignment.end
        if any(leftovers) and not (alignment.marks & Disguise.PINYIN and alignment.marks & SUBSTANTIAL):
            continue
        margin = _margin(passage, entry, first, last, alignment) - sum(
            map(passage.costs.unknown_word, leftovers)
        )
        weighed = Weighed(min(margin, CERTAIN - 1), alignment.end, alignment.marks & DISGUISES)
        best = max(weighed, best or weighed)
    least = -max(passage.weights.aggressive_disguised * aggressive, leniency)
    return best if best and best.margin >= least else None


def _margin(passage: Passage, entry: Entry, start: int, end: int, alignment: Alignment) -> int:
    weights, is_gapped = passage.weights, bool(alignment.marks & GAPS)
    if not alignment.marks & SUBSTANTIAL:
        # Bare initials: only their number speaks for them.
        return weights.bare_initial * (len(entry.tokens) - 2 - is_gapped) - weights.aggressive_disguised
    gain = min(_window(passage, start, end).gain, passage.worth(start, end))
    cost = listed_cost(weights, entry.tokens)
    price = alignment.price + (weights.broken_latin_word if is_gapped and _is_latin(entry) else 0)
    return gain - cost - price + passage.oddness(start, end) - weights.disguised


def is_disguise(alignment: Alignment, aggressive: bool) -> bool:
    """Whether it differs from the entry in more than noise, and is more than ordinary text that sounds alike."""
    marks = alignment.marks
    return bool(
        marks & DISGUISES & ~Disguise.NOISE and marks & SUSPICIOUS and (marks & SUBSTANTIAL or aggressive)
    )


def _word_edge(passage: Passage, place: int, outwards: int, listed: Kind) -> int | None:
    """The edge of the word in which a disguise starts or ends at `place`, or None if it cannot do so there."""
    tokens = passage.tokens
    inside, outside = (place, place - 1) if outwards < 0 else (place - 1, place)
    if is_word_edge(tokens, place):
        # "B2B" holds no "2b", nor "cl@ss" any "@ss".
        touches_letter = 0 <= outside < len(tokens) and tokens[outside].kind == Kind.LATIN
        return (
            None if touches_letter and (listed == Kind.LATIN or tokens[inside].kind == Kind.DIGIT) else place
        )
    # Pinyin is often run together with other letters.
    if listed != Kind.HAN or tokens[inside].kind != Kind.LATIN or passage.is_everyday(inside):
        return None
    edges = range(place, place + outwards * LONGEST_WORD, outwards)
    return next((edge for edge in edges if is_word_edge(tokens, edge)), None)


def _is_latin(entry: Entry) -> bool:
    return entry.tokens[0].kind == entry.tokens[-1].kind == Kind.LATIN


def _gap_prices(passage: Passage, entry: Entry, start: int) -> tuple[int, bool]:
    """The price of a literal hit's gaps, and whether it has any that the entry does not invite."""
    tokens = passage.tokens
    price, is_gapped, place = 0, False, start + 1
    for index in range(1, len(entry.tokens)):
        gap_start = place
        while tokens[place].unit != entry.tokens[index].unit:
            place += 1
        if place > gap_start and not entry.invites_gap(index):
            price += passage.costs.gap(tokens, gap_start, place)
            is_gapped = True
        place += 1
    return price + (passage.weights.broken_latin_word if is_gapped and _is_latin(entry) else 0), is_gapped


def listed_cost(weights: Weights, tokens: list[Token]) -> int:
    """Someone listed the word because it turns up, so it costs little, however rare the dictionary thinks it."""
    each = (weights.listed_character if token.kind == Kind.HAN else weights.listed_letter for token in tokens)
    return weights.listed_word + sum(each)


def _window(passage: Passage, start: int, end: int) -> _Window:
    first = max(start - WINDOW, 0)
    tokens = passage.tokens[first : end + WINDOW]
    start, end = start - first, end - first
    before, after, words = passage.costs.segment(tokens)
    gain = after[0] - before[start] - after[end]
    as_part = [
        after[0] - before[word.start] - word.cost - after[word.end]
        for word in words
        if word.start <= start and end <= word.end
    ]
    is_crossed = any(word.start < edge < word.end for word in words for edge in (start, end))
    return _Window(gain, max(as_part, default=None), is_crossed)
