"""Prints the share of spam messages, and of innocent lines, that the starter lists mask or treat more harshly."""

import argparse
from collections.abc import Collection
from pathlib import Path

from corpus import Corpus

from hansieve import Action, Sieve

INNOCENT_SOURCES = ["headlines", "abstracts", "wiki", "chat"]


def report(name: str, texts: Collection[str], sieve: Sieve) -> None:
    flagged = sum(sieve.check(text).action >= Action.MASK for text in texts)
    print(f"{name:<10} {flagged / len(texts):>7.2%}  {flagged:,} of {len(texts):,}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder laid out as corpus.py describes")
    folder = parser.parse_args().corpus
    try:
        corpus = Corpus.read(folder)
    except OSError as error:
        parser.error(f"{error.filename}: {error.strerror}; give a corpus folder")
    if missing := [source for source in INNOCENT_SOURCES if not corpus.innocent.get(source)]:
        parser.error(f"{folder / 'innocent'} has no text for {', '.join(missing)}")
    sieve = Sieve.starter()
    report("spam", {case.text for case in corpus.cases["spam"]}, sieve)
    for source in INNOCENT_SOURCES:
        report(source, corpus.innocent[source], sieve)


if __name__ == "__main__":
    main()
