"""How the hit log knows a message that a gateway sends more than once.

A gateway sends a growing answer in *rounds*, each with all its text so far, and sends a conversation's history on
every turn. Only digests of these are stored, so that it works where text is not.
"""

from hashlib import blake2b
from typing import NamedTuple


class Fingerprint(NamedTuple):
    speaker: str  # a digest of the tenant, the policy and the user
    text: str
    history_key: str  # the `text_key` of the message as later histories will have it
    round_key: str | None  # all rounds of one answer have the same; other answers may have it too
    place: int  # in a history, 1 for the first message with this text, 2 for the second; otherwise 0


def digest(*parts: str | int | None) -> str:
    return blake2b(repr(parts).encode(), digest_size=16).hexdigest()


def text_key(speaker: str, text: str) -> str:
    return blake2b(text.encode(), digest_size=16, key=speaker.encode()).hexdigest()
