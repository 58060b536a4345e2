"""Tells which hits near the end of a text that may go on are as good as settled.

A stream waits for several more characters, whatever they are. Someone who cannot wait, since the text may also have
ended, can rely on a word that is written as listed once its clause is over.
"""

import re

from ..engine.tables import is_plain_word
from ..results import Match
from ..sieve import Sieve
from ..textio.searching import search_form

_CLAUSE_END = re.compile(r"[，。！？；]|[,.!?](?:\s|\Z)")


def stands(sieve: Sieve, text: str, hit: Match) -> bool:
    """Whether the hit is plainly a use of its word, which no allowed phrase or `unless` can still clear."""
    is_plain = set(hit.disguises) <= {"fold"} and is_plain_word(hit.text) and hit.word not in sieve.detect
    if not is_plain or hit.rule.unless or not _CLAUSE_END.search(text, hit.end):
        return False
    rest = search_form(text[hit.start :])
    return not any(rest in search_form(phrase)[:-1] for phrase in sieve.allow)
