"""The numbers that weigh a hit against the innocent reading.

A cost says how unlikely some text is: -4 ln(probability), so quarters of a nat. Prices and evidence are on the same
scale. The prices of single look-alikes and spellings are in the language tables, and set in `tools/`.
"""

from typing import NamedTuple

# In tokens. These size arrays, so `c/model/language.h` repeats them.
WINDOW = 5  # on each side of a hit, that are segmented with it
NEIGHBOURHOOD = 16  # on each side of a hit, in which rare characters count towards its oddness
LONGEST_WORD = 20
LONGEST_SYMBOLS = 5  # in a row, of which any may be a disguise
LONGEST_DISGUISE = 256
LONGEST_DISGUISED_ENTRY = 32
MOST_UNUSUAL_READINGS = 4  # in an entry; each doubles the paths to it in the trie of sounds


class Weights(NamedTuple):
    """The C scanner reads these by name. Add a new one to FOR_EACH_WEIGHT in `c/model/language.h` too."""

    # What text costs as it is written, where the dictionary does not know it.
    unknown_character: int = 68
    unknown_word: int = 26  # a Latin one, beside its letters
    unknown_letter: int = 13
    number: int = 26
    short_name: int = 22  # a surname and one character, beside what those cost
    long_name: int = 18  # a surname and two
    foreign_name: int = 30
    # What a listed word costs: the first, and one of the next two for each unit.
    listed_word: int = 24
    listed_character: int = 12
    listed_letter: int = 6
    # The most that a disguise gains by taking the place of a character in an everyday word.
    everyday_character: int = 24
    # The price of one character for another of the same sound, and what each difference adds.
    same_sound: int = 12
    other_tone: int = 4
    other_initial: int = 6
    other_final: int = 13
    # Other prices.
    doubled_letter: int = 13
    stretched_letter: int = 8  # for the second to the fourth repeat; more cost as much as they gain
    filler: int = 14
    spelled_gap: int = 6  # times the usual price, for noise inside a spelling that does not start with Han
    broken_latin_word: int = 28  # for a Latin entry with any gap in it
    # The most evidence that rare characters nearby can give.
    most_oddness: int = 24
    # The least evidence for a hit: disguised, as listed but for gaps, and as listed.
    disguised: int = 16
    gapped: int = -8
    literal: int = -2
    # How much less `aggressive` asks for.
    aggressive_disguised: int = 16
    aggressive_literal: int = 8
    # The evidence of each initial after the second, in a disguise of nothing but initials.
    bare_initial: int = 10


WEIGHTS = Weights()
