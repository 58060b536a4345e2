"""Guesses in Latin letters. Sound-alikes, dropped letters and endings can make almost any word of any other.

So a guess must not pile up many kinds, and it yields to any better account of the text: a name, an acronym, a rare word.
"""

import re

from ..language.disguises import Disguise
from ..language.folds import fold
from ..language.vocabulary import WordClass, word_classes
from .scene import NO_HIT, Scene, has_han

KNOWN_DOUBT = 48  # the text is a word or a name of its own
LIKELY_DOUBT = 24  # it looks like a name or an acronym
FOREIGN_DOUBT = 40  # it is read as pinyin, where nothing is Chinese

_LOOSE_KINDS = (Disguise.SPELLING, Disguise.LEET, Disguise.STRETCH, Disguise.NOISE)
_FIRST_VOWELS = re.compile("([^aeiou]*)([aeiou]*)")
_is_emoticon = re.compile(r"(\w)_+\1").fullmatch  # T_T
_has_proper_ending = re.compile(r"(?:s|ed|er|ing?|y)\Z").search
_is_acronym = re.compile(r"[A-Z]{2,5}s?").fullmatch
_has_lower_case_word = re.compile("[a-z]{2}").search
_ends_in_name = re.compile(r"\b[A-Z](?:[^\W\d]+|\.) \Z").search
_starts_with_name = re.compile(r" [A-Z][^\W\dA-Z]").match
_ends_mid_sentence = re.compile(r"[\w,(] ?\Z").search


def doubt(scene: Scene) -> int:
    if has_han(scene.written) or not any(map(str.isalpha, scene.written)):
        return 0
    if _cuts_a_word(scene) or _is_emoticon(scene.written):
        return NO_HIT
    if not scene.kinds:
        return 0
    return _doubt_as_pinyin(scene) if has_han(scene.entry) else _doubt_as_english(scene)


def _cuts_a_word(scene: Scene) -> bool:
    """Whether the hit joins the end of one word to another, as "Malawi's ex-president" holds "s ex"."""
    written = scene.written
    if written.isalnum() or (not scene.kinds and written.lower() == scene.entry):
        return False
    if re.search(r"\w ?['’]\Z", scene.before[-3:]) and re.match(r"s \w\w", written):
        return True
    if not has_han(scene.entry):
        return False
    is_inside = re.match("[A-Za-z]", scene.before[-1:]) or re.match("[A-Za-z]", scene.after)
    is_spaced_pinyin = scene.kinds == Disguise.PINYIN | Disguise.NOISE and written.replace(" ", "").isalpha()
    is_spaced_pinyin &= not re.search(
        "[a-z]{2} [a-z]{2}", scene.around
    )  # in English, words meet so by chance
    return bool(is_inside and not is_spaced_pinyin) or written.endswith(("'s", "’s"))


def _doubt_as_english(scene: Scene) -> int:
    entry, written = scene.entry, scene.written
    word = fold(written)
    kinds = sum(map(scene.uses, _LOOSE_KINDS))
    is_respelled = scene.uses(Disguise.SPELLING)
    if len(set(filter(str.isalpha, word))) == 1 < len(set(entry)) and (is_respelled or len(entry) < 3):
        return NO_HIT  # xxxxxx
    if len(entry) <= 2 and scene.uses(Disguise.SPELLING | Disguise.INFLECTION):
        return NO_HIT
    if is_respelled and kinds > (1 if len(entry) <= 3 else 2):
        return NO_HIT
    if not word.isalpha() or (scene.uses(Disguise.RESPELLING | Disguise.LEET) and not is_respelled):
        return 0
    has_odd_ending = scene.uses(Disguise.INFLECTION) and not _has_proper_ending(word)
    has_other_vowel = is_respelled and _has_other_vowel(word, entry)
    is_only_shorter = _is_subsequence(word, entry)
    if has_odd_ending and has_other_vowel:
        return KNOWN_DOUBT
    if not (is_respelled or has_odd_ending or scene.uses(Disguise.STRETCH)):
        return 0
    classes = word_classes(word)
    if WordClass.RARE in classes:
        return KNOWN_DOUBT
    if written.istitle() and WordClass.NAME in classes and not is_only_shorter:
        return 0 if scene.is_aimed and not has_other_vowel else KNOWN_DOUBT
    if not is_respelled or scene.is_aimed:
        return 0
    if written.istitle() and has_odd_ending:
        return 0 if scene.is_personal else LIKELY_DOUBT
    if written.istitle() and has_other_vowel:
        return KNOWN_DOUBT
    if written.istitle() and _is_beside_a_name(scene):
        return 0 if scene.is_personal else LIKELY_DOUBT
    if written.istitle() and not is_only_shorter and _ends_mid_sentence(scene.before[-2:]):
        return 0 if scene.is_personal else LIKELY_DOUBT
    if _is_acronym(written) and (has_han(scene.around) or _has_lower_case_word(scene.around)):
        return 0 if scene.is_personal and written.isupper() and not has_other_vowel else LIKELY_DOUBT
    return 0


def _doubt_as_pinyin(scene: Scene) -> int:
    """Toneless pinyin is much like any foreign name."""
    written = scene.written
    if scene.is_aimed:
        return 0
    is_chinese = has_han(scene.around)
    is_name = re.fullmatch(r"(?:[A-Z][a-z]+\W*)+", written) and scene.uses(Disguise.PINYIN)
    if is_name and (
        not is_chinese or _is_beside_a_name(scene) or WordClass.NAME in word_classes(fold(written))
    ):
        return FOREIGN_DOUBT
    is_pieced = scene.uses(Disguise.INITIAL | Disguise.ALOUD | Disguise.INFLECTION | Disguise.LEET)
    is_loose = is_pieced or (scene.uses(Disguise.RESPELLING) and scene.uses(Disguise.NOISE))
    if is_loose and not is_chinese and not scene.is_personal:
        return FOREIGN_DOUBT
    return 0


def _is_beside_a_name(scene: Scene) -> bool:
    return bool(_ends_in_name(scene.before[-20:]) or _starts_with_name(scene.after))


def _has_other_vowel(word: str, entry: str) -> bool:
    """Whether the first vowel is changed, and not only left out as in "fcker"."""
    (head, vowels), (listed_head, listed) = (_FIRST_VOWELS.findall(each)[0] for each in (word, entry))
    is_left_out = len(head) > len(listed_head) + ("ph" in head) or (vowels != "o" and vowels in listed)
    return vowels != listed and not is_left_out


def _is_subsequence(word: str, entry: str) -> bool:
    letters = iter(entry)
    return all(letter in letters for letter in word)
