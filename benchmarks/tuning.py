"""Tunes a list on the corpus's ordinary messages, and measures the result, the time and the memory."""

import argparse
import time
import tracemalloc
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from corpus import Corpus

from hansieve import Rule, Sieve
from hansieve.lists import read_rules, tune

SOURCES, LINES = ("chat", "headlines", "reviews"), 8000
FOLDS = 5


class Percents(NamedTuple):
    """Of the messages that are flagged."""

    ordinary: float
    spam: float


def traffic_of(corpus: Corpus) -> list[str]:
    return [line for source in SOURCES for line in corpus.innocent[source][:LINES]]


def tuning_figures(
    corpus: Corpus,
    rules: Sequence[Rule | str],
    fold: int = FOLDS - 1,
    every: int | None = 1,
    **options: float,
) -> tuple[Percents, Percents]:
    """Before and after. Every fifth message from `fold` on is measured; `every` nth of the others is tuned on."""
    traffic, spam = traffic_of(corpus), {case.text for case in corpus.cases["spam"]}
    seen = [line for number, line in enumerate(traffic) if number % FOLDS != fold]
    before, after = (
        Percents(_percent(sieve, traffic[fold::FOLDS]), _percent(sieve, list(spam)))
        for sieve in (Sieve(rules), Sieve(tune(rules, seen[::every] if every else (), **options)))
    )
    return before, after


def _percent(sieve: Sieve, texts: list[str]) -> float:
    return 100 * sum(verdict.action >= "mask" for verdict in sieve.check_many(texts)) / len(texts)


def _seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def _peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the corpus; corpus.py describes it")
    parser.add_argument("list", type=Path, help="the list to tune")
    options = parser.parse_args()
    corpus, rules = Corpus.read(options.folder), read_rules(options.list)
    traffic = traffic_of(corpus)

    trials = {
        "tuned": {},
        "tuned, false_alarms=0.01": {"false_alarms": 0.01},
        "tuned on a twentieth": {"every": 20},
        "tuned with no traffic": {"every": None},
    }
    for name, settings in trials.items():
        folds = [tuning_figures(corpus, rules, fold, **settings) for fold in range(FOLDS)]
        for label, side in [("as it is", 0)] * (not settings) + [(name, 1)]:
            ordinary, spam = zip(*(fold[side] for fold in folds), strict=True)
            print(
                f"{label:26} ordinary {sum(ordinary) / FOLDS:.2f}% ({min(ordinary):.2f} to {max(ordinary):.2f}), "
                f"spam {sum(spam) / FOLDS:.1f}%"
            )

    scanning = min(_seconds(lambda: Sieve(rules).check_many(traffic)) for _ in range(3))
    tuning = min(_seconds(lambda: tune(rules, traffic)) for _ in range(3))
    print(
        f"Tuning takes {tuning:.1f} s, {tuning / scanning:.1f} times as long as building the sieve and scanning."
    )
    once, tenfold = (
        _peak_megabytes(
            lambda times=times: tune(rules, (f"{line} " for _ in range(times) for line in traffic))
        )
        for times in (1, 10)
    )
    print(f"With ten times the traffic, Python's peak memory is {tenfold / once:.2f} times {once:.0f} MB.")


if __name__ == "__main__":
    main()
