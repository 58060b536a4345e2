"""The detectors of `detect=`, which find contact details and report them as hits.

A detector is a few forms (`form.py`), each one way of writing a contact, and this module runs them over folded text.
A cue is a word before a contact that says what it is, such as 电话 or QQ.

| Forms in       | Built on                                                                                  |
| `phones.py`    | `digits.py` (reading a number), `plans.py` (what can be dialled), `figures.py` (the rest) |
| `addresses.py` | `hosts.py` (what is a host name), `allowed.py` (allowed domains)                          |
| `accounts.py`  | `ids.py` (the id after a cue)                                                             |
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from ..engine import reasons
from ..limits import MAX_CONTACT_LENGTH
from ..results import Match
from ..rules import Action, Rule
from . import accounts, addresses, phones
from .allowed import AllowedDomains
from .digits import MAX_GAP, NUMERALS
from .folded import MAX_HIDDEN, FoldedText
from .form import Form

_FORMS: dict[str, tuple[Form, ...]] = {
    "phone": phones.FORMS,
    "url": addresses.URL_FORMS,
    "email": addresses.EMAIL_FORMS,
    "wechat": accounts.WECHAT_FORMS,
    "qq": accounts.QQ_FORMS,
    "handle": accounts.HANDLE_FORMS,
}
NAMES = tuple(_FORMS)
CATEGORY = "contact"

MAX_LENGTH = MAX_CONTACT_LENGTH  # of a hit, and of all that is read from its start on
_CUE_REACH = 32  # characters before a contact in which its cue is sought
# The hits from an offset on depend on no more than this many characters before it: an earlier hit may cover
# the offset, and that hit has its own cue.
CONTEXT = MAX_LENGTH + _CUE_REACH + MAX_HIDDEN

# Prefilter: every contact has a character outside ordinary Chinese prose, or else numerals in a row.
_MARKS = "，。、！？：；“”"
_NUMERAL = f"[{NUMERALS}參叄壱弐蔘貳陸]"  # with the variants that fold to them
_PREFILTER = re.compile(
    f"[^\u4e00-\u9fff{_MARKS}]|{_NUMERAL}(?:[{_MARKS}丶丨]{{0,{MAX_GAP}}}+{_NUMERAL}){{2}}"
)
# And once folded, it has two letters in a row, or three letters or digits close together.
_FOLDED_PREFILTER = re.compile(f"[a-z0-9{NUMERALS}](?:[a-z]|(?:.{{0,8}}?[a-z0-9{NUMERALS}]){{2}})")

# What any contact starts with, once folded.
_FIRST_UNIT = re.compile(f"[a-z0-9+(.{NUMERALS}妖腰]")


class Detectors:
    """The detectors with these names, each one of `NAMES`, and the actions of their hits.

    Those of the `allowed` phrases that are domains clear their links.
    """

    def __init__(self, actions: Mapping[str, Action], allowed: Iterable[str] = ()) -> None:
        self._allowed = allowed
        self._rules = [Rule(name, action=action, category=CATEGORY) for name, action in actions.items()]
        self._forms = [form for rule in self._rules for form in _FORMS[rule.word]]

    @cached_property
    def _domains(self) -> AllowedDomains:
        return AllowedDomains(self._allowed)

    def scan_part(self, text: str, start: int, stop: int) -> list[Match]:
        """The hits that start in `text[start:stop]`, in order."""
        if start >= stop or not _PREFILTER.search(text, start, stop + MAX_LENGTH):
            return []
        folded = FoldedText(text, max(start - CONTEXT, 0), stop + MAX_LENGTH)
        if not _FOLDED_PREFILTER.search(folded.units):
            return []
        hits = []
        for rule in self._rules:
            spans = [
                span for form in _FORMS[rule.word] for span in _spans(form, folded, start - MAX_LENGTH, stop)
            ]
            if spans and rule.word == "url" and self._domains:
                spans = self._domains.uncleared(text, spans)
            covered = 0
            for begin, end in sorted(spans, key=lambda span: (span[0], -span[1])):
                if begin >= max(start, covered):
                    hits.append(Match(begin, end, text[begin:end], rule.word, rule, reasons.CONTACT))
                covered = max(covered, end)
        return sorted(hits, key=lambda hit: (hit.start, hit.end, hit.word))

    def pending_from(self, text: str, start: int = 0) -> int:
        """For a stream: the offset, from `start` on, at which a contact may still be unfinished.

        No hit before it comes, changes or goes, whatever is appended to `text`.
        """
        folded = FoldedText(text, max(len(text) - CONTEXT, 0), len(text))
        units = folded.units
        for first in _FIRST_UNIT.finditer(units, folded.index_at(max(start, len(text) - MAX_LENGTH + 1))):
            index = first.start()
            for form in self._forms:
                if form.extent.fullmatch(units, index) and form.can_start(_before(folded, index), first[0]):
                    return folded.offsets[index]
        return len(text)


def _before(folded: FoldedText, index: int) -> str:
    """The folded text before an index, as far back as a cue may stand."""
    return folded.units[folded.index_at(folded.offsets[index] - _CUE_REACH) : index]


def _spans(form: Form, folded: FoldedText, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """The start and end of each of the form's hits that starts in `text[start:stop]`.

    Each is judged by its own surroundings, never by an earlier hit, so that parts of a text agree with the whole.
    """
    units, offsets = folded.units, folded.offsets
    if not form.prefilter.search(units):
        return
    for found in form.starts.finditer(units, folded.index_at(start)):
        index = found.start()
        if offsets[index] >= stop:
            return
        before = _before(folded, index)
        if not form.can_start(before, units[index]):
            continue
        limit = folded.index_at(offsets[index] + MAX_LENGTH)
        if extent := form.extent.match(units, index, limit):
            following = units[extent.end() : min(extent.end() + 1, limit)]
            if length := form.measure(before, extent[0], following):
                yield offsets[index], offsets[index + length - 1] + 1
