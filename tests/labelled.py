"""The labelled examples of the docs, and a classifier trained on them."""

import csv
from functools import cache
from pathlib import Path

from hansieve import Classifier

PATH = Path(__file__).parent.parent / "examples" / "labelled.csv"
with PATH.open(encoding="utf-8", newline="") as file:
    EXAMPLES = [(row["text"], row["label"]) for row in csv.DictReader(file)]


@cache
def house_classifier():
    return Classifier.train(EXAMPLES)
