"""The labelled examples of the docs, and classifiers trained on them."""

import csv
from functools import cache
from pathlib import Path

from hansieve import Classifier

STORED = Path(__file__).parent / "data" / "classifiers"
PATH = Path(__file__).parent.parent / "examples" / "labelled.csv"
with PATH.open(encoding="utf-8", newline="") as file:
    EXAMPLES = [(row["text"], row["label"]) for row in csv.DictReader(file)]


@cache
def house_classifier():
    return Classifier.train(EXAMPLES)


@cache
def small_classifier():
    """From 90 of the examples and a few starter words, so it loads quickly."""
    return Classifier.load(STORED / "format-1.classifier")
