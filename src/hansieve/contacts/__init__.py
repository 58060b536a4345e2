"""Contact details as hits: runs the forms of each detector over a text, or over a part of one."""

import re
from collections.abc import Iterator, Mapping

from ..engine import reasons
from ..results import Match
from ..rules import Action, Rule
from . import accounts, addresses, phones
from .form import NUMERALS, Form
from .plain import MAX_HIDDEN, Plain

_FORMS: dict[str, tuple[Form, ...]] = {
    "phone": phones.FORMS,
    "url": addresses.URL_FORMS,
    "email": addresses.EMAIL_FORMS,
    "wechat": accounts.WECHAT_FORMS,
    "qq": accounts.QQ_FORMS,
}
NAMES = tuple(_FORMS)
CATEGORY = "contact"

MAX_LENGTH = 256  # of a hit, and of all that is read from its start on
_CUE_REACH = 32
# The hits from an offset on depend on no more than this many characters before it: an earlier hit may cover
# the offset, and that hit has its own cue.
CONTEXT = MAX_LENGTH + _CUE_REACH + MAX_HIDDEN

# Every contact has a character outside plain Chinese prose, or else numerals in a row.
_MARKS = "，。、！？：；“”"
_NUMERAL = f"[{NUMERALS}參叄壱弐蔘貳陸]"  # with the variants that fold to them
_HINT = re.compile(f"[^\u4e00-\u9fff{_MARKS}]|{_NUMERAL}(?:[{_MARKS}丶丨]{{0,3}}+{_NUMERAL}){{2}}")


_FIRST_UNIT = re.compile(f"[a-z0-9+({NUMERALS}]")


class Detectors:
    """The detectors with these names, each one of `NAMES`, and the actions of their hits."""

    context = CONTEXT

    def __init__(self, actions: Mapping[str, Action]) -> None:
        self._rules = [Rule(name, action=action, category=CATEGORY) for name, action in actions.items()]
        self._forms = [form for rule in self._rules for form in _FORMS[rule.word]]

    def scan_part(self, text: str, start: int, stop: int) -> list[Match]:
        """The hits that start in `text[start:stop]`, in order."""
        if start >= stop or not _HINT.search(text, start, stop + MAX_LENGTH):
            return []
        plain = Plain(text, max(start - CONTEXT, 0), stop + MAX_LENGTH)
        hits = []
        for rule in self._rules:
            spans = [
                span for form in _FORMS[rule.word] for span in _spans(form, plain, start - MAX_LENGTH, stop)
            ]
            covered = 0
            for begin, end in sorted(spans, key=lambda span: (span[0], -span[1])):
                if begin >= max(start, covered):
                    hits.append(Match(begin, end, text[begin:end], rule.word, rule, reasons.CONTACT))
                covered = max(covered, end)
        return sorted(hits, key=lambda hit: (hit.start, hit.end, hit.word))

    def pending_from(self, text: str, start: int = 0) -> int:
        """An offset, from `start` on, before which no hit comes, changes or goes, whatever is appended to `text`."""
        plain = Plain(text, max(len(text) - CONTEXT, 0), len(text))
        units = plain.units
        for first in _FIRST_UNIT.finditer(units, plain.place(max(start, len(text) - MAX_LENGTH + 1))):
            place = first.start()
            for form in self._forms:
                if form.reads.fullmatch(units, place) and form.opens(_before(plain, place), first[0]):
                    return plain.offsets[place]
        return len(text)


def _before(plain: Plain, place: int) -> str:
    return plain.units[plain.place(plain.offsets[place] - _CUE_REACH) : place]


def _spans(form: Form, plain: Plain, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Each start is judged by its own surroundings, never by an earlier hit, so that parts agree with the whole."""
    units, offsets = plain.units, plain.offsets
    if not form.needs.search(units):
        return
    for found in form.starts.finditer(units, plain.place(start)):
        place = found.start()
        if offsets[place] >= stop:
            return
        before = _before(plain, place)
        if not form.opens(before, units[place]):
            continue
        limit = plain.place(offsets[place] + MAX_LENGTH)
        if read := form.reads.match(units, place, limit):
            following = units[read.end() : min(read.end() + 1, limit)]
            if length := form.measure(before, read[0], following):
                yield offsets[place], offsets[place + length - 1] + 1
