"""How characters are read; `hansieve.language.disguises` describes a reading's bits."""

import re
import unicodedata
from collections import Counter, defaultdict
from functools import cache

import chinese
import sources
from pypinyin.style.bopomofo import BopomofoConverter

from hansieve.language.disguises import FINAL_BIT, INITIAL_BIT, SOUND_SHIFT, TONE_BITS
from hansieve.language.folds import fold

TONE_MARKS = "\u0304\u0301\u030c\u0300"
# What accents merge. Each maps to the form that names the sound, and to which variant of it this is.
NEAR_INITIALS = {"zh": ("z", 1), "ch": ("c", 1), "sh": ("s", 1), "n": ("l", 1)}
NEAR_FINALS = {"ang": "an", "eng": "en", "ing": "in", "iang": "ian", "uang": "uan", "v": "u"}
F_FOR_H = {"hu": "fu", "hui": "fei", "hua": "fa"}

UNUSUAL_READING_PRICE = 8


def numbered(pinyin: str) -> tuple[str, int]:
    """A syllable in letters without marks, with v for ü, and its tone; 0 is the neutral one."""
    letters = unicodedata.normalize("NFD", pinyin).replace("u\u0308", "v")
    tone = next((number for number, mark in enumerate(TONE_MARKS, 1) if mark in letters), 0)
    return re.sub("[^a-z]", "", letters), tone


def zhuyin(syllable: str) -> str:
    """Without a tone mark; empty if Zhuyin cannot write it."""
    letters = BopomofoConverter().to_bopomofo(syllable).rstrip("˙")
    return letters if re.fullmatch("[ㄅ-ㄩ]+", letters) else ""


def _parts(syllable: str) -> tuple[str, int, int]:
    if syllable in F_FOR_H:
        return F_FOR_H[syllable], 1, 0
    initial = re.match("[zcs]h|[^aeiouv]?", syllable)[0]
    final = syllable[len(initial) :]
    sound, variant = NEAR_INITIALS.get(initial, (initial, 0))
    return sound + NEAR_FINALS.get(final, final), variant, int(final in NEAR_FINALS)


@cache
def usual_pinyin() -> dict[str, str]:
    readings = sources.package_json("pypinyin", "pypinyin/pinyin_dict.json")
    usual = {char: readings.get(str(ord(char)), "").partition(",")[0] for char in chinese.HAN}
    return {char: pinyin for char, pinyin in usual.items() if re.search("[aeiouv]", numbered(pinyin)[0])}


@cache
def syllables() -> list[str]:
    return sorted({numbered(pinyin)[0] for pinyin in usual_pinyin().values()})


@cache
def _sound_numbers() -> dict[str, int]:
    uses: Counter[str] = Counter()
    for char, pinyin in usual_pinyin().items():
        uses[_parts(numbered(pinyin)[0])[0]] += chinese.character_counts()[char]
    return {sound: number for number, (sound, _) in enumerate(uses.most_common(), 1)}


@cache
def reading(pinyin: str) -> int:
    """0 for what is no syllable."""
    syllable, tone = numbered(pinyin)
    sound, initial, final = _parts(syllable)
    number = _sound_numbers().get(sound, 0)
    return number << SOUND_SHIFT | initial * INITIAL_BIT | final * FINAL_BIT | tone if number else 0


def toneless(packed: int) -> int:
    return packed & ~TONE_BITS


@cache
def usual_readings() -> dict[str, int]:
    return {char: reading(pinyin) for char, pinyin in usual_pinyin().items()}


@cache
def word_readings() -> dict[str, tuple[int, int]]:
    """Two-character words in which a character is another syllable than usual, with 0 for the other."""
    usual = usual_readings()
    votes: defaultdict[str, Counter[tuple[int, ...]]] = defaultdict(Counter)
    for written, pinyin in sources.package_json("pypinyin", "pypinyin/phrases_dict.json").items():
        phrase = fold(written)
        readings = [reading(each[0]) for each in pinyin]
        for at in range(len(phrase) - 1) if len(phrase) == len(readings) else ():
            pair = phrase[at : at + 2]
            if (pair == phrase or pair in chinese.word_counts()) and all(char in usual for char in pair):
                both = zip(pair, readings[at : at + 2], strict=True)
                unusual = tuple(0 if toneless(each) == toneless(usual[char]) else each for char, each in both)
                votes[pair][unusual] += 100 if pair == phrase else 1
    winners = {pair: counts.most_common(1)[0][0] for pair, counts in sorted(votes.items())}
    return {pair: (first, second) for pair, (first, second) in winners.items() if first or second}


@cache
def spoken_readings() -> dict[str, dict[int, int]]:
    """The readings that a reader may give each character by itself, with their prices."""
    spoken = {char: {usual: 0} for char, usual in usual_readings().items()}
    counted = sources.unihan("Readings", "kHanyuPinlu")
    standard = sources.unihan("Readings", "kTGHZ2013")
    for char, readings in spoken.items():
        if char in counted:
            counts = {pinyin: int(count) for pinyin, count in re.findall(r"(\S+)\((\d+)\)", counted[char])}
            others = [pinyin for pinyin, count in counts.items() if count * 10 >= sum(counts.values())]
        else:
            others = re.findall(r":(\S+)", standard.get(char, ""))
        for each in filter(None, map(reading, others)):
            readings.setdefault(each, UNUSUAL_READING_PRICE)
    return spoken
