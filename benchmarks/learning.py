"""Trains classifiers on parts of the field's labelled messages, and measures them on the rest beside fastText.

It prints totals, and never a message.
"""

import argparse
import random
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import mean

from field import Field
from labelled import Example, read_messages

from hansieve import Classifier
from hansieve.examples import OK

FOLDS = 5
PADDING = 100  # innocent characters on each side, at least
FEW_HARMFUL, FEW_INNOCENT = 300, 600
# Of the settings tried, these caught most, and were the fastest too. With fewer than 10 threads, version 0.9.3 leaves
# part of its matrix uninitialised.
FASTTEXT = {"epoch": 50, "lr": 1.0, "wordNgrams": 2, "dim": 32, "thread": 12, "verbose": 0}


def splits(messages: Sequence[Example]) -> Iterator[tuple[list[Example], list[Example]]]:
    """For each fold, the examples to train on and those to measure on."""
    shuffled = random.Random(0).sample(messages, len(messages))
    for fold in range(FOLDS):
        yield [each for at, each in enumerate(shuffled) if at % FOLDS != fold], shuffled[fold::FOLDS]


def sides(examples: Sequence[Example]) -> tuple[list[Example], list[Example]]:
    return [each for each in examples if each[1] != OK], [each for each in examples if each[1] == OK]


def percent_flagged(classifier: Classifier, texts: Sequence[str]) -> float:
    return 100 * mean(classifier.assess(text).flagged for text in texts)


def accuracy(classifier: Classifier, examples: Sequence[Example]) -> dict[str, float]:
    harmful, innocent = sides(examples)
    risks = [(classifier.assess(text), label) for text, label in harmful]
    return {
        "harmful": 100 * mean(risk.flagged for risk, _ in risks),
        "right category": 100 * mean(risk.category == label for risk, label in risks if risk.flagged),
        "ok": percent_flagged(classifier, [text for text, _ in innocent]),
    }


def when_padded(classifier: Classifier, examples: Sequence[Example]) -> dict[str, float]:
    """Each harmful message between `ok` ones, with nothing to part them; and that padding by itself."""
    harmful, innocent = sides(examples)
    chooser = random.Random(0)

    def padding() -> str:
        text = ""
        while len(text) < PADDING:
            text += chooser.choice(innocent)[0]
        return text

    parts = [(padding(), text, padding()) for text, _ in harmful]
    return {
        "padded": percent_flagged(classifier, list(map("".join, parts))),
        "padding alone": percent_flagged(classifier, [before + after for before, _, after in parts]),
    }


def learning_figures(messages: Sequence[Example], field: Field) -> dict[str, float]:
    """In percent: the means over all folds, but for the wild sets their worst."""
    rows = []
    for fold, (training, held_out) in enumerate(splits(messages)):
        classifier = Classifier.train(training)
        harmful, innocent = sides(random.Random(fold).sample(training, len(training)))
        few = accuracy(Classifier.train(harmful[:FEW_HARMFUL] + innocent[:FEW_INNOCENT]), held_out)
        rows.append(
            accuracy(classifier, held_out)
            | when_padded(classifier, held_out)
            | {f"few, {name}": value for name, value in few.items()}
            | {f"wild/{name}": percent_flagged(classifier, texts) for name, texts in field.texts.items()}
        )
    return {name: (max if "wild" in name else mean)(row[name] for row in rows) for name in rows[0]}


def train_fasttext(examples: Sequence[Example]) -> Callable[[str], float]:
    """A function from a text to its score. Each character is a word."""
    import fasttext

    def spaced(text: str) -> str:
        return " ".join("".join(text.split())) + "\n"

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "examples.txt")
        path.write_text("".join(f"__label__{label} {spaced(text)}" for text, label in examples), "utf-8")
        predict = fasttext.train_supervised(str(path), **FASTTEXT).f.predict  # its wrapper fails on NumPy 2

    def score(text: str) -> float:
        return sum(
            chance for chance, label in predict(spaced(text), -1, 0.0, "strict") if label != f"__label__{OK}"
        )

    return score


def caught_at_one_percent(scored: Sequence[tuple[float, str]]) -> float:
    innocent = sorted(score for score, label in scored if label == OK)
    threshold = innocent[-1 - len(innocent) // 100]
    return 100 * mean(score > threshold for score, label in scored if label != OK)


def seconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def compare_with_fasttext(messages: Sequence[Example]) -> None:
    ours, theirs, ratios = [], [], []
    for training, held_out in splits(messages):
        assess, score = Classifier.train(training).assess, train_fasttext(training)
        ours += [(assess(text).score, label) for text, label in held_out]
        theirs += [(score(text), label) for text, label in held_out]
        texts = [text for text, _ in held_out]
        rounds = [[seconds(list, map(each, texts)) for each in (assess, score)] for _ in range(7)]
        our_time, their_time = map(min, zip(*rounds, strict=True))
        ratios.append(our_time / their_time)
    print(f"caught at exactly 1% of ok: {caught_at_one_percent(ours):.1f}%")
    print(f"  by fastText: {caught_at_one_percent(theirs):.1f}%")
    print(f"assess takes {mean(ratios):.2f} times as long as fastText's predict")


def compare_training_times(messages: Sequence[Example]) -> None:
    """The largest set is spliced from halves of messages with the same label, since repeats would count once."""
    chooser, texts = random.Random(0), defaultdict(list)
    for text, label in messages:
        texts[label].append(text)
    spliced = [
        (text[: len(text) // 2] + (other := chooser.choice(texts[label]))[len(other) // 2 :], label)
        for text, label in list(messages) * 10
    ]
    sets = chooser.sample(messages, len(messages) // 10), messages, spliced
    times = [min(seconds(Classifier.train, each) for _ in range(3)) for each in sets]
    for examples, (fewer, more) in zip(sets[1:], pairwise(times), strict=True):
        print(f"training on {len(examples):,}: {more:.1f} s, {more / fewer:.1f} times as long as on a tenth")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("field", type=Path, help="a folder as field.py and labelled.py describe")
    folder = parser.parse_args().field
    try:
        messages, field = read_messages(folder), Field.read(folder)
    except OSError as error:
        parser.error(str(error))
    for name, value in learning_figures(messages, field).items():
        print(f"{name:<22}{value:6.2f}%")
    compare_with_fasttext(messages)
    compare_training_times(messages)


if __name__ == "__main__":
    main()
