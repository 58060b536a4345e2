"""Reads the plain part of YAML: sequences of words, which may stand under keys that are their categories.

Every scalar is text, whereas a YAML library would make False of the entry `no`, and 6.4 of `6.40`.
"""

import json
import re
from collections.abc import Iterator

from ..errors import Fault
from .entries import Reading, check_count
from .json_lists import VALUES, WRAPPERS, is_keyed_by_word
from .syntax import cleaned

_QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^']|'')*'"""
_COMMENT = r"(?:\s+#.*)?"
_ITEM = re.compile(r"-(?:\s+(.*))?")
_PAIR = re.compile(rf"""({_QUOTED}|[^"'\[{{].*?):(?:\s+(.*))?""")
_SCALAR = re.compile(rf"(?:!(?:!str)?\s+)?({_QUOTED}){_COMMENT}")
_FLOW = re.compile(rf"\[(.*)\]{_COMMENT}")
_FLOW_ITEM = re.compile(rf"\s*({_QUOTED}|[^,]+)")
_NO_CONTENT = re.compile(r"#.*|%YAML.*|(?:---|\.\.\.)(?:\s+#.*)?")
# The start of a mapping, a sequence, a block of text or binary data, or a quote that does not close.
_NO_WORD = re.compile(r"""["'\[{]|[|>][-+]?$|!!?binary|-\s|.*?:(?:\s|$)""")
_BYTE = re.compile(r"\\\\|\\x([\dA-Fa-f]{2})|\\U([\dA-Fa-f]{8})")
_REMEDY = 'write "- word" on each line, or save the list as text, CSV or JSON'
_NO_DASH = Fault('it does not start with "- "', cause="entry-no-dash")
_NO_SCALAR = Fault("it is no plain or quoted word", cause="entry-not-plain")


def parse_yaml(text: str, reading: Reading) -> None:
    check_count(text.count(","), reading.file)
    items: list[tuple[int, str, str | None]] = []
    pairs: list[tuple[int, str, str, str | None]] = []
    keys: list[tuple[int, str]] = []  # those that the line stands under, with their indents
    item_indent = None
    for line, indent, content in _lines(text):
        if item_indent is not None and indent > item_indent and not _ITEM.fullmatch(content):
            # It goes on from the item above, which is therefore more than a word.
            items[-1] = (items[-1][0], f"{items[-1][1]}\n{content}"[:1000], items[-1][2])
            continue
        item = _ITEM.fullmatch(content)
        while keys and keys[-1][0] >= indent + bool(item):
            keys.pop()
        category = next((key for _, key in reversed(keys) if key.lower() not in WRAPPERS), None)
        item_indent = indent if item else None
        if item:
            items.append((line, item[1] or "", category))
        elif flow := _FLOW.fullmatch(content):
            items += [(line, each.strip(), category) for each in _FLOW_ITEM.findall(flow[1])]
        elif not (pair := _PAIR.fullmatch(content)):
            reading.omit(line, content, "invalid", _NO_DASH)
        elif not pair[2] or pair[2].startswith("#"):
            keys.append((indent, _scalar(pair[1]) or pair[1]))
        elif flow := _FLOW.fullmatch(pair[2]):
            key = _scalar(pair[1]) or pair[1]
            inner = category if key.lower() in WRAPPERS else key
            items += [(line, each.strip(), inner) for each in _FLOW_ITEM.findall(flow[1])]
        else:
            pairs.append((line, pair[1], pair[2], category))
    if (
        not items
        and len(pairs) > 1
        and is_keyed_by_word([_scalar(value) or value for _, _, value, _ in pairs])
    ):
        reading.omit(pairs[0][0], VALUES, "ignored-column")
        items, pairs = [(line, key, category) for line, key, _, category in pairs], []
    for line, key, _, _ in pairs:
        reading.omit(line, key, "ignored-column")
    for line, written, category in items:
        if (scalar := _scalar(written)) is None:
            reading.omit(line, written, "invalid", _NO_SCALAR)
        elif (entry := cleaned(scalar)) and (word := reading.meant(line, entry)):
            reading.add(line, word, category=category)
    if not reading.listed and (faults := [each for each in reading.omissions if each.cause != "regex"]):
        raise reading.error(
            min(each.line for each in faults),
            f"no plain sequence of words; {_REMEDY}",
            cause="listfile-yaml-no-word",
        )


def _lines(text: str) -> Iterator[tuple[int, int, str]]:
    """The number, the indent and the content of each line that has some."""
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        if (content := cleaned(line)) and not _NO_CONTENT.fullmatch(content):
            yield number, len(line) - len(line.lstrip()), content


def _scalar(written: str) -> str | None:
    """The text of a plain or quoted scalar on one line, or None if it is something else."""
    if "\n" in written:
        return None
    if not (quoted := _SCALAR.fullmatch(written)):
        plain = re.split(r"(?:^|\s)#", written, maxsplit=1)[0].rstrip()
        return None if _NO_WORD.match(plain) else plain
    if quoted[1][0] == "'":
        return quoted[1][1:-1].replace("''", "'")
    try:
        return str(json.loads(_BYTE.sub(_as_in_json, quoted[1]), strict=False))
    except ValueError:
        return None


def _as_in_json(escape: re.Match[str]) -> str:
    digits = escape[1] or escape[2]
    return json.dumps(chr(int(digits, 16)))[1:-1] if digits and int(digits, 16) < 0x110000 else escape[0]
