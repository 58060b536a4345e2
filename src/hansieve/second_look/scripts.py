"""Entries in other scripts, with accents, or made of signs.

Folding hides every mark and merges look-alikes, so that neither can disguise a word. That finds too much where the
difference is the entry's own: か is not が, Cyrillic сор is not "cop", and ㈠ is not 一. Those hits are taken back here.
"""

import re
from functools import cache, lru_cache
from unicodedata import category, name, normalize

from ..language.disguises import Disguise
from ..language.folds import Kind, fold, kind
from .scene import REACH

# Scripts go by the first word of their characters' names.
_UNSPACED = {
    "THAI",
    "LAO",
    "KHMER",
    "MYANMAR",
    "TIBETAN",
    "TAI",
    "NEW",
    "BALINESE",
    "JAVANESE",
    "YI",
    "KANA",
    "BOPOMOFO",
}
# Writers often leave the marks of these out. In any other script a mark makes another letter.
_WITH_OPTIONAL_MARKS = {
    "ARABIC",
    "HEBREW",
    "SYRIAC",
    "ARMENIAN",
    "GEORGIAN",
    "BOPOMOFO",
    "COMBINING",
    "VARIATION",
}
# Korean joins particles and endings to a word, and they make no other word of it.
_is_korean_ending = re.compile(
    "(?:들|놈|년|새끼|같|하|해|했|한|할|되|돼|이|인|입|임|스럽|처럼|에게|한테|보다|까지|부터|으로|라고|라는)"
    "|(?:[가은는을를의에도만와과랑로아야냐다네요여나고지임짓]|에서|에는|구나|잖아|예요)(?![가-힣])"
).match

_ZHUYIN_TONES = "ˉˊˇˋ˙"
_ZHUYIN_SYLLABLE = re.compile("[ㄅ-ㄙ][ㄧ-ㄩ]?[ㄚ-ㄦ]?|[ㄧ-ㄩ][ㄚ-ㄦ]?|[ㄚ-ㄦ]")
_is_plain = re.compile("[ -~\u3400-\u9fff]*").fullmatch


def is_special(entry: str) -> bool:
    """Whether the hits of an entry need `checked_end`."""
    return not _is_plain(entry)


def checked_end(text: str, start: int, end: int, entry: str, whole_word: bool) -> int | None:
    """Where a hit ends once it has the marks of its last letter. None if the text is another word."""
    stop = min(end + REACH // 4, len(text))
    while end < stop and _continues(text[end]):
        end += 1
    written, listed = normalize("NFKD", text[start:end]), normalize("NFKD", entry)
    if _is_signs(entry) and not any(map(_is_sign, text[start:end])):
        return None
    if _is_in_another_alphabet(written, listed) or _has_other_accents(written, listed):
        return None
    if (
        not _has_same_letters(written, listed)
        or (_continues(text[start])
        and start
        and _is_hangul(text[start - 1]))
    ):
        return None
    return end if not whole_word or _is_whole_word(text, start, end, listed) else None


def is_foreign_word(before: str, written: str, after: str) -> bool:
    """Whether a Cyrillic or Greek word, among others like it, only looks like a Latin entry."""
    alphabets = {_script(char) for char in written if char.isalpha()}
    if len(alphabets) != 1 or not alphabets <= {"CYRILLIC", "GREEK"}:
        return False
    return sum(_script(char) in alphabets for char in before[-12:] + after[:12]) >= 3


def zhuyin_end(text: str, start: int, end: int, kinds: int) -> int | None:
    """Where a hit ends once it has its last tone mark. None if it cuts a syllable of Zhuyin."""
    if not kinds & (Disguise.PINYIN | Disguise.INITIAL).value:
        return end
    for syllable in _ZHUYIN_SYLLABLE.finditer(text, max(start - 2, 0), end + 2):
        if syllable.start() < start < syllable.end() or syllable.start() < end < syllable.end():
            return None
    return end + ("ㄅ" <= text[end - 1] <= "ㄩ" and end < len(text) and text[end] in _ZHUYIN_TONES)


@lru_cache(4096)
def telling_letters(text: str) -> str:
    """The letters and marks of the scripts in which a mark makes another letter."""
    return "".join(char for char in normalize("NFKD", text) if _is_telling(char))


@cache
def _script(char: str) -> str:
    words = name(char, "").removeprefix("HALFWIDTH ").removeprefix("FULLWIDTH ")
    return "KANA" if "KATAKANA" in words or "HIRAGANA" in words else words.partition(" ")[0]


def _is_telling(char: str) -> bool:
    if char.isascii() or _script(char) in _WITH_OPTIONAL_MARKS:
        return False
    return category(char) == "Mn" or (len(units := fold(char)) == 1 and kind(units) == Kind.OTHER)


def _is_hangul(char: str) -> bool:
    return "\u1100" <= char <= "\u11ff"


def _continues(char: str) -> bool:
    """Whether the character belongs to the letter or the Hangul syllable before it."""
    return category(char)[0] == "M" or char in "ﾞﾟ゛゜" or "\u1160" <= char <= "\u11ff"


def _has_same_letters(written: str, listed: str) -> bool:
    pieces = [telling_letters(piece) for piece in listed.split("*")]
    scripts = set(map(_script, "".join(pieces)))
    # A mark of another script is decoration, and hides nothing.
    found = "".join(char for char in telling_letters(written) if _script(char) in scripts)
    if len(pieces) == 1:
        return _undoubled(found) == _undoubled(pieces[0])
    return (
        found.startswith(pieces[0]) and found.endswith(pieces[-1]) and all(each in found for each in pieces)
    )


def _undoubled(letters: str) -> str:
    return re.sub(r"(\W)\1+", r"\1", letters)  # no mark is a word character


def _has_other_accents(written: str, listed: str) -> bool:
    """Anyone may leave all accents out, or add some to a plain entry. But "đi" is not "đĩ"."""
    own, wanted = _accents(written), _accents(listed)
    return any(own.get(word, marks) != marks for word, marks in wanted.items())


def _accents(text: str) -> dict[str, list[tuple[int, str]]]:
    """For each word with accents, by its plain letters: after how many letters each accent stands."""
    found = {}
    for word in re.findall(r"[\w\u0300-\u036f]+", text.casefold().replace("đ", "d\u0335")):
        marks = [(len(fold(word[:at])), char) for at, char in enumerate(word) if "\u0300" <= char <= "\u036f"]
        if marks:
            found[fold(word)] = sorted(marks)
    return found


def _is_in_another_alphabet(written: str, listed: str) -> bool:
    """Whether a wholly Cyrillic or Greek entry has met text with none of that alphabet."""
    own, wanted = ({_script(char) for char in text if char.isalpha()} for text in (written, listed))
    return bool(wanted) and wanted <= {"CYRILLIC", "GREEK"} and not own & wanted


def _is_sign(char: str) -> bool:
    """Whether it is an emoji or an enclosed form that folds to letters or digits."""
    is_symbol = category(char) in ("So", "No") and "RADICAL" not in name(char, "")
    return is_symbol and any(kind(unit) < Kind.NOISE for unit in fold(char))


def _is_signs(entry: str) -> bool:
    return any(map(_is_sign, entry)) and not any(char.isalpha() or char.isdecimal() for char in entry)


def _is_whole_word(text: str, start: int, end: int, listed: str) -> bool:
    letters = [char for char in listed if fold(char).strip()]
    before, after = text[max(start - REACH, 0) : start], text[end : end + REACH]
    if _script(letters[-1]) == "HANGUL" and _is_korean_ending(normalize("NFC", after)):
        after = ""
    return not (_runs_on(letters[0], before[::-1]) or _runs_on(letters[-1], after))


def _runs_on(edge: str, beyond: str) -> bool:
    """Whether the next letter is of the same script as the entry's edge, and that script writes spaces."""
    script = _script(edge)
    if script in _UNSPACED or kind(fold(edge)[0]) != Kind.OTHER:
        return False
    # U+0640 only lengthens the stroke between two Arabic letters.
    following = next((char for char in beyond if fold(char) and char != "\u0640"), " ")
    is_laughter = "ㄱ" <= following <= "ㆎ"  # ㅋㅋ is written straight after a word
    return _script(following) == script and category(following)[0] in "LM" and not is_laughter
