"""Makes the lexicon of ordinary words and their costs, and that of the rarer words in Latin letters."""

from array import array
from collections import defaultdict

import chinese
import english
import lexicons
import sounds

from hansieve.language.vocabulary import WordClass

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


def make_classes() -> dict[str, array]:
    classes: defaultdict[str, int] = defaultdict(int)
    for word_class, words in (
        (WordClass.RARE, english.rare_words()),
        (WordClass.NAME, english.names()),
        (WordClass.SYLLABLE, sounds.syllables()),
    ):
        for word in words:
            classes[word] |= word_class
    return {"classes": lexicons.build(classes, ())[0]}
