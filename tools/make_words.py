"""Makes the lexicon of ordinary words and their costs."""

from array import array

import chinese
import english
import lexicons

LONGEST_CHINESE_WORD = 8


def make() -> dict[str, array]:
    counts = chinese.word_counts()
    costs = {
        word: chinese.cost(n / chinese.total())
        for word, n in counts.items()
        if 1 < len(word) <= LONGEST_CHINESE_WORD
    }
    # Latin words are looked up whole, and single Han characters not at all, so neither needs prefixes.
    slots, _ = lexicons.build(costs | english.word_costs(), lexicons.prefixes_of(costs, 2))
    return {"words": slots}
