"""Prints the share of each kind of disguise that is found, and the false alarms per million innocent characters.

With `--field`, also the wrong guesses of real lists on maths, code, names and ids.
"""

import argparse
from bisect import bisect
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import charts
from corpus import FALSE_ALARMS, PARTS, SETS, Corpus, published_figures
from field import MACHINE_FLAGGED, STARTER, WRONG_GUESSES, Field

from hansieve import Match, Sieve
from hansieve.rules import PROFILES

CONFIDENCE_BANDS = [0.0, 0.3, 0.5, 0.7, 0.9, 0.99]
CHARTED = {"spam": "Spam", "abuse": "Abuse", "english": "English", FALSE_ALARMS: "False alarms"}


def excerpt(text: str, start: int, end: int) -> str:
    marked = f"{text[max(start - 8, 0) : start]}[{text[start:end]}]{text[end : end + 8]}"
    return "".join(char if char.isprintable() else "·" for char in marked)


def show_misses(corpus: Corpus, sieve: Sieve, names: list[str]) -> None:
    for name in names:
        for case in corpus.errors(sieve, name):
            print(name, case.word, excerpt(case.text, case.start, case.end))


def show_false_alarms(alarms: Iterable[tuple[str, str, Match]]) -> None:
    for source, line, hit in sorted(alarms, key=lambda alarm: -alarm[2].confidence):
        print(f"{hit.confidence:.2f}", source, hit.word, excerpt(line, hit.start, hit.end), *hit.disguises)


def show_field(field: Field, lists_alarms: bool) -> None:
    print(f"\n{'standard':14}{WRONG_GUESSES:>16}{MACHINE_FLAGGED:>18}")
    for name in (STARTER, *field.lists):
        sieve = field.sieve(name)
        figures = field.figures(sieve)
        print(f"{name:14}{figures[WRONG_GUESSES]:16.1f}{figures[MACHINE_FLAGGED]:17.2f}%", flush=True)
        if lists_alarms:
            show_false_alarms(field.wrong_guesses(sieve))


def show_calibration(corpus: Corpus, sieve: Sieve) -> None:
    def band(hit: Match) -> int:
        return bisect(CONFIDENCE_BANDS, hit.confidence) - 1

    hits = (
        case.hit(sieve) for name in SETS if name not in ("plain", "straddle") for case in corpus.cases[name]
    )
    right = Counter(band(hit) for hit in hits if hit)
    wrong = Counter(band(hit) for _, _, hit in corpus.false_alarms(sieve))
    print("confidence from   right   wrong   share right")
    for number, least in enumerate(CONFIDENCE_BANDS):
        if total := right[number] + wrong[number]:
            print(f"{least:15.2f}{right[number]:8}{wrong[number]:8}{right[number] / total:14.0%}")


def draw(path: Path, results: dict[str, dict[str, float]]) -> None:
    panels = {
        title: {
            name: measured[column] for name, measured in results.items() if measured.keys() >= CHARTED.keys()
        }
        for column, title in CHARTED.items()
    }
    charts.draw(
        path,
        "Percent of real disguises found, and false alarms per million innocent characters",
        panels,
        "{:,.0f}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the corpus; corpus.py describes it")
    parser.add_argument(
        "--profiles", nargs="+", choices=PROFILES, default=["basic", "standard", "aggressive"]
    )
    parser.add_argument("--field", type=Path, help="the field texts and lists; field.py describes them")
    parser.add_argument("--part", choices=PARTS, default="all", help="measure half of the texts")
    parser.add_argument("--words", type=Path, help="another list, to read its false alarms")
    parser.add_argument("--misses", nargs="*", choices=SETS, help="list the misses, in these sets or in all")
    parser.add_argument("--false-alarms", action="store_true", help="list the false alarms, surest first")
    parser.add_argument("--calibration", action="store_true", help="show how often each confidence is right")
    parser.add_argument(
        "--chart", type=Path, metavar="SVG", help="draw the results beside the published ones"
    )
    options = parser.parse_args()
    try:
        corpus = Corpus.read(options.folder, options.part)
        field = options.field and Field.read(options.field, options.part)
        words = options.words.read_text("utf-8").split() if options.words else corpus.words
    except OSError as error:
        parser.error(str(error))

    print(f"{'':12}" + "".join(f"{name:>9}" for name in SETS) + f"{'false alarms':>14}")
    results = {}
    for profile in options.profiles:
        sieve = Sieve(words, profile=profile)
        results[f"hansieve {profile}"] = measured = corpus.figures(sieve)
        *shares, alarms = measured.values()
        print(f"{profile:12}" + "".join(f"{share:9.1f}" for share in shares) + f"{alarms:14.1f}", flush=True)
        if options.misses is not None:
            show_misses(corpus, sieve, options.misses or SETS)
        if options.false_alarms:
            show_false_alarms(corpus.false_alarms(sieve))
        if options.calibration:
            show_calibration(corpus, sieve)
    if field:
        show_field(field, options.false_alarms)
    if options.chart:
        draw(options.chart, results | published_figures(options.folder))


if __name__ == "__main__":
    main()
