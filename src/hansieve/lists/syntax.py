"""What the text of one entry means in any form of list: control characters, Discuz's gaps, regular expressions."""

import re

from ..engine.patterns import MAX_STARS
from .cells import PADDING, REGEX

# All but tabs and line ends. Those after a Latin-1 letter are bytes of misread UTF-8, which lint needs to mend it.
CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f](?<![\x80-\xff][\x80-\x9f])")

_GAP = re.compile(r"(?<!\\u)\{(\d{1,3})\}")
_SLASHED = re.compile(r"/(.+)/([gimsu]*)")
_FLAGS = ("i", "g", "gi", "ig", "is", "iu")  # others, such as us and img, are rather the end of a path
_OPERATOR = re.compile(r"[\\|(\[{*+?^$]|[一-鿿]\.|\.[一-鿿]")
_AFTER_OPERAND = re.compile(r"[\])]\{\d|\\[dswDSW]\{\d|[A-Za-z0-9.]\{\d+\}$")


def cleaned(text: str) -> str:
    """Without control characters and padding. If nothing else is there the former stay, so that it is reported."""
    text = text.strip(PADDING)
    return text if text.isprintable() else CONTROLS.sub("", text).strip(PADDING) or text


def with_gaps(entry: str) -> str:
    """The entry with a star for each gap in Discuz's form: 赌{2}博 is 赌*博."""
    if "{" not in entry or _AFTER_OPERAND.search(entry) or is_slashed_regex(entry):
        return entry
    return _GAP.sub(_stars, entry)


def is_regex(entry: str) -> bool:
    if _SLASHED.fullmatch(entry):
        return is_slashed_regex(entry)
    return bool(REGEX.search(entry))


def is_slashed_regex(entry: str) -> bool:
    """True of /a.*b/ and /ab/i, but not of the paths /a-b/ and /a/b/i."""
    found = _SLASHED.fullmatch(entry)
    return found is not None and bool(
        _OPERATOR.search(found[1]) or (found[2] in _FLAGS and "/" not in found[1])
    )


def _stars(gap: re.Match[str]) -> str:
    before, after = gap.string[: gap.start()][-1:], gap.string[gap.end() :][:1]
    if not (before and after):  # at an edge it joins nothing, and a star would be matched as written
        return ""
    # Between Latin letters, each star allows only one character.
    return "*" * min(int(gap[1]), MAX_STARS if re.fullmatch("[A-Za-z]{2}", before + after) else 1)
