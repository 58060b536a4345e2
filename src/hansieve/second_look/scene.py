"""A hit with the text around it, as it was written: with the capitals, digits and signs that a scanner folds away."""

import re
from unicodedata import normalize

from ..engine import reasons
from ..language.disguises import Disguise
from ..language.folds import fold
from ..results import Match
from .colours import BLANK

REACH = 32  # characters on each side of a hit
NO_HIT = 1 << 10  # a doubt that nothing outweighs

HAN = "\u3400-\u9fff"
has_han = re.compile(f"[{HAN}]").search

_has_word = re.compile(r"[^\W_]").search
# Signs that someone is talking to someone.
_is_talk = re.compile(
    r"[你妳您我咱俺吧啊呢吗嗎呀嘛啥咋]|!(?!=)|\bi(?:'| [a-z]{3})|(?<!\S)u(?: [a-z]{2}|$)"
    r"|\b(?:me|my|you|your|yourself|ur|ya|oh|omg|wtf|lol|lmao|holy|what the|such a|piece of|load of|shut up)\b",
    re.IGNORECASE,
).search
_ends_in_address = re.compile(
    r"(?:[你妳他她这這那个個是真些群帮们們么麼滚加]|\b(?:you|u|ur|your|my|(?:you're|are|such|what) an?))[^\w=]{0,2}$",
    re.IGNORECASE,
).search
_starts_with_address = re.compile(
    r"\W{0,2}(?:一[个個群]|东西|玩意|[吧啊呀呢]|(?:you|ya|yourself|off|this|that|it|them|him|her)\b)| u\b(?! *[=+*])",
    re.IGNORECASE,
).match


class Scene:
    __slots__ = ("after", "before", "entry", "kinds", "written")

    def __init__(self, text: str, hit: Match) -> None:
        self.before = _narrowed(text[max(hit.start - REACH, 0) : hit.start])
        self.written = _narrowed(text[hit.start : hit.end])
        self.after = _narrowed(text[hit.end : hit.end + REACH])
        self.entry = fold(hit._spelling).replace(" ", "")
        self.kinds = reasons.disguise_bits(hit._reasons)  # none for a literal hit

    def uses(self, kinds: Disguise) -> bool:
        return bool(self.kinds & kinds.value)

    @property
    def around(self) -> str:
        return f"{self.before} {self.after}"

    @property
    def is_aimed(self) -> bool:
        """Whether the hit stands alone, or is said straight to someone. No innocent reading is left then."""
        return bool(
            _ends_in_address(self.before[-12:])
            or _starts_with_address(self.after)
            or not _has_word(self.around)
        )

    @property
    def is_personal(self) -> bool:
        """Whether the hit is aimed, or at least stands in talk and not in a report."""
        return bool(_is_talk(self.around)) or self.is_aimed


def _narrowed(text: str) -> str:
    return normalize("NFKC", text.replace(BLANK, ""))
