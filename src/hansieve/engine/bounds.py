"""All that the prefilters assume about the model. Read this before you change how a hit is aligned or weighed.

A prefilter gives a place up when these bounds show that it holds no hit. If a change to the model breaks one, the C
scanner misses hits that the model defines, and `tests/test_prefilters.py` fails. Loosen the bound here; that costs
only speed.

How much evidence a disguise can have
-------------------------------------
For a `standard` entry of Han characters, the margin that `weighing.py` finds is at most

    worth(tokens) - least_word_cost - least_character_cost * units - prices + oddness - least_evidence

where `prices` sums only the cheapest way in which each piece of text can stand for its sounds. So gaps, stretches and
leftover letters must never cost less than 0. Other entries are bounded only once they are aligned: the same sum, with
their real cost and price. `Bounds` has the numbers, and `c/prefilter/bounds.h` the sum.

A literal hit without gaps is certain if its window gains at least the listed word's cost.

Where a disguise can be
-----------------------
These have no number to loosen. To break one, change the files beside it too.

- A Han character stands for one of another sound only if it is rare, or is an uncommon look-alike in an entry that
  opens with three Han characters: `sound_index.py`, `c/prefilter/openings.h`, `tools/make_characters.py`.
- Inside an everyday word, a character is neither uncommon, rare nor odd: `c/prefilter/classify.c`.
- Oddness comes only from Han characters within `NEIGHBOURHOOD` tokens: `c/prefilter/usual_sounds.c`.
- Any other step is a spelling from the table, a stretched letter or a gap: `sound_index.py`,
  `c/prefilter/sound_walk.c`. No gap in a disguise skips a Han character but for a stroke: `c/prefilter/classify.c`.
- An English dictionary word holds no spelling in its parts, a number stands for Han only as a whole, and inside a
  run of letters a Han entry starts only with a syllable or a word: `c/prefilter/stand_ins.c`,
  `c/prefilter/sound_walk.h`, and the lines under `uses_hints` in `c/model/passage.c`.
- The tables' hints, traits and least prices are those of today's spellings and of the weights `same_sound` and
  `unknown_character`: run `make tables` after a change to any of them.
"""

from typing import NamedTuple

from .weights import Weights

CHEAPEST_LIKENESS = 6  # `make tables` refuses a look-alike that costs less


class Bounds(NamedTuple):
    least_evidence: (
        int  # that a disguise needs. If the model gains a bonus, take its greatest value off this.
    )
    least_word_cost: int  # of a listed word, beside its units
    least_character_cost: int  # of each Han character in a listed word
    least_swap_price: int  # of one Han character for another
    most_everyday_worth: int  # of a Han character inside an everyday word
    most_oddness: int


def bounds_of(weights: Weights) -> Bounds:
    return Bounds(
        least_evidence=weights.disguised,
        least_word_cost=weights.listed_word,
        least_character_cost=weights.listed_character,
        least_swap_price=min(CHEAPEST_LIKENESS, weights.same_sound),
        most_everyday_worth=weights.everyday_character,
        most_oddness=weights.most_oddness,
    )
