"""Telephone numbers: mainland mobiles, landlines and service numbers, and international numbers with a plus."""

import re
from itertools import pairwise

from .form import DIGIT, DIGIT_GROUP, MEASURE_WORD, NOISE, NUMERALS, TO_DIGITS, Form

MOBILE = "1[3-9][0-9]{9}"
_AREA = "(?:10|2[0-9]|[3-9][1-9][0-9])"
_LOCAL = "[2-9][0-9]{6,7}"
_MAINLAND = re.compile(f"(?:(?:00)?86)?{MOBILE}|0{_AREA}{_LOCAL}|00860?{_AREA}{_LOCAL}|[48]00[0-9]{{7}}")
# After a cue, a local number counts too.
_CUED = re.compile(f"{_MAINLAND.pattern}|{_LOCAL}")
_INTERNATIONAL = re.compile(
    f"86(?:{MOBILE}|0?{_AREA}{_LOCAL}|400[0-9]{{7}})|1[2-9][0-9]{{9}}|(?!86)[2-9][0-9]{{9,12}}"
)

_CUE = re.compile(
    r"(?:电话|手机号|热线|致电|拨打|座机|传真|联系|\b(?:tel|phone|call|fax))[号码是为方式]{0,3}\W{0,4}\Z"
)
# What comes before an order number, a price, a parameter of a URL and the like.
_OTHER_NUMBER = re.compile(
    r"(?:(?:[订运]单|[单编卡证货型]号|流水号|序列号|编码|条形?码|时间戳|金额|\b(?:isbn|order|invoice))"
    r"(?:[号是为]| no| id| number)?\W{0,3}|[¥$€£] ?|[0-9][-._]|[?&][a-z_]+=|[a-z]/)\Z"
)
_GAP = re.compile("[^0-9]+")
_USUAL_LAYOUT = re.compile(
    r"\+?(?:\(?\+?(?:00)?86\)?[ -]?)?(?:[0-9]+|[0-9]{3}([ -])[0-9]{4}\1[0-9]{4}|\(?0[0-9]{2,3}\)?[ -]?[0-9]{7,8})"
)
_FIGURES = re.compile(r"[0-9]{1,3}(?:,[0-9]{3})+|[0-9]+\.[0-9]+|1[0-9]{3}\W+[12][0-9]{3}\W.*")
_DIALLED = re.compile(r"[0-9 ()+.-]+")
_DECIMALS = re.compile(r"\.[0-9]{1,6}(?![0-9])")


def _can_start(before: str, first: str) -> bool:
    if first in "+(":
        return not (first == "+" and before[-1:].isascii() and before[-1:].isalnum())
    if first.isascii() and before[-1:].isdecimal():
        return False
    return first.translate(TO_DIGITS) in "0148" or bool(_CUE.search(before))


def _measure(before: str, extent: str, following: str) -> int:
    if _OTHER_NUMBER.search(before):
        return 0
    is_cued = bool(_CUE.search(before))
    is_international = "+" in extent[:2]
    pattern = _INTERNATIONAL if is_international else _CUED if is_cued else _MAINLAND
    digits = ""
    ends = []
    for group in DIGIT_GROUP.finditer(extent):
        digits += group[0].translate(TO_DIGITS)
        if pattern.fullmatch(digits):
            ends.append(group.end())
        elif group[0].endswith("一") and pattern.fullmatch(digits[:-1]):  # the 一 of 一起 or 一定
            ends.append(group.end() - 1)
    for end in reversed(ends):
        number, after = extent[:end].translate(TO_DIGITS), extent[end:] + following
        if number[0] == "(" and ")" not in number:
            continue
        if MEASURE_WORD.match(after) or _DECIMALS.match(after):
            continue
        if is_cued or _stands_alone(before, number, after, is_international):
            return end
    return 0


def _stands_alone(before: str, number: str, after: str, is_international: bool) -> bool:
    """Whether digits that could be dialled are written as a number to dial, not as amounts, a list or a code."""
    if re.search(r"[0-9][a-z]{1,3}\Z", before) or re.search(r"0{6}\Z", number):
        return False
    if _USUAL_LAYOUT.fullmatch(number):
        return not (number.startswith("800") and number.isdecimal())
    if is_international:
        return bool(_DIALLED.fullmatch(number)) and number.count(".") != 1
    gaps = set(_GAP.findall(number.lstrip("(")))
    if any(re.search(f"[0-9]{re.escape(gap)}\\Z", before.translate(TO_DIGITS)) for gap in gaps):
        return False
    if any(re.match(f"{re.escape(gap)}{DIGIT}", after) for gap in gaps):
        return False
    if len(gaps) > 1 and any(mark in gap for gap in gaps for mark in ".,:/，、；。"):
        return False
    groups = re.findall("[0-9]+", number)
    if len(groups) > 3 and all(int(left) < int(right) for left, right in pairwise(groups)):
        return False
    if all(group.endswith("00") for group in groups):
        return False
    return not _FIGURES.fullmatch(number)


FORMS = (
    Form(
        prefilter=re.compile(f"{DIGIT}(?:{NOISE}{{0,3}}+{DIGIT}){{6}}"),
        starts=re.compile(f"[+(0-9{NUMERALS}](?<![0-9][0-9])(?=(?:{NOISE}{{0,3}}+{DIGIT}){{6}})"),
        can_start=_can_start,
        extent=re.compile(rf"(?:\(\+?|\+ ?|(?={DIGIT}))(?:{DIGIT}{NOISE}{{0,3}}+){{0,20}}+"),
        measure=_measure,
    ),
)
