"""Finds tenants. They have no table: a tenant exists from its first key on."""

import re
from difflib import get_close_matches
from unicodedata import normalize

from sqlalchemy import select

from .database import Database
from .keys import Key, managed_by
from .schema import SHARED, keys

_LIKENESS = 0.75  # one wrong letter in four
_MOST_ALIKE = 5


def find_tenants(database: Database, key: Key, q: str) -> list[str]:
    """Those whose keys the admin manages. With `q`, those that equal it, then hold it, then are a slip away from it."""
    with database.read() as connection:
        found = connection.scalars(select(keys.c.tenant).where(managed_by(key)).distinct()).all()
    if not q:
        return sorted(found, key=lambda name: (name != SHARED, name.casefold(), name))
    wanted, plain = _plain(q), {name: _plain(name) for name in sorted(found)}
    holding = [name for name in plain if wanted in plain[name]]
    holding.sort(key=lambda name: (name != q, len(plain[name])))
    alike = get_close_matches(wanted, set(plain.values()), _MOST_ALIKE, _LIKENESS)
    return holding + [name for each in alike if wanted not in each for name in plain if plain[name] == each]


def _plain(name: str) -> str:
    """Without the differences that people overlook: case, width and separators."""
    return re.sub(r"[\s._-]", "", normalize("NFKC", name).casefold())
