"""The ids of the hit log's records: the time, so that they sort, and 96 random bits, so that nobody can guess one."""

import re
import secrets
import time
from datetime import UTC, datetime, timedelta

HOUR = 3_600_000  # milliseconds
_EPOCH = datetime.fromtimestamp(0, UTC)
_TIME_DIGITS = 12
_ID = re.compile("[0-9a-f]{40}")


def now() -> int:
    """Milliseconds since 1970."""
    return time.time_ns() // 1_000_000


def as_time(milliseconds: int) -> datetime:
    return _EPOCH + timedelta(milliseconds=milliseconds)


def from_time(moment: datetime) -> int:
    return (moment - _EPOCH) // timedelta(milliseconds=1)


def new_id() -> str:
    moment, nanoseconds = divmod(time.time_ns(), 1_000_000)
    # The part of a millisecond keeps the texts of a batch in order.
    return f"{lower_bound(moment)}{nanoseconds >> 4:04x}{secrets.token_hex(12)}"


def lower_bound(moment: int) -> str:
    """Sorts after the ids made before this moment, and before the others."""
    return f"{max(moment, 0):0{_TIME_DIGITS}x}"


def is_id(text: str) -> bool:
    return _ID.fullmatch(text) is not None


def time_of(hit_id: str) -> int:
    return int(hit_id[:_TIME_DIGITS], 16)
