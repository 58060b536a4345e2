"""`markup="html"`: hits in what a reader sees, reported and masked in the source.

`tokenizer.py` cuts the source into tags and text. `reader.py` gathers the text that a browser would show, which
`hits.py` scans and `risks.py` assesses. `rewriting.py` masks the hits in the source. The functions here are what
`Sieve` and `documents/` call.
"""

from ..core.masking import Replacement, harshest_action, with_risk
from ..core.selection import Mode, select
from ..core.snapshot import Snapshot
from ..errors import OptionError
from ..results import ORDER, Match, Verdict
from ..rules import check_type
from ..textio.splicing import Splice
from .hits import Found, in_source, in_visible, scan
from .reader import read
from .rewriting import masked, source_splices
from .risks import assess
from .visible import VisibleText


def find(snapshot: Snapshot, markup: str, source: str, mode: Mode, overlapping: bool) -> list[Match]:
    found = scan(snapshot, _read(markup, source))
    if mode != "all":
        # In each visible text by itself, since a hit in an attribute may lie in a tag inside another hit.
        found = [(visible, select(hits, mode == "longest", overlapping)) for visible, hits in found]
    return _matches(source, found)


def mask(snapshot: Snapshot, markup: str, source: str, char: str, replacement: Replacement) -> str:
    return masked(source, scan(snapshot, _read(markup, source)), char, replacement)


def check(snapshot: Snapshot, markup: str, source: str, char: str, replacement: Replacement) -> Verdict:
    visible_texts = _read(markup, source)
    found = scan(snapshot, visible_texts)
    matches = _matches(source, found)
    verdict = Verdict(harshest_action(matches), masked(source, found, char, replacement), matches)
    classifier = snapshot.options.classifier
    return with_risk(verdict, assess(classifier, visible_texts)) if classifier else verdict


def masking_splices(source: str, matches: list[Match], char: str, replacement: Replacement) -> list[Splice]:
    """The changes that `check` made to the source for these hits, for a file that spells it with escapes."""
    return list(source_splices(source, in_visible(read(source), matches), char, replacement))


def _read(markup: str, source: str) -> list[VisibleText]:
    check_type("markup", markup, str)
    if markup != "html":
        raise OptionError(f"unknown markup {markup!r}; use 'html', or None for plain text")
    check_type("text", source, str)
    return read(source)


def _matches(source: str, found: Found) -> list[Match]:
    return sorted((in_source(source, visible, hit) for visible, hits in found for hit in hits), key=ORDER)
