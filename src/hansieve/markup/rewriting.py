"""Masks hits in the source, without changing or making any markup."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from ..core.masking import Replacement, Span, masked_spans, replacement_for
from ..textio.splicing import Splice, spliced
from .hits import Found, in_source
from .references import reference_at
from .tokenizer import Run, TextState
from .visible import Fragment

_IN_TEXT = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_IN_QUOTES = _IN_TEXT | {'"': "&quot;", "'": "&#39;"}
_ESCAPES = {
    TextState.DATA: str.maketrans(_IN_TEXT),
    TextState.ESCAPABLE: str.maketrans(_IN_TEXT),
    TextState.QUOTED: str.maketrans(_IN_QUOTES),
    TextState.UNQUOTED: str.maketrans(_IN_QUOTES | {char: f"&#{ord(char)};" for char in "\t\n\f\r =`"}),
    # These two have no references, so full-width forms stand in.
    TextState.RAW: str.maketrans({"<": "\uff1c"}),
    TextState.CDATA: str.maketrans({"]": "\uff3d"}),
}
# The beginning of a reference or a tag, which a replacement could complete.
_UNFINISHED = re.compile(r"&#?[A-Za-z0-9]*|</?[A-Za-z]*")
_HARMLESS_AFTER_OPENER = re.compile(r"[^A-Za-z0-9#/!?]")
_WORD_JOINER = "\u2060"  # invisible; it parts two characters where nothing can be escaped


def masked(source: str, found: Found, char: str, replacement: Replacement) -> str:
    return spliced(source, source_splices(source, found, char, replacement))


def source_splices(source: str, found: Found, char: str, replacement: Replacement) -> Iterator[Splice]:
    splices: defaultdict[Fragment, list[Splice]] = defaultdict(list)  # their text is not yet escaped
    for visible, hits in found:
        text = visible.text
        for start, end, harshest in masked_spans(hits):
            hit = in_source(source, visible, replace(harshest, start=start, end=end, text=text[start:end]))
            whole = replacement_for(hit.text, Span(hit.start, hit.end, hit), replacement)
            for fragment, first, last in visible.parts(start, end):
                splices[fragment].append(
                    Splice(first, last, char * (last - first) if whole is None else whole)
                )
                whole = whole and ""  # it stands once, where the span starts
    by_run = groupby(sorted(splices, key=lambda fragment: fragment.start), key=lambda fragment: fragment.run)
    for run, fragments in by_run:
        escaped = _escaped(source, run, _in_source(fragments, splices))
        yield from (
            _quoted_if_needed(source, run, list(escaped)) if run.state is TextState.UNQUOTED else escaped
        )


def _in_source(fragments: Iterable[Fragment], splices: dict[Fragment, list[Splice]]) -> Iterator[Splice]:
    """The fragments' splices, moved to the source's offsets."""
    for fragment in fragments:
        if fragment.is_reference:  # it may stand for two characters, of which one stays
            yield Splice(fragment.start, fragment.end, spliced(fragment.text, splices[fragment]))
        else:
            for start, end, written in splices[fragment]:
                yield Splice(fragment.start + start, fragment.start + end, written)


def _escaped(source: str, run: Run, splices: Iterable[Splice]) -> Iterator[Splice]:
    """The splices with their text escaped as the run's state requires, and any that the text before them needs."""
    copied = run.start
    for start, end, written in splices:
        escaped = written.translate(_ESCAPES[run.state])
        if (before := _safe_to_follow(source, run, copied, start, escaped)) != source[copied:start]:
            yield Splice(copied, start, before)
        yield Splice(start, end, escaped)
        copied = end


def _quoted_if_needed(source: str, run: Run, splices: list[Splice]) -> list[Splice]:
    """The splices for an unquoted value."""
    moved = (Splice(start - run.start, end - run.start, written) for start, end, written in splices)
    text = spliced(source[run.start : run.end], moved)
    if text[:1] in ("", '"', "'"):
        # Left bare, this value would swallow what follows it.
        return [Splice(run.start, run.end, '"' + text.replace('"', "&quot;") + '"')]
    return splices


def _safe_to_follow(source: str, run: Run, start: int, end: int, following: str) -> str:
    """`source[start:end]`, such that nothing put after it can finish a tag or a reference that it begins."""
    kept = source[start:end]
    if run.state is TextState.CDATA:
        return kept + _WORD_JOINER * kept.endswith("]")
    opener = max(kept.rfind("&"), kept.rfind("<"))
    if opener < 0 or not _UNFINISHED.fullmatch(kept, opener):
        return kept
    if opener == len(kept) - 1 and _HARMLESS_AFTER_OPENER.match(following):
        return kept
    if run.state is TextState.RAW:
        return kept + _WORD_JOINER * (kept[opener] == "<")
    if reference := reference_at(source, start + opener, run.end, run.state.is_attribute):
        return f"{source[start : reference[1]]};{source[reference[1] : end]}"
    return kept[:opener] + _IN_TEXT[kept[opener]] + kept[opener + 1 :]
