"""Writing users' text so that a terminal shows it and never obeys it."""

import json
import re
import sys
from collections.abc import Mapping

# Control characters but the tab, line separators, bidirectional controls and lone surrogates.
_UNSAFE = re.compile("[\0-\x08\n-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def escape(text: str) -> str:
    return _UNSAFE.sub(lambda unsafe: ascii(unsafe[0])[1:-1], text)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def write_json(record: Mapping[str, object]) -> None:
    sys.stdout.write(to_json(record) + "\n")


def to_json(value: object) -> str:
    return _UNSAFE.sub(lambda unsafe: f"\\u{ord(unsafe[0]):04x}", json.dumps(value, ensure_ascii=False))


def write_escaped(text: str) -> None:
    sys.stdout.write("\n".join(map(escape, re.split(r"\r\n?|\n", text))))


def complain(message: str) -> None:
    print(f"hansieve: {escape(message)}", file=sys.stderr)
