"""Checking many texts at once, on all cores."""

import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, compress, count, repeat

from ..results import Match, Verdict
from ..rules import Action
from .masking import judge

# A thread takes the GIL twice for each batch, so batches are large; and they are many, so that threads end together.
_MOST_TEXTS = 1024
_LEAST_CHARACTERS = 8192  # below this, starting a thread costs more than it saves
_BATCHES_PER_THREAD = 4


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _verdicts(texts: Sequence[str], found: list[list[Match]]) -> list[Verdict]:
    """This part holds the GIL, so the clean texts, which are most, get their verdicts with no Python frame."""
    verdicts: list[Verdict] = list(map(object.__new__, repeat(Verdict, len(texts))))
    fields = {"action": repeat(Action.PASS), "text": texts, "matches": found, "risk": repeat(None)}
    for field, values in fields.items():
        deque(map(getattr(Verdict, field).__set__, verdicts, values), maxlen=0)
    for number in compress(count(), found):
        verdicts[number] = judge(texts[number], found[number])
    return verdicts


def check_in_parallel(
    scan_many: Callable[[Sequence[str]], list[list[Match]]], texts: Sequence[str]
) -> list[Verdict]:
    def check(batch: Sequence[str]) -> list[Verdict]:
        return _verdicts(batch, scan_many(batch))

    threads = min(cores(), len(texts), sum(map(len, texts)) // _LEAST_CHARACTERS)
    size = (
        _MOST_TEXTS
        if threads < 2
        else max(min(len(texts) // (threads * _BATCHES_PER_THREAD), _MOST_TEXTS), 1)
    )
    batches = [texts[at : at + size] for at in range(0, len(texts), size)]
    if threads < 2:
        return list(chain.from_iterable(map(check, batches)))
    # A pool of its own, as one that outlived the call would not survive a fork.
    with ThreadPoolExecutor(threads) as pool:
        return list(chain.from_iterable(pool.map(check, batches)))
