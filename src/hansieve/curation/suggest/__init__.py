"""Finds the words that a sieve lacks, in labelled examples. No I/O: messages come in, and rules with evidence go out.

`families.py` groups the harmful examples that are near copies. `segmenting.py` cuts them into words, and
`candidates.py` keeps the runs of words that recur. `sample.py` tries those in a sieve. `risk.py` says how much each
must catch to be worth its false alarms, and `ranking.py` chooses. `suggester.py` runs these steps.
"""

from collections.abc import Iterable

from ...sieve import Sieve
from .report import Suggestions
from .suggester import Suggester


def suggest(
    examples: Iterable[tuple[str, str]], sieve: Sieve, texts: Iterable[str] = (), *, top: int | None = None
) -> Suggestions:
    """Rules for the words that the sieve lacks, those first that newly catch most of the harmful examples.

    Args:
        examples: Pairs of a text and its label. `ok` means innocent, and any other is a category of harm.
        sieve: What is in use now. It is not changed, and the new rules are tried under its options.
        texts: Ordinary messages. They are read once, so a generator will do.
        top: The most words to give. By default, all that the evidence bears out.

    >>> examples = [("来金鲤汇玩两把", "gambling"), ("金鯉匯今晚开奖", "gambling"), ("今晚玩两把", "ok")]
    >>> suggestions = suggest(examples, Sieve(["赌博"]))
    >>> suggestions.rules
    [Rule('金鲤汇', category='gambling')]
    >>> Sieve(["赌博", *suggestions[:200]]).mask("金·鲤·汇")
    '*****'
    """
    suggester = Suggester(examples, sieve, top=top)
    suggester.add(texts)
    return suggester.finish()
