"""Finds entries that were damaged on their way into the list, or written for another filter."""

import codecs
import html
import re
import unicodedata
from html.entities import html5
from urllib.parse import unquote

from ...language.disguises import disguise_tables
from .findings import Finding
from .lint_entry import LintEntry

# 锟斤拷 and ï¿½ are U+FFFD itself, misread.
_LOST = re.compile("[\ufffd\ud800-\udfff]|锟斤拷|ï¿½|^\\?{2,}$")
_HAN = "\u4e00-\u9fff"
_ESCAPE = re.compile(
    r"&#\d{1,7};|&#[xX][\da-fA-F]{1,6};|&[A-Za-z]+;|(?:\\u[\da-fA-F]{4})+|(?:%[\dA-Fa-f]{2}){3,}"
)
_REGEX = re.compile(
    r"\.[*+]\??(?=\w)|(?<=\w)\.[*+]$|\{\d+(?:,\d*)?\}|\\[bdswDSW]|\(\?[:=!i]|\([^()|]+\|[^()]+\)"
    r"|\[\^?\w-\w[^\]]*\]|\[[^\[\]]+\][*+?]|(?<=\w)\[\w+\](?=\w)|^\^(?=\w\w)"
    rf"|(?<=[{_HAN}]{{2}})\|(?=[{_HAN}]{{2}})"
)
_EDGE_PUNCTUATION = "\"'`“”‘’「」『』,，、;；| "
# What the bytes were read as, and what they really were.
_MISREADINGS = [("cp1252", "UTF-8"), ("latin-1", "UTF-8"), ("gb18030", "UTF-8"), ("latin-1", "GBK")]
_is_chinese = re.compile(f"[ -~]*(?:[{_HAN}][ -~]*){{2,}}").fullmatch
_JOINER = "\u200d"


def garbled(entry: LintEntry) -> Finding | None:
    """The first fault only: the others usually follow from it."""
    text = entry.text
    if repair := _redecoded(text):
        return entry.finding("mojibake", encoding=repair[0], fixed=repair[1])
    if _LOST.search(text):
        return entry.finding("lost-characters")
    if (fixed := _ESCAPE.sub(_unescaped, text)) != text:
        return entry.finding("escaped", fixed=fixed)
    if invisible := dict.fromkeys(_invisible(text)):
        return entry.finding(
            "invisible",
            characters=" ".join(f"U+{ord(char):04X}" for char in invisible),
            fixed="".join(char for char in text if char not in invisible),
        )
    if entry.profile == "exact":  # whoever asks for it means the symbols
        return None
    if syntax := _REGEX.search(text):
        return entry.finding("regex", syntax=syntax[0])
    if fixed := _without_wildcards(text):
        return entry.finding("edge-star", fixed=fixed)
    if (fixed := text.strip(_EDGE_PUNCTUATION)) and fixed != text.strip():
        return entry.finding("stray-punctuation", fixed=fixed)
    return None


def _redecoded(text: str) -> tuple[str, str] | None:
    """The true encoding and text, if undoing a misreading gives known Chinese characters."""
    if text.isascii():
        return None
    # Misread as GBK, an odd number of bytes loses its last one.
    whole = text.rstrip("?\ufffd")
    for misread_as, encoding in _MISREADINGS:
        try:
            decoder = codecs.getincrementaldecoder(encoding)()
            fixed = decoder.decode(whole.encode(misread_as), final=whole == text)
        except UnicodeError:
            continue
        # In GBK an accented letter and the ASCII one after it also make a character, but not one of GB2312.
        if encoding == "GBK" and len(fixed.encode("gb2312", "ignore")) != len(whole):
            continue
        costs = disguise_tables().costs
        if _is_chinese(fixed) and all(char.isascii() or costs[ord(char)] for char in fixed):
            return encoding, fixed + ("…" if decoder.getstate()[0] else "")
    return None


def _unescaped(escape: re.Match[str]) -> str:
    text = escape[0]
    if text[0] == "%":
        return unquote(text)
    if text[0] == "\\":
        return bytes.fromhex(text.replace("\\u", "")).decode("utf-16-be", "replace")
    return html.unescape(text) if text[1] == "#" or text[1:] in html5 else text


def _invisible(text: str) -> list[str]:
    if text.isprintable():
        return []
    return [
        char
        for before, char in zip(" " + text, text, strict=False)
        if unicodedata.category(char) in ("Cc", "Cf")
        # A joiner after a symbol is part of an emoji.
        and not (char == _JOINER and unicodedata.category(before) in ("So", "Sk", "Mn"))
    ]


def _without_wildcards(text: str) -> str:
    """The entry without its edge stars, or "" if it has none. Several after a letter, as in f***, are a spelling."""
    if re.search(r"[A-Za-z]\*{2,}$|\\\*$", text):
        return ""
    fixed = text.strip("* ")
    return fixed if fixed != text.strip() else ""
