"""Fails if accuracy on a corpus has fallen below the committed floors.

The scanners are tested against each other, so only this notices when both agree on a worse model.
"""

import argparse
import sys
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path

import suggesting
from corpus import FALSE_ALARMS, Corpus
from field import Field
from labelled import DETECTORS, Example, flagged_shares, read_messages
from learning import learning_figures, splits
from tuning import tuning_figures

from hansieve import Sieve


def shortfalls(corpus: Corpus, floors: Path) -> Iterator[str]:
    """A line for each figure that is worse than the file allows. The file has a table for each profile."""
    for profile, limits in tomllib.loads(floors.read_text("utf-8")).items():
        figures = corpus.figures(Sieve(corpus.words, profile=profile))
        for name, limit in limits.items():
            measured = round(figures[name], 1)
            if name == FALSE_ALARMS and measured > limit:
                yield f"{profile}: {name} rose to {measured}; the most allowed is {limit}"
            elif name != FALSE_ALARMS and measured < limit:
                yield f"{profile}: {name} fell to {measured}; the floor is {limit}"


def field_shortfalls(field: Field, floors: Path) -> Iterator[str]:
    """The same for the field figures. The file has a table for each list."""
    for name, limits in tomllib.loads(floors.read_text("utf-8")).items():
        for figure, value in field.figures(field.sieve(name)).items():
            if (measured := round(value, 2)) > limits[figure]:
                yield f"{name}: {figure} rose to {measured}; the most allowed is {limits[figure]}"


def tuning_shortfalls(corpus: Corpus, field: Field, floors: Path) -> Iterator[str]:
    """The same for tuned lists. The file has a table for each."""
    for name, limits in tomllib.loads(floors.read_text("utf-8")).items():
        _, (ordinary, spam) = tuning_figures(corpus, field.lists[name])
        if ordinary > limits["ordinary"]:
            yield f"{name}, tuned: {ordinary:.2f}% of traffic is flagged; the limit is {limits['ordinary']}"
        if spam < limits["spam"]:
            yield f"{name}, tuned: {spam:.1f}% of spam is flagged; the floor is {limits['spam']}"


def learning_shortfalls(messages: Sequence[Example], field: Field, floors: Path) -> Iterator[str]:
    """The same for the labelled messages. The file has a table of least figures, and one of most."""
    sieve = Sieve.starter(detect=DETECTORS)
    training, held_out = next(splits(messages))
    parts = {
        "starter": flagged_shares(sieve, messages),
        "suggested": suggesting.figures(sieve, training, [], held_out, field),
        "classifier": learning_figures(messages, field),
    }
    for side, tables in tomllib.loads(floors.read_text("utf-8")).items():
        for part, limits in tables.items():
            for name, limit in limits.items():
                value = parts[part][name]
                if value < limit if side == "least" else value > limit:
                    yield f"{part}: {name} is {value:.2f}; the {side} allowed is {limit}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the corpus; corpus.py describes it")
    parser.add_argument(
        "--field", type=Path, help="also hold the field figures; field.py describes the folder"
    )
    options = parser.parse_args()
    try:
        corpus = Corpus.read(options.folder)
        field = options.field and Field.read(options.field)
        messages = options.field and read_messages(options.field)
    except OSError as error:
        parser.error(str(error))
    found = list(shortfalls(corpus, Path(__file__).with_suffix(".toml")))
    if field:
        found += field_shortfalls(field, Path(__file__).with_name("field-floors.toml"))
        found += tuning_shortfalls(corpus, field, Path(__file__).with_name("tuning-floors.toml"))
        found += learning_shortfalls(messages, field, Path(__file__).with_name("learning-floors.toml"))
    if found:
        sys.exit("\n".join(found))
    print("Accuracy is at or above its floors.")


if __name__ == "__main__":
    main()
