"""How common English words are, and which are inflections of others."""

from collections.abc import Iterator
from functools import cache

import sources

from hansieve.engine.weights import LONGEST_WORD

VOWELS = "aeiou"
WORDS = "english-words american-words british-words"
SPELLINGS = "variant_1-words variant_2-words british_variant_1-words british_z-words"
NAMES = "english-upper english-proper-names english-abbreviations"

# SCOWL's commonest level has 4,000 words and no order, but "pen is" needs to be cheaper than "ass hole".
FUNCTION_WORDS = """
    a about after all also am an and any are as at be because been but by can could did do does for from get go
    got had has have he her here him his how i if in into is it its just know like me more my no not now of off
    on one only or our out she so some than that the their them then there these they this to too two up us was
    we were what when where which who why will with would yes you your 's 't 'd 'm 'll 're 've
"""
FUNCTION_WORD_COST = 22
LEVEL_COSTS = {"10": 36, "20": 42, "35": 48, "40": 50, "50": 54}
NAME_COST = 52
LONGEST_NAME = 9  # a longer one is seldom near a listed word, and the table stays small
TIER_COSTS = {"1": 34, "2": 42, "3": 48}

# These look like a word and an ending, but are not its inflections.
UNRELATED = """
    banger booby buggy busty butter butty cocked cocker cocking cocky dicker dicky dinger homer hooker hooky horny
    muffed muffing pricked pricking pricker pussy puppy spicy tarty titer titter
"""


@cache
def word_costs() -> dict[str, int]:
    costs: dict[str, int] = {}

    def offer(words: list[str] | set[str], cost: int) -> None:
        for word in sorted(words):
            costs[word.lower()] = min(cost, costs.get(word.lower(), cost))

    for level, cost in LEVEL_COSTS.items():
        offer(sources.scowl(WORDS, level), cost)
    known = sources.scowl(NAMES, "35 40 50") | {
        name for name in sources.scowl(NAMES, "60 70") if len(name) > 4
    }
    offer(
        {name + plural for name in known if len(name) > 2 for plural in ("", "s" * (len(name) > 4))},
        NAME_COST,
    )
    for tier, *words in sources.own_rows("words-latin.txt"):
        offer([word for word in words if word.isalpha()], TIER_COSTS[tier])
    costs = {word: cost for word, cost in costs.items() if 1 < len(word) <= LONGEST_WORD}
    offer(FUNCTION_WORDS.split(), FUNCTION_WORD_COST)
    return costs


def rare_words() -> set[str]:
    """Those that `word_costs` leaves out. Past level 70, SCOWL has too much that looks like a respelling."""
    words = sources.scowl(f"{WORDS} {SPELLINGS}", "10 20 35 40 50 55 60 70") | sources.scowl(
        "special-hacker", "50"
    )
    return {word.lower() for word in words if 2 < len(word) <= LONGEST_WORD} - word_costs().keys()


def names() -> set[str]:
    words = sources.scowl("english-upper english-proper-names american-upper", "10 35 40 50 60 70 80 95")
    return {word.lower() for word in words if 2 < len(word) <= LONGEST_NAME and word.istitle()}


def inflections() -> Iterator[tuple[str, str]]:
    """Dictionary words, each with a word that it is a regular form of."""
    costs, unrelated = word_costs(), set(UNRELATED.split())
    words = sources.scowl(WORDS, " ".join(LEVEL_COSTS)) & costs.keys()
    for form in sorted(words):
        if (
            form in unrelated
            or form.removesuffix("s") in unrelated - words
            or costs[form] == FUNCTION_WORD_COST
        ):
            continue
        for ending in ("s", "es", "ed", "ing", "er", "ers", "y"):
            stems = _stems(form.removesuffix(ending), ending) if form.endswith(ending) else []
            stem = next((each for each in stems if len(each) > 2 and each in words), None)
            # A derived word that is commoner than its stem has a life of its own.
            is_derived = ending in ("er", "ers", "y")
            if stem and not (
                is_derived and (costs[form] < costs[stem] or form.removesuffix("s") in unrelated)
            ):
                yield form, stem
                break


def _stems(base: str, ending: str) -> list[str]:
    """The words that could have become `base` before this ending, likeliest first."""
    if ending == "s":
        return [] if base.endswith("s") else [base]
    if base.endswith("i") and ending != "ing":
        return [base[:-1] + "y"]
    if ending == "es":
        return [base] if base.endswith(("s", "x", "z", "ch", "sh", "o")) else []
    if len(base) > 2 and base[-1] == base[-2] and base[-1] not in VOWELS:
        return [base, base[:-1]]
    return [base + "e", base]
