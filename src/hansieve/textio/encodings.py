"""Guesses the encoding of a document, which is too large to decode whole, from a sample of it.

`decoding.py` does the judging. Here a doubt is no error: the guess falls back to UTF-8.
"""

import codecs
import re
from contextlib import suppress

from ..errors import ListError
from .decoding import decode

_WIDE_ASCII = {"utf-16-le": re.compile(rb"(?:[^\0]\0){4}"), "utf-16-be": re.compile(rb"(?:\0[^\0]){4}")}
_CONTROL = re.compile(rb"[\0-\x09\x0b-\x1f]")
_SAMPLE = 1 << 14


def unmarked_utf16(start: bytes) -> str | None:
    """The kind of UTF-16 that a file without a byte order mark starts in, if it does."""
    if b"\0" not in start:
        return None
    for encoding, pattern in _WIDE_ASCII.items():
        if pattern.match(start):
            return encoding
    return _likely(start[:_SAMPLE], "utf-16-le", "utf-16-be")


def narrow_encoding(data: bytes) -> str:
    """UTF-8, GB18030 or Big5, for bytes that start at a character. If in doubt UTF-8, whose faults get reported."""
    first = re.search(rb"[\x80-\xff]", data)
    # The text just before shows whether these bytes are accents inside Latin words.
    start = max(first.start() - 16, 0) if first else 0
    sample = data[start : start + _SAMPLE]
    if is_utf8(sample):
        return "utf-8"
    return _likely(_CONTROL.sub(b" ", sample), "gb18030", "cp950") or "utf-8"


def is_utf8(start: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeError:
        return False
    return True


def _likely(sample: bytes, *encodings: str) -> str | None:
    """The one of these encodings that `decode` would choose for the sample, if any."""
    for encoding in encodings:
        with suppress(UnicodeError, ListError):
            decoder = codecs.getincrementaldecoder(encoding)()
            text = decoder.decode(sample)
            whole_characters = sample[: len(sample) - len(decoder.getstate()[0])]
            if decode(whole_characters, "") == text:
                return encoding
    return None
