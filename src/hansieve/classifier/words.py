"""The starter words whose hits a classifier counts as features.

It keeps its own copy of them, so that its threshold still holds when the bundled lists change.
"""

import re
from collections.abc import Iterable
from zlib import crc32

from ..engine import build_scanner
from ..engine.tables import compile_rules
from ..results import Match
from ..rules import Action, Rule
from .features import Mark

_MAX_GAP = 16
# Such a hit is mostly a piece of an id. The second look would say so, but costs more than all the rest.
_is_in_an_id = re.compile(r"(?=\D*\d)[ -~]*").fullmatch


def plain_rules(rules: Iterable[Rule]) -> list[Rule]:
    """The rules without their conditions: `mask` for a word that is bad by itself, and `log` for any other."""
    return [
        Rule(rule.word, action=_level(rule), category=rule.category, profile=rule.profile) for rule in rules
    ]


def _level(rule: Rule) -> Action:
    needs_more = rule.mild or rule.cues or rule.requires or rule.action < Action.MASK
    return Action.LOG if needs_more else Action.MASK


class WordMarker:
    def __init__(self, rules: list[Rule]) -> None:
        words, settings = tuple(rule.word for rule in rules), tuple(rules)
        tables = compile_rules(words, settings, "standard", _MAX_GAP)
        self._scan = build_scanner(tables, words, settings, Match).scan
        self._keys = {rule.word: _key_of(rule) for rule in rules}

    def marks(self, text: str) -> list[Mark]:
        if not (hits := self._scan(text)):
            return []
        keys = self._keys
        return sorted([(hit.end, hit.start, keys[hit.word]) for hit in hits if not _is_in_an_id(hit.text)])


def _key_of(rule: Rule) -> int:
    """A hit counts as its kind, so that words which no example had count too."""
    return crc32(f"kind {rule.action} {rule.category}".encode(errors="surrogatepass"))
