"""Prints how many of the field's labelled messages the starter lists flag. It prints totals, and never a message.

The folder has `messages.jsonl.gz`, each line a `text` and a `label`, where `ok` means innocent.
"""

import argparse
import gzip
import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from hansieve import Sieve
from hansieve.contacts import NAMES as DETECTORS
from hansieve.examples import OK

Example = tuple[str, str]
HARMFUL = "harmful"


def read_messages(folder: Path) -> list[Example]:
    rows = map(json.loads, gzip.decompress((folder / "messages.jsonl.gz").read_bytes()).splitlines())
    return [(row["text"], row["label"]) for row in rows]


def flagged_shares(sieve: Sieve, examples: Sequence[Example]) -> dict[str, float]:
    """The percent that gets `mask` or harsher: of all harmful messages, of `ok`, and of each category."""
    totals: Counter[str] = Counter()
    flagged: Counter[str] = Counter()
    for (_, label), verdict in zip(examples, sieve.check_many(text for text, _ in examples), strict=True):
        for name in [OK] if label == OK else [HARMFUL, label]:
            totals[name] += 1
            flagged[name] += verdict.action >= "mask"
    names = [HARMFUL, OK, *sorted(totals.keys() - {HARMFUL, OK})]
    return {name: 100 * flagged[name] / totals[name] for name in names}


def print_shares(title: str, shares: dict[str, float]) -> None:
    print(f"{title:<36}", "  ".join(f"{name} {share:.2f}%" for name, share in shares.items()))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("field", type=Path, help="the folder")
    try:
        messages = read_messages(parser.parse_args().field)
    except OSError as error:
        parser.error(str(error))
    print_shares("Starter lists", flagged_shares(Sieve.starter(), messages))
    print_shares("With all detectors", flagged_shares(Sieve.starter(detect=DETECTORS), messages))


if __name__ == "__main__":
    main()
