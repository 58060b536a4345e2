"""The numbers that weigh a hit against the innocent reading, in quarters of a nat.

The prices of single disguises are in the language tables, and set in `tools/`.
"""

from typing import NamedTuple

# Tokens. Both scanners have these built in, because they size arrays.
WINDOW = 5  # on each side of a hit, for its segmentation
NEIGHBOURHOOD = 16  # and for oddness
LONGEST_WORD = 20
LONGEST_SYMBOLS = 5  # in a row, of which any may be a disguise
LONGEST_DISGUISE = 256
LONGEST_DISGUISED_ENTRY = 32
MOST_UNUSUAL_READINGS = 4  # in an entry; each doubles the paths to it in the trie of sounds


class Weights(NamedTuple):
    # What text costs as it is written.
    unknown_character: int = 68
    unknown_word: int = 26
    unknown_letter: int = 13
    number: int = 26
    short_name: int = 22
    long_name: int = 18
    foreign_name: int = 30
    # What a listed word costs: the first, and one of the others for each unit.
    listed_word: int = 24
    listed_character: int = 12
    listed_letter: int = 6
    plain_character: int = 24  # the most that a disguise gains from a character of an everyday word
    # The price of one character for another of the same sound, and what each difference adds.
    same_sound: int = 12
    other_tone: int = 4
    other_initial: int = 6
    other_final: int = 13
    cheapest_swap: int = 6  # no character passes for another at less; the C scanner counts on it
    # Other prices.
    doubled_letter: int = 13
    stretched_letter: int = 8  # for the second to the fourth repeat; more cost as much as they gain
    filler: int = 14
    spelled_gap: int = 6  # times the usual price, inside a spelling that does not start with Han
    broken_latin_word: int = 28
    # The most evidence that rare characters nearby can give.
    most_oddness: int = 24
    # The least evidence for a hit: disguised, as listed but for gaps, and as listed.
    disguised: int = 16
    gapped: int = -8
    literal: int = -2
    # How much less `aggressive` asks for.
    aggressive_disguised: int = 16
    aggressive_literal: int = 8
    bare_initial: int = 10  # the evidence of each, after the second


WEIGHTS = Weights()
