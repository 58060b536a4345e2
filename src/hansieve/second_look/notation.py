"""Formulas, code, numbers and ids. Their letters and digits spell many words by chance, and disguise none.

Anyone can dress an insult as a formula. So a word that is spelled out always counts, and brackets or digits around a hit
are never enough to clear it.
"""

import re

from ..language.disguises import Disguise
from ..language.vocabulary import word_cost
from .scene import HAN, NO_HIT, Scene, has_han

IDENTIFIER_DOUBT = 16
QUANTITY_DOUBT = 96  # the number's own cost was counted as evidence
SHORT = 3  # an entry of so few letters turns up in any long random string
LONGEST_NUMBER = 4  # with more digits, an entry is an account or a phone number, which people do space out

_PIECES = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+")
_ID_BEFORE = re.compile(r"[A-Za-z0-9+/=_?-]*\Z")
_ID_AFTER = re.compile(r"[A-Za-z0-9+/=_?-]*")
_HEX_BEFORE = re.compile(r"(?:#|\\)?[A-Za-z0-9-]*\Z")
_HEX_AFTER = re.compile(r"[A-Za-z0-9-]*")
_is_hex = re.compile(r"[0-9a-f-]+|[0-9A-F-]+").fullmatch
_is_marked_hex = re.compile(
    r"#(?:[0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})|(?:0x|\\[ux])[0-9a-f]+", re.IGNORECASE
).fullmatch
_has_long_word = re.compile(r"[A-Za-z][a-z]{4}|[A-Z]{6}").search

_has_operator = re.compile(r"[-+*/^=<>%|\\()\[\]{}×÷−∧_']").search
_has_two_letters = re.compile(r"[A-Za-z]{2}").search
# An operator between two operands.
_has_operation = re.compile(
    r"[\w)\]}'] ?(?:[+*/^=×÷−∧]|[<>]=?|[=!+*-]=| - ) ?[\w(\[{'\\.-]|\\[a-z]|\w\(\w\)", re.ASCII
).search
_has_code = re.compile(
    r"\w(?:\.[a-z_]+\(|_\w|\[\w|\([\w)&*'\"])|[=!<>+-]=| = |\);|->|&&|::|--\w", re.ASCII
).search

_MEASURES = "码碼岁歲天年月日号號元块塊个個次款针瓶片粒寸米斤克分秒级級层层楼件只张条度万萬亿億折期届%°"
_has_broken_number = re.compile(r"\d[ -/:-@\[-`{-~、。\s]+\d").search
_ends_in_number = re.compile(r"\d[.:/-]\Z|[第$¥]\Z").search
_goes_on_as_number = re.compile(rf"[.:/~-]\d|[{_MEASURES}]").match
_is_quantity = re.compile(
    rf"[{HAN}]\W*(?:\d+(?:\.\d+)?[{_MEASURES}]|x*[sml] ?[码碼号號])", re.IGNORECASE
).fullmatch
_is_model = re.compile(r"[A-Za-z]{1,3}-?\d+|\d+[A-Za-z]{1,2}\d*").fullmatch
_ends_in_brand = re.compile(rf"(?:[{HAN}]|[A-Z]\w+) ?\Z").search


def doubt(scene: Scene) -> int:
    if _is_in_hex(scene):
        return NO_HIT
    if _is_spelled_out(scene):
        return 0
    if _is_in_random_string(scene):
        return NO_HIT
    if not scene.kinds and len(scene.written) <= len(scene.entry):
        # The 64 of "base64" or "TV64" is part of that name.
        is_in_name = (
            scene.entry.isdigit() and _is_short(scene.entry) and re.match("[A-Za-z]", scene.before[-1:])
        )
        return NO_HIT if is_in_name else 0
    if _is_formula(scene) or _is_number(scene) or _is_model_name(scene):
        return NO_HIT
    if _holds_quantity(scene):
        return QUANTITY_DOUBT
    if scene.uses(Disguise.INITIAL) and _touches_number(scene) and not scene.is_aimed:
        return IDENTIFIER_DOUBT
    is_guessed_word = scene.uses(~Disguise.LEET) and scene.written.isascii() and scene.written.isalpha()
    return IDENTIFIER_DOUBT if is_guessed_word and _has_code(scene.around) and not scene.is_personal else 0


def _is_short(entry: str) -> bool:
    return len(entry) <= (LONGEST_NUMBER if entry.isdigit() else SHORT)


def _is_spelled_out(scene: Scene) -> bool:
    """Whether too much of a long word is there for chance: all its letters, or a sign in place of some."""
    entry, written = scene.entry, scene.written.lower()
    if _is_short(entry) or len(set(entry)) < 3:
        return False
    if not scene.kinds:
        # Someone who spaces a word out repeats one sign. An equation or a call has several.
        signs = set(re.findall(r"[^\w\s]", written))
        return scene.is_personal or not (("=" in signs and len(signs) > 1) or {"(", ","} <= signs)
    pairs = list(zip(written, entry, strict=False))
    is_masked = all(char == unit or not char.isalpha() for char, unit in pairs)
    return len(written) >= len(entry) and is_masked and sum(char == unit for char, unit in pairs) >= 2


def _is_in_hex(scene: Scene) -> bool:
    """A colour, a constant, a hash or a UUID. Those of few letters spell "b00b" as readily as a person does."""
    if not (scene.kinds or _is_short(scene.entry)):
        return False
    left, right = _match(_HEX_BEFORE.search(scene.before)), _match(_HEX_AFTER.match(scene.after))
    whole, rest = left + scene.written + right, left + right
    if _is_marked_hex(whole):
        return True
    is_mixed = rest.strip("0123456789-") and rest.lower().strip("abcdef-")
    return bool(_is_hex(whole) and len(whole) >= (7 if is_mixed else 16))


def _is_in_random_string(scene: Scene) -> bool:
    """Whether the hit is joined to digits and scraps of letters, as in base64 or a link's id."""
    if not scene.written.isascii() or _has_long_word(scene.written):
        return False
    left, right = _match(_ID_BEFORE.search(scene.before)), _match(_ID_AFTER.match(scene.after))
    if not (left[-1:].isalnum() or right[:1].isalnum() or (scene.kinds and _has_operator(scene.written))):
        return False
    scraps = 0
    for run in re.split("[^A-Za-z0-9]", f"{left}0 0{right}"):
        pieces = _PIECES.findall(run)
        words = (piece.lower() for piece in pieces if len(pieces) > 1 and piece.isalpha())
        scraps += sum(len(word) < 3 or not word_cost(word) for word in words)
    # People who write a word keep to one case, or capitalise it.
    has_odd_case = re.search("[a-z][0-9]*[A-Z]|[A-Z]{2}[a-z]", scene.written)
    return scraps + bool(has_odd_case) >= 2


def _is_formula(scene: Scene) -> bool:
    """Whether the hit is single letters among operators, with more of a formula in or around it."""
    written = scene.written
    letters = sum(char.isascii() and char.isalpha() for char in written)
    if len(set(scene.entry)) == 1 and scene.entry.isascii() and not scene.kinds:
        # "xx" is in any polynomial, so it must be spaced out evenly.
        if not re.fullmatch(r"(\w)(\W)\1(?:\2\1)+", written, re.IGNORECASE):
            return True
    elif (
        len(scene.entry) == 2
        and scene.entry.isascii()
        and not scene.kinds
        and (len(written) > 3 or "\n" in written)
    ):
        return not scene.is_aimed
    if _has_two_letters(written) and not (scene.uses(Disguise.INITIAL) or "=" in written):
        return False
    if not _has_operator(written) or letters < (2 if has_han(written) else 1):
        return False
    if written[0] in "+×" and not re.search(r"[\w)] ?\Z", scene.before, re.ASCII):
        return False  # "+v" invites; only "a+v" adds
    opened, closed = (sum(map(written.count, brackets)) for brackets in ("([{", ")]}"))
    if opened != closed or re.search(r"[=^∧\\]", written):
        return True
    beside = f"{scene.before[-12:]}0 0{scene.after[:12]}"
    return bool(_has_operation(beside) or " " in written) and not scene.is_aimed


def _is_number(scene: Scene) -> bool:
    """Whether digits that the hit reads are part of a score, a date, a size or a sum."""
    written = scene.written
    reads_digits = scene.uses(Disguise.ALOUD | Disguise.LEET | Disguise.RESPELLING) or any(
        map(str.isdigit, scene.entry)
    )
    if not reads_digits or sum(map(str.isdigit, scene.entry)) > LONGEST_NUMBER:
        return False
    if _has_broken_number(written) and not has_han(written):
        return not (scene.entry.isalpha() and scene.entry.isascii() and len(scene.entry) > SHORT)
    if scene.entry.isascii() and not _is_short(scene.entry):
        return False
    return (
        bool(
            (written[0].isdigit() and _ends_in_number(scene.before[-2:]))
            or (written[-1].isdigit() and _goes_on_as_number(scene.after))
            or _has_broken_number(written)
        )
        and not scene.is_aimed
    )


def _holds_quantity(scene: Scene) -> bool:
    """Whether the hit skips the number of 特47.5码, or reads the 瓶 of 1瓶 as another character."""
    if not scene.kinds:
        return bool(_is_quantity(scene.written))
    return any(measure not in scene.entry for measure in re.findall(rf"\d([{_MEASURES}])", scene.written))


def _touches_number(scene: Scene) -> bool:
    """Whether a letter at the hit's edge belongs to a number, as in 250g or y03."""
    first, last = scene.before[-1:] + scene.written[0], scene.written[-1] + scene.after[:1]
    return bool(re.fullmatch("[0-9][A-Za-z]", first) or re.fullmatch("[A-Za-z][0-9]", last))


def _is_model_name(scene: Scene) -> bool:
    """A letter or two with a number, after a brand or in capitals: 红米m13, Galaxy A55."""
    if not (scene.kinds and _is_model(scene.written)) or (
        scene.entry.isascii() and not _is_short(scene.entry)
    ):
        return False
    is_named = scene.written.isupper() or _ends_in_brand(scene.before[-12:]) or has_han(scene.after[:1])
    return bool(is_named) and not scene.is_aimed


def _match(found: re.Match[str] | None) -> str:
    return found[0] if found else ""
