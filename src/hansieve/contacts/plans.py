"""Which digits can be dialled, by the number plans in `language/phones.bin`."""

import re
from functools import cache
from typing import NamedTuple

from ..language import read_tables

# Wider than the plan, since new mobile prefixes open every year.
MOBILE = "1[3-9][0-9]{9}"


class Plans(NamedTuple):
    """The patterns match digits alone."""

    distinct: re.Pattern[str]  # numbers that are known even in one piece
    grouped: re.Pattern[str]  # those that need a cue, or a gap after their code
    lengths: tuple[int, ...]  # for each country code, a bit for each length of its numbers


@cache
def plans() -> Plans:
    tables = read_tables("phones")
    taiwan_mobile, taiwan, hong_kong, macau = (
        f"(?:{bytes(tables[name]).decode()})" for name in ("taiwan_mobile", "taiwan", "hong_kong", "macau")
    )
    area = f"(?:{'|'.join(map(str, tables['areas']))})"
    distinct = (
        f"(?:(?:00)?86)?{MOBILE}|(?:0|00860?){area}[2-9][0-9]{{6,7}}|400[0-9]{{7}}|0{taiwan_mobile}"
        f"|(?:00)?(?:8860?{taiwan}|852{hong_kong}|853{macau})"
    )
    grouped = f"(?:0|860?){area}[1-9][0-9]{{6,7}}|800[0-9]{{7}}|0{taiwan}"
    return Plans(re.compile(distinct), re.compile(grouped), tuple(tables["lengths"]))


def is_international(digits: str) -> bool:
    """Whether a country code and a number of one of its lengths. Many write the national 0 between them."""
    for size in (1, 2, 3):  # no code is the beginning of another
        if digits[0] != "0" and (lengths := plans().lengths[int(digits[:size])]):
            national = digits[size:].removeprefix("0")
            if digits.startswith(("10", "11")) or (digits.startswith("86") and len(national) < 9):
                return False  # no such area, and a local number without its area
            return bool(lengths >> len(national) & 1)
    return False
