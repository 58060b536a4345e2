"""Regenerates the tables in `src/hansieve/language/`, byte for byte. With `--check`, only compares them."""

import argparse
import sys
from importlib import import_module
from pathlib import Path

import sources

from hansieve.language import tablefile

LANGUAGE = Path(__file__).parent.parent / "src" / "hansieve" / "language"
# In order. Each has a module `make_NAME`, which is imported late because it may read the files of those before it.
TABLES = ("folds", "words", "classes", "characters", "spellings", "phones")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a committed table is out of date")
    parser.add_argument("--only", choices=TABLES, action="append", help="make just this table")
    arguments = parser.parse_args()
    sources.check_unicode_version()
    for name in arguments.only or TABLES:
        path = LANGUAGE / f"{name}.bin"
        arrays = import_module(f"make_{name}").make()
        packed = tablefile.pack({key: memoryview(values) for key, values in arrays.items()})
        if not arguments.check:
            path.write_bytes(packed)
        elif path.read_bytes() != packed:
            sys.exit(f"{path} is out of date; run tools/generate.py")
        print(f"{path.name}: {len(packed):,} bytes")


if __name__ == "__main__":
    main()
