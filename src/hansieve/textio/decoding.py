"""Decodes a whole list file, guessing its encoding where none is given. A doubtful guess is an error.

A byte order mark decides; then UTF-16 if there are zero bytes; then UTF-8 if it is valid. GB18030 and Big5 accept
much the same bytes, so the one wins whose reading has the lower cost: the commoner characters and pairs.
"""

import re
from collections import Counter
from itertools import pairwise

from ..errors import ListError, OptionError
from ..language.disguises import TABLED, disguise_tables
from ..language.folds import fold
from ..rules import check_type

_LINE_ENDS = "\n\r\v\f\x85\u2028\u2029"
LINE_END = re.compile(f"\r\n|[{_LINE_ENDS}]")

# UTF-32's little-endian mark starts with UTF-16's.
_MARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8", "gb18030")
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f]")
_UTF8_WORD = re.compile(rb"(?:[\xe4-\xe9][\x80-\xbf]{2}){2,}")
_ODD_LETTER = re.compile("[\u0180-\u02ff\u0460-\u058f]")
_ASCII = bytes(range(128))
_SAMPLE = 20_000
_REMEDY = "save the list as UTF-8, or name its encoding with encoding= or --list-encoding"

# Costs as in the language tables: the rarer a character, the more it costs.
_PUNCTUATION_COST = 35
_STRANGE_COST = 100
_PLAUSIBLE_COST = 62  # the highest average of real text
_CLEAR_LEAD = 16  # by which one reading must be cheaper than the other
_COMMON_PAIR_SAVING = 25


def check_encoding(encoding: str | None) -> None:
    if encoding is None:
        return
    check_type("encoding", encoding, str)
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise OptionError(f"unknown encoding {encoding!r}; use one such as utf-8, gb18030 or big5") from None


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte order mark at the start names, if there is one."""
    return next((name for name in _MARKED if start.startswith("\ufeff".encode(name))), None)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text without its byte order mark. `name` is the file's, for errors."""
    encoding = marked_encoding(data) or encoding
    if encoding is None and b"\0" in data:
        encoding = _unmarked_utf16(data, name)
    if encoding is None:
        try:
            text = data.decode()
        except UnicodeDecodeError as error:
            text = _strictly(data, name, _chinese_encoding(data, name, error.start))
        else:
            _refuse_chance_utf8(data, text, name)
    else:
        text = _strictly(data, name, encoding)
    if "\0" in text:
        raise _binary(name, line_after(text[: text.index("\0")]))
    return text.lstrip("\ufeff").rstrip("\x1a")


def line_after(text: str) -> int:
    """The number of the line on which `text` ends."""
    return count_lines(text) + 1


def count_lines(text: str) -> int:
    """The number of line ends, with CR LF as one."""
    return sum(map(text.count, _LINE_ENDS)) - text.count("\r\n")


def _strictly(data: bytes, name: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = line_after(data[: getattr(error, "start", 0)].decode(encoding, "replace"))
        raise ListError(f"{name}:{line}: not valid {encoding}; retype the line, or {_REMEDY}") from None


def _binary(name: str, line: int) -> ListError:
    return ListError(f"{name}:{line}: binary data, not a word list; give a text, CSV, JSON or Excel file")


def _unmarked_utf16(data: bytes, name: str) -> str:
    samples = {
        encoding: data[:_SAMPLE].decode(encoding, "replace") for encoding in ("utf-16-le", "utf-16-be")
    }
    encoding = max(samples, key=lambda encoding: len(samples[encoding].encode("ascii", "ignore")))
    sample = samples[encoding]
    if len(data) % 2 or not (sample.isascii() or ("\n" in sample and _is_plausible(sample))):
        raise _binary(name, data.count(b"\n", 0, data.index(b"\0")) + 1)
    return encoding


def _chinese_encoding(data: bytes, name: str, first_fault: int) -> str:
    """Chooses GB18030 or Big5 (cp950) for data that stops being UTF-8 at the byte `first_fault`."""
    line = line_after(data[:first_fault].decode())
    # The sample starts at a line, so that it does not start inside a character.
    start = data.rfind(b"\n", 0, max(0, first_fault - _SAMPLE // 2)) + 1
    sample = data[start : start + _SAMPLE]
    if 5 * sum(map(len, _UTF8_WORD.findall(sample))) > len(sample.translate(None, _ASCII)):
        raise ListError(f"{name}:{line}: not UTF-8, though other lines are; retype the line")
    texts = {encoding: sample.decode(encoding, "replace") for encoding in ("gb18030", "cp950")}
    (cost, best), (other_cost, _) = sorted(
        (_cost(text) - _COMMON_PAIR_SAVING * _common_pairs(text), encoding)
        for encoding, text in texts.items()
    )
    if not _is_plausible(texts[best]) or _is_western(sample, texts[best]):
        if _CONTROL.search(texts[best]):
            raise _binary(name, line)
        raise ListError(f"{name}:{line}: not UTF-8, and no ordinary text in GB18030 or Big5; {_REMEDY}")
    if other_cost - cost < _CLEAR_LEAD:
        raise ListError(f"{name}:{line}: the text could be GB18030 or Big5; {_REMEDY}")
    return best


def _refuse_chance_utf8(data: bytes, text: str, name: str) -> None:
    """A word or two of GBK can be valid UTF-8 by chance: 色图 reads as ɫͼ."""
    if len(text) > 40 or re.search("[a-z\u0800-\U0010ffff]", text) or not _ODD_LETTER.search(text):
        return
    if _is_plausible(data.decode("gb18030", "replace")):
        raise ListError(
            f"{name}:1: the text could be UTF-8 or GB18030; name one with encoding= or --list-encoding"
        )


def _common_pairs(text: str) -> int:
    runs = re.findall("[\u4e00-\u9fff]{2,}", fold(text))
    return sum(disguise_tables().is_common_pair(*pair) for run in runs for pair in pairwise(map(ord, run)))


def _is_western(sample: bytes, text: str) -> bool:
    """Whether the bytes past ASCII stand alone and, read as Chinese, land inside Latin words."""
    return not re.search(rb"[\x80-\xff]{2}", sample) and bool(
        re.search(r"[a-z][^\0-\x7f]|[^\0-\x7f][a-z]", text)
    )


def _is_plausible(text: str) -> bool:
    """Whether the characters past ASCII are, on average, as common as those of real Chinese."""
    return _cost(text) <= _PLAUSIBLE_COST * sum(not char.isascii() for char in text)


def _cost(text: str) -> int:
    return sum(count * _character_cost(char) for char, count in Counter(text).items() if not char.isascii())


def _character_cost(char: str) -> int:
    if char in "\u3000，、。；：！？（）“”‘’《》【】「」—…·" or "\uff01" <= char <= "\uff5e":
        return _PUNCTUATION_COST
    if "\u4e00" <= char <= "\u9fff" and (unit := ord(fold(char)[0])) < TABLED:
        return disguise_tables().costs[unit]
    return _STRANGE_COST
