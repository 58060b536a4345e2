"""Decodes a whole list file. An encoding that is neither marked, named nor clear is an error."""

import re
from contextlib import suppress

from ..errors import Fault, ListError, OptionError
from ..rules import check_type
from .encodings import marked_encoding, narrow_encoding, wide_encoding

_LINE_ENDS = "\n\r\v\f\x85\u2028\u2029"
LINE_END = re.compile(f"\r\n|[{_LINE_ENDS}]")
INVALID_BYTE = re.compile("[\udc80-\udcff]")
_DAMAGE_TO_LINE_END = re.compile(f"[\0\udc80-\udcff][^{_LINE_ENDS}]*")
_REMEDY = "save the list as UTF-8, or name its encoding with encoding= or --list-encoding"


def check_encoding(encoding: str | None) -> None:
    if encoding is None:
        return
    check_type("encoding", encoding, str)
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        message = f"unknown encoding {encoding!r}; use one such as utf-8, gb18030 or big5"
        raise OptionError(Fault(message, cause="encoding-unknown", value=encoding)) from None


def decode(data: bytes, name: str, encoding: str | None = None, *, keep_rare_damage: bool = False) -> str:
    """The text without its byte order mark. `name` is the file's, for errors.

    With `keep_rare_damage`, one line in a hundred may have a NUL, or bytes that `INVALID_BYTE` then finds.
    """
    known = marked_encoding(data) or encoding or wide_encoding(data)
    encoding = known or narrow_encoding(data)
    codec = encoding or "utf-8"  # with no encoding this fails, and shows the line to name
    if keep_rare_damage:
        with suppress(UnicodeError):  # broken UTF-16 has no such escape
            text = data.decode(codec, "surrogateescape")
            if _has_little_damage(text):
                return _trimmed(text)
    if not known and b"\0" in data:
        raise _binary(name, data.count(b"\n", 0, data.index(b"\0")) + 1)
    try:
        text = data.decode(codec)
    except UnicodeError as error:
        line = line_after(data[: getattr(error, "start", 0)].decode(codec, "replace"))
        fault = f"not valid {encoding}" if encoding else "not UTF-8, and not clearly GB18030 or Big5"
        message = f"{fault}; retype the line, or {_REMEDY}"
        raise ListError(Fault(message, cause="encoding-wrong").at(name, line)) from None
    if "\0" in text:
        raise _binary(name, line_after(text[: text.index("\0")]))
    return _trimmed(text)


def _has_little_damage(text: str) -> bool:
    return 100 * sum(1 for _ in _DAMAGE_TO_LINE_END.finditer(text)) <= count_lines(text)


def _trimmed(text: str) -> str:
    return text.lstrip("\ufeff").rstrip("\x1a")


def line_after(text: str) -> int:
    """The number of the line on which `text` ends."""
    return count_lines(text) + 1


def count_lines(text: str) -> int:
    """The number of line ends, with CR LF as one."""
    return sum(map(text.count, _LINE_ENDS)) - text.count("\r\n")


def _binary(name: str, line: int) -> ListError:
    message = (
        "binary data, not a word list; give a text, CSV, JSON or Excel file; "
        "if it is text, name its encoding with encoding= or --list-encoding"
    )
    return ListError(Fault(message, cause="listfile-binary").at(name, line))
