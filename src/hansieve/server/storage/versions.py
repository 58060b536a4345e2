"""The version of a rule or a policy, with which an admin makes sure that a write undoes nobody else's.

It is a digest of the content, so nothing has to store or raise it, and an undo brings the earlier version back.
"""

import hashlib
import json
from collections.abc import Collection

from ..errors import ApiError

ABSENT = "none"  # the version of what does not exist


def version_of(*content: object) -> str:
    return hashlib.blake2b(json.dumps(content, sort_keys=True).encode(), digest_size=8).hexdigest()


def expect(what: str, expected: str | None, found: Collection[str]) -> None:
    """Refuses a write unless `expected` is None, or among the versions of what it would replace."""
    if expected is None or expected in (found or [ABSENT]):
        return
    if expected == ABSENT:
        message = f"{what} exists already; read it, and give its version to replace it"
        raise ApiError(409, "conflict", message, cause="version-exists")
    if found:
        raise ApiError(409, "conflict", stale(what, "changed"), cause="version-changed")
    message = f"{what} was deleted or replaced, or is only shared; read it again, or expect {ABSENT!r} to add your own"
    raise ApiError(409, "conflict", message, cause="version-gone")


def stale(what: str, fate: str) -> str:
    return f"{what} was {fate} since you read that version; read it again"
