"""Escapes text for a table's cell, so that it reads back unchanged and no spreadsheet runs it as a formula.

A leading `'` guards a cell that looks like a formula, a comment or a regular expression. A character that would be
lost is written as its code point. The readers of other formats share `PADDING`.
"""

import re
from collections.abc import Iterable

# White space, and what editors and web pages leave behind: zero-width marks, a BOM, a DOS end of file.
PADDING = (
    " \t\r\n\x1a\xa0\xad\u1680\u202f\u205f\u2060\u3000\ufeff"
    + "".join(map(chr, range(0x2000, 0x2010)))
    + "".join(map(chr, range(0x202A, 0x202F)))
)

# Finds what may be the syntax of a regular expression; `syntax.py` decides. Written files depend on this very
# pattern, since it says which leading ' is a guard.
REGEX = re.compile(
    r"^/.+/[gimsu]*$|^\^\w.*\$$|\\[dsw][+*{]|\\b\w+\\b|\w\.[*+?]\??\w|\{(?<!\\u\{)\d+(?:,\d*)?\}"
    r"|\(\?[:i=!]|\(\w+(?:\|\w+)+\)|\[\w-\w|\[\w+\][+*?]"
)

_FORMULA = "=+-@＝＋－＠"
_GUARDED = tuple(_FORMULA + "'#")
# A spreadsheet that is set to semicolons or tabs starts a cell after each, even inside quotes.
_UNSAFE = re.compile(
    rf'[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]|\\(?=u\{{)|;(?=[\s"]*[{re.escape(_FORMULA)}])'
)
_CODE_POINT = re.compile(r"\\u\{((?:10|[0-9A-F])?[0-9A-F]{1,4})\}")
_EMPTY = "''"


def escape(text: str, separator: str | None = None) -> str:
    if not text:
        return _EMPTY
    text = _UNSAFE.sub(lambda found: _code_point(found[0]), text)
    if separator:
        text = text.replace(separator, _code_point(separator))
    if text[0] in PADDING:
        text = _code_point(text[0]) + text[1:]
    if text[-1] in PADDING:
        text = text[:-1] + _code_point(text[-1])
    if text == "'":
        return _code_point(text)
    return "'" + text if _needs_guard(text) else text


def unescape(cell: str) -> str:
    if cell.isalnum():  # most are
        return cell
    if cell == _EMPTY:
        return ""
    if cell.startswith("'") and _needs_guard(cell[1:]):
        cell = cell[1:]
    return _CODE_POINT.sub(lambda found: chr(int(found[1], 16)), cell)


def join_items(items: Iterable[str]) -> str:
    return "|".join(escape(item, "|") for item in items)


def split_items(cell: str) -> tuple[str, ...]:
    return tuple(unescape(item) for part in cell.split("|") if (item := part.strip(PADDING)))


def _needs_guard(text: str) -> bool:
    return text.startswith(_GUARDED) or bool(REGEX.search(text))


def _code_point(char: str) -> str:
    return f"\\u{{{ord(char):X}}}"
