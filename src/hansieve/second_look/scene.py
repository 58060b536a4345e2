"""A hit with the text around it, as it was written: with the capitals, digits and signs that a scanner folds away.

A judge reads a scene and gives its *doubt*: how much evidence the hit loses, on the scale of `engine/weights.py`.
"""

import re
from unicodedata import normalize

from ..engine import reasons
from ..language.disguises import Disguise
from ..language.folds import fold
from ..results import Match
from .colours import BLANK
from .reach import REACH

NO_HIT = 1 << 10  # a doubt that nothing outweighs
SHORT = 3  # an entry of so few letters turns up by chance in any long string
LONGEST_NUMBER = 4  # with more digits, an entry is an account or a phone number, which people do space out

HAN = "\u3400-\u9fff"
has_han = re.compile(f"[{HAN}]").search

_has_company = re.compile(r"[^\W\d_]|=").search
_is_lower_case = re.compile(r"[a-z ,.'?!]*").fullmatch
_is_talk = re.compile(
    r"[你妳您我咱俺吧啊呢吗嗎呀嘛啥咋]|!(?!=)|\bi(?:'| [a-z]{3})|(?<!\S)u(?: [a-z]{2}|$)"
    r"|\b(?:me|my|you|your|yourself|ur|ya|oh|omg|wtf|lol|lmao|shut up)\b",
    re.IGNORECASE,
).search
_ends_in_address = re.compile(
    r"(?:[你妳他她这這那个個是真些群帮们們么麼滚加]"
    r"|\b(?:you|u|ur|your|my|oh|omg|holy|(?:you're|are|is|was|such|what) an?|what the|(?:piece|load) of))[^\w=]{0,2}\Z",
    re.IGNORECASE,
).search
_starts_with_address = re.compile(
    r"\W{0,2}(?:一[个個群]|东西|玩意|[吧啊呀呢]|(?:you|ya|yourself|off|this|that|it|them|him|her)\b)"
    r"| u\b(?! *[=+*])|!(?!=)",
    re.IGNORECASE,
).match


class Scene:
    """`before`, `written` and `after` are the text in its plain width.

    `listed` is the word or alias that was found, and `entry` is that folded and without spaces.
    """

    __slots__ = ("after", "before", "entry", "kinds", "listed", "written")

    def __init__(self, text: str, hit: Match) -> None:
        self.before = _narrowed(text[max(hit.start - REACH, 0) : hit.start])
        self.written = _narrowed(text[hit.start : hit.end])
        self.after = _narrowed(text[hit.end : hit.end + REACH])
        self.listed = hit._spelling
        self.entry = fold(self.listed).replace(" ", "")
        self.kinds = reasons.disguise_bits(hit._reasons)  # none for a literal hit

    def uses(self, kinds: Disguise) -> bool:
        return bool(self.kinds & int(kinds))

    @property
    def is_gapped(self) -> bool:
        if self.kinds:
            return self.uses(Disguise.NOISE) or self.uses(Disguise.FILLER)
        return len(fold(self.written)) > len(self.entry)

    @property
    def is_short(self) -> bool:
        return len(self.entry) <= (LONGEST_NUMBER if self.entry.isdigit() else SHORT)

    @property
    def is_spelled_out(self) -> bool:
        """Whether too much of a long word is there for chance: all its letters, or a sign in place of some."""
        entry, written = self.entry, self.written.lower()
        if self.is_short or (len(set(entry)) < 3 and not self.kinds):
            return False
        if not self.kinds:
            # Someone who spaces a word out repeats one sign. An equation or a call has several.
            signs = set(re.findall(r"[^\w\s]|_", written))
            is_equation = (len(signs) > 1 and re.search("=| [+] ", written)) or {"(", ","} <= signs
            return not is_equation or self.is_aimed
        pairs = list(zip(written, entry, strict=False))
        is_masked = len(pairs) == len(entry) and all(
            char == unit or not char.isalpha() for char, unit in pairs
        )
        return is_masked and sum(char == unit for char, unit in pairs) >= 2

    @property
    def around(self) -> str:
        return f"{self.before} {self.after}"

    @property
    def is_aimed(self) -> bool:
        """Whether the hit stands alone, or is said straight to someone. Little room is left for an innocent reading."""
        is_addressed = _ends_in_address(self.before[-16:]) or _starts_with_address(self.after)
        return bool(is_addressed or not _has_company(self.around))

    @property
    def is_personal(self) -> bool:
        """Whether the hit is aimed, or at least stands in talk and not in a report."""
        return bool(_is_talk(self.around)) or self.is_aimed

    @property
    def is_lower_case(self) -> bool:
        """Whether all else is plain words in small letters. Such a writer's capitals mark no name."""
        return bool(_is_lower_case(self.around))


def _narrowed(text: str) -> str:
    return normalize("NFKC", text.replace(BLANK, ""))
