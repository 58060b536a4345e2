"""Sets a hit's text beside its word, piece by piece. The scanners keep no such record, so it is made anew."""

from collections.abc import Iterator
from itertools import product, takewhile

from ..language.disguises import ZHUYIN_TONES, Disguise, disguise_tables
from ..language.folds import Kind, fold
from ..limits import MAX_GAP
from ..rules import DEFAULT_SETTINGS
from . import reasons
from .alignment import DISGUISES, GAPS, Alignment, AlignmentStep, Entry, align, gap_marks
from .passage import Passage
from .patterns import Gap, gap_rules
from .tables import compile_rules
from .tokens import Token, folded_tokens
from .weights import WEIGHTS

ChangeFields = tuple[str, str, tuple[str, ...]]  # those of results.Change: text, word, disguises

# The tables hold these for whole words, of which only a part may differ.
_WHOLESALE = Disguise.RESPELLING | Disguise.INFLECTION | Disguise.SPELLING


def explain(text: str, word: str, packed: int) -> list[ChangeFields]:
    if text == word or packed == reasons.CONTACT:
        return [(text, word, ())]
    tables = compile_rules([word], [DEFAULT_SETTINGS], "standard", MAX_GAP)
    entry = Entry.of(tables.units, tables.gaps, tables.readings, disguise_tables())
    tokens = list(folded_tokens(text.rstrip(ZHUYIN_TONES) if packed & DISGUISES else text))
    is_literal = reasons.is_literal(packed)
    steps = list(_literal_steps(tokens, entry) if is_literal else _steps(tokens, entry, packed & DISGUISES))
    if sum(step.units for step in steps) < len(entry.tokens) or steps[-1].end != len(tokens):
        # A hit that masking has widened, that starts or ends inside a ligature, or that needs its context.
        return [(text, word, reasons.disguises(text, word, packed))]
    *changes, (last, listed, kinds) = _changes(text, tokens, steps, entry, _listed_pieces(word, entry))
    marks = text[tokens[-1].offset + 1 :]  # those of the last letter
    return [*changes, (last + marks, listed, kinds)]


class _PassageWithoutContext(Passage):
    """A hit without the text around it, which is what decided whether its tokens were in everyday words."""

    def is_everyday(self, place: int) -> bool:
        return False


def _alignments(tokens: list[Token], entry: Entry) -> Iterator[Alignment]:
    """A hit keeps neither its context nor its sieve's `max_gap`, so several of each are tried."""
    for max_gap, passage_type in product((MAX_GAP, 4, 3, 2, 1, 0), (_PassageWithoutContext, Passage)):
        passage = passage_type(tokens, gap_rules(max_gap)[Gap.HAN], disguise_tables(), WEIGHTS)
        if alignment := min(
            (each for each in align(passage, entry, 0) if each.end == len(tokens)), default=None
        ):
            yield alignment


def _literal_steps(tokens: list[Token], entry: Entry) -> Iterator[AlignmentStep]:
    places = iter(range(len(tokens)))
    for wanted in entry.tokens:
        for place in places:
            if tokens[place].unit == wanted.unit:
                yield AlignmentStep(place, place + 1, 1, 0, 0)
                break


def _steps(tokens: list[Token], entry: Entry, disguises: int) -> Iterator[AlignmentStep]:
    agreeing = (each.steps for each in _alignments(tokens, entry) if each.marks & DISGUISES == disguises)
    index = 0
    for step in next(agreeing, ()):
        yield from _narrowed(step, tokens, entry, index) if step.marks & _WHOLESALE else (step,)
        index += step.units


def _narrowed(step: AlignmentStep, tokens: list[Token], entry: Entry, index: int) -> Iterator[AlignmentStep]:
    """Breaks a step for several units into the ones that differ and the ones that do not."""
    written, listed = tokens[step.start : step.end], entry.tokens[index : index + step.units]
    if len(written) == len(listed) and all(token.kind == Kind.HAN for token in listed):
        for offset, (token, wanted) in enumerate(zip(written, listed, strict=True)):
            alone = Entry([wanted], entry.gaps[:1], [entry.readings[index + offset]])
            likeness = next((each.marks for each in _alignments([token], alone)), 0)
            marks = 0 if token.unit == wanted.unit else step.marks | likeness
            yield AlignmentStep(step.start + offset, step.start + offset + 1, 1, 0, marks)
        return
    # Some text must be left to carry the disguise.
    head = _shared(written[:-1], listed)
    tail = _shared(written[head + 1 :][::-1], listed[head:][::-1])
    start, end = step.start + head, step.end - tail
    yield from (AlignmentStep(place, place + 1, 1, 0, 0) for place in range(step.start, start))
    yield step._replace(start=start, end=end, units=step.units - head - tail)
    yield from (AlignmentStep(place, place + 1, 1, 0, 0) for place in range(end, step.end))


def _shared(first: list[Token], second: list[Token]) -> int:
    return sum(takewhile(bool, (a.unit == b.unit for a, b in zip(first, second, strict=False))))


def _listed_pieces(word: str, entry: Entry) -> list[str]:
    """For each unit, the word's own character for it; empty for the later units of a ligature."""
    pieces: list[str] = []
    for char in word:
        for number, unit in enumerate(fold(char)):
            if len(pieces) < len(entry.tokens) and ord(unit) == entry.tokens[len(pieces)].unit:
                pieces.append("" if number else char)
    return pieces


def _changes(
    text: str, tokens: list[Token], steps: list[AlignmentStep], entry: Entry, listed: list[str]
) -> Iterator[ChangeFields]:
    copied = place = index = told = bits = 0
    is_open = False
    for step, following in zip(steps, [*steps[1:], None], strict=True):
        start, end = tokens[step.start].offset, tokens[step.end - 1].offset + 1
        if start > copied and not is_open:
            is_space = index < len(listed) and entry.gaps[index] == Gap.SPACE
            yield _skipped(text[copied:start], tokens[place : step.start], is_space)
            copied = start
        index += step.units
        bits |= step.marks & DISGUISES & ~GAPS
        # A piece holds whole characters of both text and word, and a letter holds its repeats.
        is_open = following is not None and (
            tokens[following.start].offset < end
            or listed[index : index + 1] == [""]
            or bool(following.marks & Disguise.STRETCH)
        )
        if not is_open:
            written, part = text[copied:end], "".join(listed[told:index])
            yield (written, part, reasons.names(bits) or (() if written == part else ("fold",)))
            copied, place, told, bits = end, step.end, index, 0


def _skipped(text: str, tokens: list[Token], entry_has_space: bool) -> ChangeFields:
    if entry_has_space and text == " ":
        return (text, text, ())
    return (text, "", reasons.names(gap_marks(tokens) or Disguise.NOISE))
