"""Suggests words from parts of the field's labelled messages, and measures them on the rest.

The lists are the starter lists with all detectors. It prints totals, and never a message or a word.
"""

import argparse
import random
import time
import tracemalloc
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

from corpus import Corpus
from field import Field
from labelled import DETECTORS, HARMFUL, Example, flagged_shares, read_messages
from learning import FEW_HARMFUL, FEW_INNOCENT, sides, splits
from tuning import traffic_of

from hansieve import Sieve
from hansieve.examples import OK
from hansieve.lists import suggest

TOP = 200
SPAM_IN_TRAFFIC = 0.02


def trials(training: list[Example], traffic: list[str]) -> dict[str, tuple[list[Example], list[str]]]:
    """The examples and the traffic of each."""
    harmful, innocent = sides(training)
    spam = round(SPAM_IN_TRAFFIC * len(traffic))
    return {
        "no suggestions": ([], []),
        "examples": (training, []),
        "and traffic": (training, traffic),
        "and traffic with spam": (harmful[spam:] + innocent, traffic + [text for text, _ in harmful[:spam]]),
        "harmful only, and traffic": (harmful, traffic),
        "harmful only": (harmful, []),
        "few examples": (harmful[:FEW_HARMFUL] + innocent[:FEW_INNOCENT], []),
    }


def figures(
    sieve: Sieve, examples: list[Example], traffic: list[str], held_out: list[Example], field: Field
) -> dict[str, float]:
    """The number of words, and the percent that is flagged of each kind of text."""
    words = suggest(examples, sieve, traffic)[:TOP] if examples else []
    extended = sieve.copy()
    extended.add(words)
    shares = flagged_shares(extended, held_out)
    wild = {
        f"wild/{name}": 100 * mean(verdict.action >= "mask" for verdict in extended.check_many(texts))
        for name, texts in field.texts.items()
    }
    return {"words": len(words), HARMFUL: shares[HARMFUL], OK: shares[OK]} | wild


def cpu_seconds(sieve: Sieve, examples: Sequence[Example], traffic: Sequence[str] = ()) -> float:
    start = time.process_time()
    suggest(examples, sieve, traffic)
    return time.process_time() - start


def print_costs(sieve: Sieve, messages: Sequence[Example], traffic: Sequence[str]) -> None:
    tenth = random.Random(0).sample(messages, len(messages) // 10)
    few, many = (min(cpu_seconds(sieve, each) for _ in range(3)) for each in (tenth, messages))
    print(f"{len(messages):,} examples take {many:.1f} s of CPU, {many / few:.1f} times as long as a tenth")
    print(f"with {len(traffic):,} messages of traffic: {cpu_seconds(sieve, messages, traffic):.1f} s")
    tracemalloc.start()
    suggest(messages, sieve, traffic)
    print(f"Python's peak memory is then {tracemalloc.get_traced_memory()[1] / 2**20:.0f} MB")
    tracemalloc.stop()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder as corpus.py describes, for the traffic")
    parser.add_argument("field", type=Path, help="a folder as field.py and labelled.py describe")
    options = parser.parse_args()
    try:
        messages, field = read_messages(options.field), Field.read(options.field)
        traffic = traffic_of(Corpus.read(options.corpus))
    except OSError as error:
        parser.error(str(error))
    sieve = Sieve.starter(detect=DETECTORS)
    folds: dict[str, list[dict[str, float]]] = {}
    for training, held_out in splits(messages):
        for name, (examples, texts) in trials(training, traffic).items():
            folds.setdefault(name, []).append(figures(sieve, examples, texts, held_out, field))
    for name, rows in folds.items():
        print(name)
        for key in rows[0]:
            values = [row[key] for row in rows]
            print(f"  {key:<14}{mean(values):7.2f}  ({min(values):.2f} to {max(values):.2f})")
    print_costs(sieve, messages, traffic)


if __name__ == "__main__":
    main()
