"""Compares what hansieve offers now with what its releases offered.

An interface is a set of lines, such as `hansieve.Sieve.find takes mode by name`. Those of all releases are in
`data/released/`, and each must stay true. A line `THING needs NAME` is the reverse: what a caller must give. It may go,
but a released thing may gain none.

Before a release, `HANSIEVE_RECORD_RELEASE=1 make test ARGS="-k released"` adds the new lines. It removes none.
"""

import os
from pathlib import Path

from hansieve import Match, Stream

PUBLIC_MODULES = ["hansieve", "hansieve.lists", "hansieve.arrow", "hansieve.spark"]
MADE_BY_A_SIEVE = [Match, Stream]  # so their constructors are not public
FOLDER = Path(__file__).parent / "data" / "released"
NEEDS = " needs "


def broken_promises(released, current):
    lost = {line for line in released - current if NEEDS not in line}
    demanded = {line for line in current - released if NEEDS in line and line.split(NEEDS)[0] in released}
    return sorted([*(f"lost: {line}" for line in lost), *(f"new demand: {line}" for line in demanded)])


def assert_kept(name, lines):
    path, current = FOLDER / f"{name}.txt", set(lines)
    released = set(path.read_text("utf-8").splitlines())
    assert broken_promises(released, current) == []
    if os.environ.get("HANSIEVE_RECORD_RELEASE"):
        path.write_text("".join(f"{line}\n" for line in sorted(released | current)), "utf-8")
    else:
        assert released


def json_fields(owner, value):
    """A line for each field of some JSON, at any depth."""
    if isinstance(value, dict):
        for name, inner in value.items():
            yield f"{owner}.{name}"
            yield from json_fields(f"{owner}.{name}", inner)
    elif isinstance(value, list):
        for item in value:
            yield from json_fields(f"{owner}[]", item)
