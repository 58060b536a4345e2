"""Puts one hit before the judges. Compiling their patterns takes time, so this is imported for the first such hit."""

import re
from dataclasses import replace

from ..engine import reasons
from ..results import Match
from ..rules import Profile
from . import formulas, ids, inside, latin, nicknames, numbers, register, scripts
from .scene import HAN, NO_HIT, Scene

_is_all_han = re.compile(f"[{HAN}]+").fullmatch


def as_own_word(text: str, hit: Match) -> Match | None:
    """The hit with the marks of its last letter. None if it is part of another word, whatever the profile."""
    end = scripts.checked_end(text, hit)
    if not end or (not hit._settings.inside_words and inside.is_inside_a_word(text, hit.start, hit.end)):
        return None
    return hit if end == hit.end else replace(hit, end=end, text=text[hit.start : end])


def doubt(text: str, hit: Match, profile: Profile) -> int:
    """How much evidence the hit loses to the best innocent account of it."""
    if profile == "basic":
        return 0
    if _is_all_han(hit.text):  # only a disguise in it can be doubted, and only for its register
        is_asked = profile == "standard" and not reasons.is_literal(hit._reasons)
        return register.doubt(Scene(text, hit)) if is_asked else 0
    scene = Scene(text, hit)
    if profile == "nickname":
        return nicknames.doubt(scene)
    if scripts.is_foreign_word(scene):
        return NO_HIT
    doubt = max(ids.doubt(scene), formulas.doubt(scene), numbers.doubt(scene), latin.doubt(scene))
    return max(doubt, register.doubt(scene)) if profile == "standard" else doubt
