"""Hashes, UUIDs, base64 and other random strings. Given enough of them, they spell every short word.

Digits around an insult do not make it one of these: that takes scraps of other letters too.
"""

import re

from ..language.vocabulary import word_cost
from .scene import NO_HIT, Scene

LEAST_SCRAPS = 2
SHORTEST_HASH = 7  # as git abbreviates one
SHORTEST_BARE_HASH = 16  # with no letters but the hit's

_PIECES = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[0-9]+")
_RANDOM = re.compile(r"[A-Za-z0-9+/=_?-]*")
_HEX = re.compile(r"[A-Za-z0-9-]*[#\\]?")  # also matched backwards, where the mark comes last
_is_hex = re.compile(r"[0-9a-f-]+|[0-9A-F-]+").fullmatch
_is_marked_hex = re.compile(
    r"#(?:[0-9a-f]{3}){1,2}|#[0-9a-f]{8}|(?:0x|\\[ux])[0-9a-f]+", re.IGNORECASE
).fullmatch
_has_long_word = re.compile(r"[A-Za-z][a-z]{4}|[A-Z]{6}").search
_has_odd_case = re.compile("[a-z][0-9]*[A-Z]|[A-Z]{2}[a-z]").search


def doubt(scene: Scene) -> int:
    if not scene.written.isascii() or not (scene.kinds or scene.is_short):
        return 0
    is_random = (
        _is_in_name(scene) or _is_in_hex(scene) or (not scene.is_spelled_out and _is_in_random_string(scene))
    )
    return NO_HIT if is_random else 0


def _is_in_name(scene: Scene) -> bool:
    """The 64 of "base64" and the SB of "SB520" are parts of those names."""
    if scene.entry.isdigit():
        return bool(re.match("[A-Za-z]", scene.before[-1:]))
    is_prefix = (
        re.fullmatch("[A-Z]{2}[0-9]{2}", scene.written + scene.after[:2]) and not scene.before[-1:].isdigit()
    )
    return bool(is_prefix) and not scene.is_personal


def _is_in_hex(scene: Scene) -> bool:
    """A colour, a constant, a hash or a UUID. With so few letters, these spell "b00b" as readily as a person does."""
    left, right = _runs(_HEX, scene)
    right = right.rstrip("#\\")
    whole, rest = left + scene.written + right, left + right
    is_mixed = re.search("[0-9]", rest) and re.search("[A-Za-z]", rest)
    is_long = len(whole) >= (SHORTEST_HASH if is_mixed else SHORTEST_BARE_HASH)
    return bool(_is_marked_hex(whole) or (is_long and _is_hex(whole)))


def _is_in_random_string(scene: Scene) -> bool:
    """Whether the hit is joined to digits and scraps of letters, as in base64 or a link's id."""
    left, right = _runs(_RANDOM, scene)
    is_joined = left[-1:].isalnum() or right[:1].isalnum() or (scene.kinds and not scene.written.isalnum())
    if not is_joined or _has_long_word(scene.written):
        return False
    # People who write a word keep to one case, or capitalise it.
    scraps = int(bool(_has_odd_case(scene.written)))
    # The zeros stand for the hit, so that letters next to it count as joined to something.
    for run in re.split("[^A-Za-z0-9]", f"{left}0 0{right}"):
        if len(pieces := _PIECES.findall(run)) > 1:
            scraps += sum(
                piece.isalpha() and (len(piece) < 3 or not word_cost(piece.lower())) for piece in pieces
            )
    return scraps >= LEAST_SCRAPS + scene.is_aimed * bool(scene.around.strip())


def _runs(run: re.Pattern[str], scene: Scene) -> tuple[str, str]:
    """What the pattern takes on each side of the hit, going outwards."""
    left, right = (run.findall(side)[0] for side in (scene.before[::-1], scene.after))
    return left[::-1], right
