"""Names the encoding of a list or document. chardet does the guessing; where it is unsure, there is no answer."""

import codecs
import re
from itertools import islice

# UTF-32's little-endian mark starts with UTF-16's.
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_ASCII = bytes(range(128))
_SAMPLE = 1 << 14  # bytes; chardet's statistics read no more

# Stretches of double-byte characters. They leave out the byte 0x80, which is € in Windows' GBK.
_DOUBLE_BYTES = re.compile(rb"(?:[\x81-\xff].?)++", re.DOTALL)
_BIG5_EURO = "€".encode("cp950")

# chardet's confidence in a right answer grows with the sample. In a wrong one it stays below about 0.03.
_CONFIDENCE_PER_BYTE = 0.0004
_ENOUGH_CONFIDENCE = 0.04
_CLEAR_LEAD = 1.25  # times the confidence of the second answer


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte order mark at the start names, if there is one."""
    names = (*_WIDE, "utf-8", "gb18030")
    return next((name for name in names if start.startswith("\ufeff".encode(name))), None)


def wide_encoding(start: bytes) -> str | None:
    """The kind of UTF-16 or UTF-32 that a file without a byte order mark starts in, if it does."""
    return _detect(start[:_SAMPLE], _WIDE) if b"\0" in start else None


def narrow_encoding(data: bytes) -> str | None:
    """UTF-8, GB18030 or Big5, by the first text past ASCII, for bytes that start at a character."""
    # chardet would say the same, but takes over 0.1 s and tens of megabytes to load.
    if is_valid(data.lstrip(_ASCII)[:_SAMPLE], "utf-8"):
        return "utf-8"
    # chardet rules an encoding out for one euro sign, a few control characters or much repetition, and overlooks
    # what follows a lot of ASCII. So it sees only the Chinese, and each stretch once.
    stretches = dict.fromkeys(found[0] for found in islice(_DOUBLE_BYTES.finditer(data), _SAMPLE))
    sample = b"\n".join(stretches).replace(_BIG5_EURO, b"")[:_SAMPLE]
    encoding = _detect(sample, ("gb18030", "big5hkscs"))
    # chardet calls all Big5 big5hkscs, which lacks the € and ～ of Windows' Big5.
    return "cp950" if encoding == "big5hkscs" and is_valid(data, "cp950") else encoding


def is_valid(start: bytes, encoding: str) -> bool:
    """Whether it decodes, up to a last character that may be cut."""
    try:
        codecs.getincrementaldecoder(encoding)().decode(start)
    except UnicodeError:
        return False
    return True


def _detect(sample: bytes, encodings: tuple[str, ...]) -> str | None:
    import chardet

    best, *others = chardet.detect_all(
        sample,
        ignore_threshold=True,
        include_encodings=encodings,
        no_match_encoding=None,
        empty_input_encoding=None,
        compat_names=False,
    )
    needed = min(_CONFIDENCE_PER_BYTE * len(sample), _ENOUGH_CONFIDENCE)
    is_sure = best["confidence"] > max([needed, *(_CLEAR_LEAD * other["confidence"] for other in others)])
    return best["encoding"] if is_sure else None
