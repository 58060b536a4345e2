"""Colour codes of terminals and games. A reader does not see them, so they must hide no word.

`&c` may be a code, or an ampersand before "cunt". So a text with codes is scanned twice: as written, and with the codes
blanked out by as many hidden characters, which keeps every offset.
"""

import re

SIGNS = "\x1b§&"  # every code starts with one of these
BLANK = "\0"
LONGEST_CODE = 43

_CODE = re.compile(r"\x1b\[[0-9;:]{0,40}[a-z]|[§&](?:#[0-9a-f]{6}|[0-9a-fk-orx])", re.IGNORECASE | re.ASCII)
_UNFINISHED = re.compile(r"(?:\x1b(?:\[[0-9;:]{0,40})?|[§&](?:#[0-9a-f]{0,5})?)\Z", re.IGNORECASE | re.ASCII)


def may_have_codes(text: str) -> bool:
    return "&" in text or "§" in text or "\x1b" in text


def blanked(text: str) -> str:
    """The text with its codes hidden. If it has none, the very same object."""
    return _CODE.sub(lambda code: BLANK * len(code[0]), text) if may_have_codes(text) else text


def unfinished_from(text: str) -> int:
    """Where a code that more text could complete starts, or else the length."""
    code = _UNFINISHED.search(text, max(len(text) - LONGEST_CODE, 0))
    return code.start() if code else len(text)
