"""Decodes character references, such as `&amp;` and `&#x7b14;`, as the HTML standard does."""

import re
from html import unescape
from html.entities import html5

_REFERENCE = re.compile(r"&(?:#[xX]([0-9a-fA-F]+);?|#([0-9]+);?|([A-Za-z][A-Za-z0-9]{1,31};?))")
_NAME_GOES_ON = re.compile(r"[A-Za-z0-9=]")
_LONGEST_BARE_NAME = max(len(name) for name in html5 if not name.endswith(";"))
_TOO_MANY_DIGITS = 8  # for a code point in either base, so the rest need not be read


def reference_at(source: str, start: int, stop: int, in_attribute: bool) -> tuple[str, int] | None:
    """The text and the end of the reference at `start`, if there is one."""
    if not (found := _REFERENCE.match(source, start, stop)):
        return None
    hexadecimal, decimal, name = found.groups()
    if not name:
        digits = (hexadecimal or decimal).lstrip("0")[:_TOO_MANY_DIGITS]
        number = int(digits or "0", 16 if hexadecimal else 10)
        # `unescape` drops the controls and noncharacters that a browser keeps.
        return unescape(f"&#{number};") or chr(number), found.end()
    if name.endswith(";") and name in html5:
        return html5[name], found.end()
    for length in range(min(len(name), _LONGEST_BARE_NAME), 1, -1):
        if text := html5.get(name[:length]):
            end = start + 1 + length
            return None if in_attribute and _NAME_GOES_ON.match(source, end, stop) else (text, end)
    return None
