"""The condition by which a search finds stored words in any case, width or script: 賭博 finds 赌博, and the reverse.

The words are stored case-folded only. So what is sought becomes a pattern, with a set of variants for each character.
The database does the matching, which takes no time from checks, and nothing stored goes stale when the folds change.
"""

import re

from sqlalchemy import ColumnElement, Connection, and_, or_

from ...textio.variants import variants

_USUAL = " -~一-鿿\n"  # ASCII and Chinese, as ranges in a set
_PIECE = 64  # characters in one pattern; SQLite refuses one of more than 50,000 bytes


def holds(connection: Connection, column: ColumnElement[str], sought: str) -> ColumnElement[bool]:
    """`column` has case-folded text."""
    # This also finds the characters that folding drops or takes apart.
    as_written = column.contains(sought.casefold(), autoescape=True)
    sets = variants(sought)
    match = _glob if connection.dialect.name == "sqlite" else _regex
    pieces = [match(column, sets[start : start + _PIECE]) for start in range(0, len(sets), _PIECE)]
    return or_(as_written, and_(*pieces)) if pieces else as_written


def _glob(column: ColumnElement[str], sets: list[str]) -> ColumnElement[bool]:
    # GLOB has no escapes. In a set, ] and - are literal only in first place, and ^ only elsewhere.
    ordered = ("".join(sorted(chars, key=lambda char: (char not in "]-", char == "^"))) for chars in sets)
    glob = column.bool_op("GLOB")
    matches = glob("*" + "".join(f"[{chars}]" for chars in ordered) + "*")
    if any(re.search(f"[{_USUAL}]", chars[1:]) for chars in sets):
        return matches
    # A Latin letter has a hundred variants, which GLOB tries one by one. So spare it the rows that can hold none.
    folded = "".join(chars[0] for chars in sets)
    return or_(column.contains(folded, autoescape=True), and_(glob(f"*[^{_USUAL}]*"), matches))


def _regex(column: ColumnElement[str], sets: list[str]) -> ColumnElement[bool]:
    return column.regexp_match("".join(f"[{re.escape(chars)}]" for chars in sets))
