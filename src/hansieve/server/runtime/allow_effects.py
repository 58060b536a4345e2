"""Works out what an allowed phrase would change in one text, for a reviewer to see before saving it."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ...results import Match
from ...rules import Action
from ...sieve import Sieve
from ..storage.log.hit_record import Markup


class WordHits(NamedTuple):
    word: str
    category: str | None
    action: Action  # the harshest
    places: int


class PhraseEffect(NamedTuple):
    before: Action
    after: Action
    cleared: list[WordHits]
    kept: list[WordHits]


def effect_of(phrase: str, sieve: Sieve, text: str, markup: Markup | None) -> PhraseEffect:
    """The text is checked twice, since a phrase also changes hits that depend on those which it covers."""
    # Laid over the sieve, as a copy would compile all its other phrases again.
    allowing = Sieve(
        [],
        allow=[phrase],
        profile=sieve.profile,
        max_gap=sieve.max_gap,
        detect=sieve.detect,
        min_confidence=sieve.min_confidence,
        skip_disguises=sieve.skip_disguises,
        classifier=sieve.classifier,
    ).over(sieve)
    before, after = (each.check(text, markup=markup) for each in (sieve, allowing))
    kept = set(map(_place, after.matches))
    cleared = (hit for hit in before.matches if _place(hit) not in kept)
    return PhraseEffect(before.action, after.action, _by_word(cleared), _by_word(after.matches))


def _place(hit: Match) -> tuple[str, int, int]:
    return hit.word, hit.start, hit.end


def _by_word(hits: Iterable[Match]) -> list[WordHits]:
    """The harshest first, and without the words that are off."""
    live = sorted(
        (hit for hit in hits if hit.action is not Action.PASS), key=lambda hit: hit.action, reverse=True
    )
    places = Counter(word for word, _, _ in set(map(_place, live)))
    found: dict[str, WordHits] = {}
    for hit in live:
        found.setdefault(hit.word, WordHits(hit.word, hit.category, hit.action, places[hit.word]))
    return list(found.values())
