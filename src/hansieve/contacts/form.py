"""What a detector consists of, and the pieces of pattern that several share."""

import re
from collections.abc import Callable
from typing import NamedTuple

NUMERALS = "〇零洞一壹幺二贰三叁参四肆五伍六陆七柒八捌九玖"
TO_DIGITS = str.maketrans(NUMERALS, "00011122333445566778899")
DIGIT = f"[0-9{NUMERALS}]"
DIGIT_GROUP = re.compile(f"[0-9]+|[{NUMERALS}]+")
NOISE = r"(?:[^\w\n]|[_丶丨])"
# After a number, these make it an amount.
MEASURE_WORD = re.compile("[元块万亿年月%个次只米吨]")


class Form(NamedTuple):
    """One way to write a contact, in plain text (see `plain.py`).

    `measure` sees only what `reads` took and one character more. So a hit is settled once `reads` stops short
    of the end of the text, which is all that a stream needs to know.
    """

    # Only saves time: text without it has no hit.
    prefilter: re.Pattern[str]
    # Only saves time: finds every place where a hit starts. It may look one character back.
    starts: re.Pattern[str]
    # Takes all that may belong to a hit. Its match of any beginning of a hit must take the whole beginning.
    extent: re.Pattern[str]
    # From the text before a place and the character there: whether a hit can start.
    can_start: Callable[[str, str], bool]
    # From the text before, what `reads` took and the next character: the hit's length, or 0.
    measure: Callable[[str, str, str], int]
