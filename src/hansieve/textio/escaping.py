"""Makes users' text safe to show, for the command line's output and the audit's page.

A terminal obeys control characters, and a bidirectional control reorders the text around it. Both become escapes.
"""

import json
import re

# Control characters but the tab, line separators, bidirectional controls and lone surrogates.
_UNSAFE = re.compile("[\0-\x08\n-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def escape_controls(text: str) -> str:
    """The text with each unsafe character written as in a Python string."""
    return _UNSAFE.sub(lambda unsafe: ascii(unsafe[0])[1:-1], text)


def to_json(value: object) -> str:
    """JSON in which Chinese stays readable, and unsafe characters are escaped."""
    return _UNSAFE.sub(lambda unsafe: f"\\u{ord(unsafe[0]):04x}", json.dumps(value, ensure_ascii=False))
