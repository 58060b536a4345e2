"""The cheapest ways to read some text as a disguise of one entry.

An alignment is a run of steps, each of which reads a little text as some of the entry's units: the unit itself, a
character that sounds or looks like it, a spelling such as pinyin, or a repeated letter. Each step has a price, as has
each gap between steps. This is edit distance with a table of edits. Whether the result is a hit is for `weighing.py`.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..language.disguises import (
    BY_SOUND,
    FINAL_BIT,
    INITIAL_BIT,
    LIKENESS_DISGUISES,
    MUTUAL,
    SOUND_SHIFT,
    SOUNDS,
    TABLED,
    TONE_BITS,
    Disguise,
    DisguiseTables,
    Placement,
    Spelling,
    Trait,
)
from ..language.folds import Kind, kind
from .passage import Passage
from .patterns import Gap
from .tokens import Token, is_word_edge
from .weights import LONGEST_DISGUISE, LONGEST_DISGUISED_ENTRY, MOST_UNUSUAL_READINGS

# An alignment's marks are the bits of Disguise that its steps used, and these three.
SUSPICIOUS = 1 << 13  # some step is a spelling, a stretch or an uncommon character
SUBSTANTIAL = 1 << 14  # some step is more than an initial or a digit
EXCLUSIVE = (
    1 << 15
)  # some step is too weak to mix with other disguises: a common look-alike, an English respelling
DISGUISES = SUSPICIOUS - 1
GAPS = Disguise.NOISE | Disguise.FILLER
_CHANGES = DISGUISES & ~GAPS
_OF_WORDS = Disguise.RESPELLING | Disguise.ALOUD
_OPENING = 3  # an entry that opens with this many Han characters may hold a common look-alike
_CHEAP_REPEATS = 3


class Entry(NamedTuple):
    """A rule's word or one of its aliases, as the scanner compares it with text."""

    tokens: list[Token]
    gaps: Sequence[int]
    readings: list[int]  # 0 for a unit that has none

    @classmethod
    def of(
        cls, units: Sequence[int], gaps: Sequence[int], unusual: Sequence[int], language: DisguiseTables
    ) -> "Entry":
        readings = [language.usual_readings[unit] if unit < TABLED else 0 for unit in units]
        for place in [place for place, reading in enumerate(unusual) if reading][:MOST_UNUSUAL_READINGS]:
            readings[place] = unusual[place]
        return cls([Token(unit, kind(chr(unit)), place) for place, unit in enumerate(units)], gaps, readings)

    def can_be_disguised(self) -> bool:
        """One character has too many homophones for any to be evidence, and symbols are listed for their own sake."""
        return 2 <= len(self.tokens) <= LONGEST_DISGUISED_ENTRY and all(
            token.kind <= Kind.DIGIT for token in self.tokens
        )

    def invites_gap(self, index: int) -> bool:
        """Whether the entry has a space or a star before this unit, which makes a gap there free."""
        return self.gaps[index] >= Gap.SPACE


class AlignmentStep(NamedTuple):
    """The tokens from `start` to `end` stand for `units` units of the entry."""

    start: int
    end: int
    units: int
    price: int
    marks: int


class Alignment(NamedTuple):
    price: int
    marks: int
    steps: tuple[AlignmentStep, ...]

    @property
    def end(self) -> int:
        return self.steps[-1].end


def align(passage: Passage, entry: Entry, start: int, aggressive: bool = True) -> list[Alignment]:
    """For each end, the cheapest alignment of the whole entry with the tokens from `start`.

    Those that differ in being SUBSTANTIAL or EXCLUSIVE fare differently later, so they are kept apart.
    """
    limit = min(len(passage.tokens), start + LONGEST_DISGUISE)
    waiting = {(start, 0, 0): Alignment(0, 0, ())}
    complete: dict[tuple[int, int], Alignment] = {}
    while waiting:
        place, index, sort = key = min(waiting)
        price, marks, steps = so_far = waiting.pop(key)
        if index >= len(entry.tokens):
            complete[place, sort] = min(so_far, complete.get((place, sort), so_far))
        for step in _steps(passage, entry, index, place, limit):
            if not (steps or _may_start(passage, entry, step, aggressive)):
                continue
            if (step.marks & EXCLUSIVE and marks & _CHANGES) or (marks & EXCLUSIVE and step.marks & _CHANGES):
                continue
            further = Alignment(price + step.price, marks | step.marks, (*steps, step))
            key = step.end, index + step.units, further.marks & (SUBSTANTIAL | EXCLUSIVE)
            waiting[key] = min(further, waiting.get(key, further))
    return list(complete.values())


def _may_start(passage: Passage, entry: Entry, step: AlignmentStep, aggressive: bool) -> bool:
    """Any letter is the initial of some character, so among other letters an initial cannot start a Han entry."""
    tokens, start = passage.tokens, step.start
    if tokens[start].kind != Kind.LATIN or entry.tokens[0].kind != Kind.HAN:
        return True
    if is_word_edge(tokens, start) and (aggressive or is_word_edge(tokens, start + 1)):
        return True
    # A syllable or a respelling can: "sha", "vx", or the "e" of "exin".
    return bool(step.marks & (Disguise.PINYIN | _OF_WORDS * (step.end > start + 1)))


def _steps(passage: Passage, entry: Entry, index: int, place: int, limit: int) -> Iterator[AlignmentStep]:
    """Each step that can come next, when the entry's first `index` units have been read up to `place`."""
    tokens, weights, length = passage.tokens, passage.weights, len(entry.tokens)
    after_letter = index > 0 and entry.tokens[min(index, length) - 1].kind == Kind.LATIN
    if after_letter and (end := passage.stretch_end(place, limit)) > place:
        cheap = min(end - place - 1, _CHEAP_REPEATS)
        price = weights.doubled_letter + weights.stretched_letter * cheap
        price += weights.unknown_letter * (end - place - 1 - cheap)
        yield AlignmentStep(place, end, 0, price, Disguise.STRETCH | SUSPICIOUS)
    if index == length and after_letter and place < limit:
        # An ending counts as a unit past the last, so that there is only one.
        for end, gap_price, spelling in passage.spellings(place):
            if spelling.placement == Placement.ENDING and not gap_price and end <= limit:
                yield AlignmentStep(place, end, 1, spelling.price, spelling.disguise | SUSPICIOUS)
    if index >= length:
        return
    for gap_end in passage.gap_ends(place, limit) if index else (place,):
        price = marks = 0
        if gap_end > place and not entry.invites_gap(index):
            price = passage.costs.gap(tokens, place, gap_end)
            marks = gap_marks(tokens[place:gap_end])
        if after_letter and tokens[gap_end].kind == Kind.NOISE and not _is_close(tokens, place, gap_end):
            continue  # among skipped symbols, some would always fit
        for step in _steps_at(passage, entry, index, gap_end):
            if step.end <= limit:
                yield step._replace(price=step.price + price, marks=step.marks | marks)


def _is_close(tokens: Sequence[Token], place: int, gap_end: int) -> bool:
    return gap_end == place or (gap_end == place + 1 and tokens[place].kind == Kind.SPACE)


def gap_marks(skipped: Sequence[Token]) -> int:
    return sum({Disguise.NOISE if token.kind >= Kind.NOISE else Disguise.FILLER for token in skipped})


def _steps_at(passage: Passage, entry: Entry, index: int, place: int) -> Iterator[AlignmentStep]:
    """Each way to read the text at `place` as the entry's units from `index`."""
    token = passage.tokens[place]
    marks = (
        SUBSTANTIAL | SUSPICIOUS
        if token.kind == Kind.HAN and passage.traits(place) & Trait.UNCOMMON
        else SUBSTANTIAL
    )
    if token.unit == entry.tokens[index].unit:
        yield AlignmentStep(place, place + 1, 1, 0, marks)
    elif token.kind == Kind.HAN and (swap := min(_swaps(passage, entry, index, place), default=None)):
        yield AlignmentStep(place, place + 1, 1, swap[0], swap[1] | marks)
    # A number stands for Han only as a whole.
    must_be_whole = token.kind == Kind.DIGIT and entry.tokens[index].kind == Kind.HAN
    for end, gap_price, spelling in passage.spellings(place):
        is_whole = is_word_edge(passage.tokens, place) and is_word_edge(passage.tokens, end)
        if spelling.placement == Placement.WHOLE and not passage.is_everyday(place):
            continue
        if _fits(spelling, entry, index) and (is_whole or not must_be_whole):
            is_slight = end == place + 1 and token.kind in (Kind.LATIN, Kind.DIGIT)
            is_slight &= token.kind == Kind.DIGIT or entry.tokens[index].kind == Kind.HAN
            marks = (
                spelling.disguise
                | SUSPICIOUS
                | (0 if is_slight else SUBSTANTIAL)
                | (Disguise.NOISE if gap_price else 0)
            )
            if spelling.disguise == Disguise.RESPELLING and entry.tokens[index].kind == Kind.LATIN:
                marks |= EXCLUSIVE
            yield AlignmentStep(place, end, len(spelling.targets), spelling.price + gap_price, marks)


def _swaps(passage: Passage, entry: Entry, index: int, place: int) -> Iterator[tuple[int, int]]:
    """The price and marks of each way in which one Han character can pass for another."""
    weights, unit, wanted = passage.weights, passage.tokens[place].unit, entry.readings[index]
    traits = passage.traits(place)
    likenesses = [
        each for each in passage.language.likenesses(unit) if each >> 16 == entry.tokens[index].unit
    ]
    if not (traits & Trait.RARE or traits % SOUNDS == wanted >> SOUND_SHIFT):
        # A common character is read as it is usually read, unless all the rest of a long word says otherwise.
        is_long = [token.kind for token in entry.tokens[:_OPENING]] == [Kind.HAN] * _OPENING
        if is_long and traits & Trait.UNCOMMON:
            yield from (
                (each >> 8 & 0xFF, each & LIKENESS_DISGUISES | EXCLUSIVE)
                for each in likenesses
                if each & MUTUAL
            )
        return
    yield from ((each >> 8 & 0xFF, each & LIKENESS_DISGUISES) for each in likenesses)
    for reading in passage.language.readings(unit) if wanted else ():
        difference = (reading & 0xFFFF) ^ wanted
        if not difference >> SOUND_SHIFT:
            price = weights.same_sound + (reading >> 16)
            price += weights.other_tone if difference & TONE_BITS else 0
            price += weights.other_initial if difference & INITIAL_BIT else 0
            price += weights.other_final if difference & FINAL_BIT else 0
            yield price, Disguise.SOUND


def _fits(spelling: Spelling, entry: Entry, index: int) -> bool:
    end, length = index + len(spelling.targets), len(entry.tokens)
    if end > length or spelling.placement == Placement.ENDING:
        return False
    if spelling.placement == Placement.INNER and (index == 0 or end == length):
        return False
    if spelling.placement == Placement.WHOLE and not (
        _is_entry_edge(entry, index) and _is_entry_edge(entry, end)
    ):
        return False
    for at, target in enumerate(spelling.targets, index):
        if target & BY_SOUND:
            must_agree = target >> 16 & 0x7FFF
            if not entry.readings[at] or (entry.readings[at] ^ target) & must_agree:
                return False
        elif target != entry.tokens[at].unit:
            return False
    return True


def _is_entry_edge(entry: Entry, index: int) -> bool:
    return is_word_edge(entry.tokens, index) or entry.gaps[index] == Gap.SPACE
