"""Regenerates the tables in `src/hansieve/language/`, byte for byte. With `--check`, only compares them."""

import argparse
import sys
from pathlib import Path

import make_characters
import make_folds
import make_phones
import make_spellings
import make_words
import sources

from hansieve.language import tablefile

LANGUAGE = Path(__file__).parent.parent / "src" / "hansieve" / "language"
MAKERS = {  # in order: each may read the files of those before it
    "folds": make_folds.make,
    "words": make_words.make,
    "classes": make_words.make_classes,
    "characters": make_characters.make,
    "spellings": make_spellings.make,
    "phones": make_phones.make,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a committed table is out of date")
    parser.add_argument("--only", choices=MAKERS, action="append", help="make just this table")
    arguments = parser.parse_args()
    sources.check_unicode_version()
    for name in arguments.only or MAKERS:
        path = LANGUAGE / f"{name}.bin"
        packed = tablefile.pack({key: memoryview(values) for key, values in MAKERS[name]().items()})
        if not arguments.check:
            path.write_bytes(packed)
        elif path.read_bytes() != packed:
            sys.exit(f"{path} is out of date; run tools/generate.py")
        print(f"{path.name}: {len(packed):,} bytes")


if __name__ == "__main__":
    main()
