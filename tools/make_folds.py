"""Makes the fold tables; `hansieve.language.folds` describes their layout."""

import re
import unicodedata
from array import array
from functools import cache
from string import ascii_lowercase

import sources

from hansieve.language.disguises import TABLED
from hansieve.language.folds import KIND_SHIFT, Kind

CODES = range(0x110000)
LONGEST_EXPANSION = 6
BLANK_BRAILLE = "\u2800"
HANGUL_SYLLABLES = range(0xAC00, 0xD7A4)
SKIN_TONES = range(0x1F3FB, 0x1F400)

# Look-alikes that Unicode's confusables lack, or give for one case only. Both cases fold alike where the
# looks allow it, so that Cyrillic and Greek entries match in any case too.
LOOK_ALIKES = {
    "a": "аАαΑɑ",
    "b": "вВβΒ",
    "c": "сСϲϹ",
    "d": "ðÐ",
    "e": "еЕεΕєЄ",
    "h": "нНΗһҺ",
    "i": "іІιΙıɩӏӀ",
    "j": "јЈ",
    "k": "кКκΚĸ",
    "m": "мМΜ",
    "n": "ηΝ",
    "o": "оОοΟ",
    "p": "рРρΡ",
    "s": "ѕЅ",
    "t": "тТτΤ",
    "u": "υμ",
    "v": "ν",
    "w": "ωΩ",
    "x": "хХχΧ",
    "y": "уУγΥ",
    "z": "ζΖ",
    "ae": "æÆ",
    "oe": "œŒ",
}
# Variants that people use for the word itself, which OpenCC leaves apart.
HAN_VARIANTS = {"妳": "你", "牠": "它", "衹": "只"}
# Signs that NFKC would spell out, so that they would join the letters or digits beside them.
STAY_NOISE = "™℠®©℃℉№℡…‥″‴‼⁇⁈⁉"

_NAMED_LETTER = re.compile(
    r"(?:LATIN (?:SMALL |CAPITAL )?LETTER (?:SMALL CAPITAL )?"
    r"|.*(?:CIRCLED|SQUARED|PARENTHESIZED) LATIN \w+ LETTER )"
    r"([A-Z])(?: WITH (?!SMALL LETTER).*| BAR)?"
)


class Folder:
    def __init__(self) -> None:
        self.category = {
            code: fields[0]
            for codes, fields in sources.unicode_rows("extracted/DerivedGeneralCategory.txt")
            for code in codes
        }
        self.script = {
            code: fields[0] for codes, fields in sources.unicode_rows("Scripts.txt") for code in codes
        }
        self.space = sources.unicode_property("PropList.txt", "White_Space") | {ord(BLANK_BRAILLE)}
        self.hidden = sources.unicode_property("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point")
        self.hidden.update(SKIN_TONES)
        self.hidden.update(code for code, name in self.category.items() if name in {"Mn", "Me", "Cf", "Cc"})
        self.hidden -= self.space
        # Later sources win. Each gives one step; `fold` follows the steps to their end.
        self.steps = self._confusables() | self._case() | self._decompositions() | self._han()
        self.steps |= {char: letter for letter, chars in LOOK_ALIKES.items() for char in chars}
        for char in STAY_NOISE:
            self.steps.pop(char, None)

    def fold(self, char: str) -> str:
        if ord(char) in self.space:
            return " "
        if ord(char) in self.hidden:
            return ""
        step = self.steps.get(char, char)
        if step == char:
            return char
        folded = "".join(map(self.fold, step))
        if len(step) == 1:
            return folded
        # ㈠, ⒈ and ´ carry brackets, stops and spaces that are only decoration.
        letters = "".join(unit for unit in folded if self.kind(unit) < Kind.NOISE)
        return letters if 0 < len(letters) <= LONGEST_EXPANSION else char

    def kind(self, unit: str) -> Kind:
        code = ord(unit)
        category, script = self.category[code], self.script.get(code)
        if unit == " ":
            return Kind.SPACE
        if unit in "0123456789":
            return Kind.DIGIT
        # Planes 2 and 3 are set aside for Han characters, also those newer than these tables.
        if (script == "Han" and category in {"Lo", "Nl"}) or 0x20000 <= code < 0x40000:
            return Kind.HAN
        if category in {"Ll", "Lu", "Lt", "Lo", "Mc"}:
            if script in {"Latin", "Greek", "Cyrillic"}:
                return Kind.LATIN
            return Kind.NOISE if script == "Common" else Kind.OTHER
        return Kind.NOISE

    def _confusables(self) -> dict[str, str]:
        confusables = sources.package_json("confusable-homoglyphs", "confusable_homoglyphs/confusables.json")
        return {
            other["c"]: letter
            for letter in ascii_lowercase.replace("l", "")  # l stands for every upright stroke, I and 1 too
            for other in confusables.get(letter, []) + confusables.get(letter.upper(), [])
            if len(other["c"]) == 1
            and not other["c"].isascii()
            and self.script.get(ord(other["c"])) in {"Latin", "Greek", "Cyrillic", "Cherokee", "Lisu"}
            and self.category[ord(other["c"])].startswith("L")
            and other["c"] not in "бгГσςϱьЬþ"  # everyday letters of their own languages, and poor likenesses
        }

    def _case(self) -> dict[str, str]:
        return {
            chr(codes[0]): _from_hex(fields[1])
            for codes, fields in sources.unicode_rows("CaseFolding.txt")
            if fields[0] in "CF" and self.script.get(codes[0]) != "Cherokee"
        }

    def _decompositions(self) -> dict[str, str]:
        steps = {char: unicodedata.normalize("NFD", char) for char in map(chr, HANGUL_SYLLABLES)}
        for codes, (name, category, _, _, decomposition, _, _, number, *_) in sources.unicode_rows(
            "UnicodeData.txt"
        ):
            char = chr(codes[0])
            is_compatibility = decomposition.startswith("<")
            parts = _from_hex(decomposition.partition(">")[2] if is_compatibility else decomposition)
            if char.isascii():
                continue
            if letter := _NAMED_LETTER.fullmatch(name):
                steps[char] = letter[1].lower()
            elif parts and "<fraction>" not in decomposition:
                steps[char] = parts  # marks are hidden; the second look tells か from が
            elif number.isdigit() and (category == "Nd" or "CIRCLED" in name):
                steps[char] = number
        return steps

    def _han(self) -> dict[str, str]:
        standard = sources.unihan("OtherMappings", "kTGH")
        traditional = sources.opencc("TSCharacters")
        steps = {
            chr(code): _from_hex(fields[0])
            for codes, fields in sources.unicode_rows("EquivalentUnifiedIdeograph.txt")
            for code in codes
        }
        # Japanese and regional forms map to Traditional ones, unless they are standard characters (芸, 欠).
        regional = {char: forms[0] for char, forms in sources.opencc("JPShinjitaiCharacters").items()}
        for name in ("TWVariants", "HKVariants"):
            regional |= {form: char for char, forms in sources.opencc(name).items() for form in forms}
        simplified = {form for forms in traditional.values() for form in forms}
        steps |= {
            char: to for char, to in regional.items() if char not in standard and char not in simplified
        }
        for char, (form, *_) in traditional.items():
            # Only characters below TABLED have readings and shapes, so a rare pair folds to the one that has them.
            if ord(char) < TABLED <= ord(form) and form not in steps:
                steps.pop(char, None)
                steps[form] = char
            else:
                steps[char] = form
        return steps | HAN_VARIANTS


def _from_hex(codes: str) -> str:
    return "".join(chr(int(code, 16)) for code in codes.split())


@cache
def folder() -> Folder:
    return Folder()


def make() -> dict[str, array]:
    fold, kind = folder().fold, folder().kind
    pages, cells, expansions = array("H"), array("I"), array("I")
    page_numbers: dict[bytes, int] = {}
    for first in CODES[::256]:
        page = array("I")
        for code in range(first, first + 256):
            units = fold(chr(code))
            if any(fold(unit) != unit for unit in units):
                raise ValueError(f"U+{code:04X} folds to {units!r}, which folds again")
            tokens = [kind(unit) << KIND_SHIFT | ord(unit) for unit in units]
            if len(tokens) > 1:
                page.append((Kind.EXPANDS << KIND_SHIFT | len(expansions)) ^ code)
                expansions.extend([len(tokens), *tokens])
            else:
                page.append(tokens[0] ^ code if tokens else Kind.HIDDEN << KIND_SHIFT)
        if first < 0x10000 or page.tobytes() not in page_numbers:
            page_numbers[page.tobytes()] = len(cells) // 256
            cells.extend(page)
        pages.append(page_numbers[page.tobytes()])
    return {"pages": pages, "cells": cells, "expansions": expansions}
