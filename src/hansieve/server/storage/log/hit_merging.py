"""Decides which record a gateway's message belongs to, so that one that comes many times has one record.

It asks the database, since each time may reach another worker or node. Where in doubt, it makes another record.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple
from zlib import crc32

from sqlalchemy import Connection, func, select

from . import hit_ids
from .fingerprints import Fingerprint, text_key
from .hit_record import Record
from .hit_schema import hits

_LONGEST_PAUSE = 5 * 60_000  # milliseconds between two rounds of an answer
_MERGE_LOCK = int.from_bytes(b"hits")


class Marks(NamedTuple):
    """The columns by which a record is known again."""

    round_key: str | None
    history_key: str
    text_key: str
    text_length: int
    last_round: int


class Merged(NamedTuple):
    """The message's latest state. Its action is `pass` if more text has cleared all the hits of an answer."""

    record: Record
    marks: Marks


def merge(connection: Connection, records: Sequence[Record]) -> dict[str, Merged]:
    """What the records with a fingerprint change, by the id that it is, or will be, stored under."""
    arrivals = [(record, record.fingerprint) for record in records if record.fingerprint]
    if not arrivals:
        return {}
    _lock(connection, {record.tenant for record, _ in arrivals})
    rounds = _recent_rounds(connection, arrivals)
    copies = _copies(connection, {each.history_key for _, each in arrivals if each.place})
    changes = {}
    for record, fingerprint in arrivals:
        if 0 < fingerprint.place <= copies[fingerprint.history_key]:
            continue
        marks = _marks(record, fingerprint)
        candidates = rounds[marks.round_key] if marks.round_key else {}
        hit_id = _earlier_round(candidates, fingerprint, marks)
        if hit_id is None and record.action == "pass":
            continue
        if hit_id and _is_repeat(candidates[hit_id], marks):
            continue
        hit_id = hit_id or record.id
        candidates[hit_id] = marks
        copies[marks.history_key] += 1
        changes[hit_id] = Merged(record, marks)
    return changes


def _lock(connection: Connection, tenants: set[str]) -> None:
    """Or two writers could each find no record, and make one. SQLite has only one writer."""
    if connection.dialect.name == "postgresql":
        for number in sorted({crc32(tenant.encode()) >> 1 for tenant in tenants}):
            connection.execute(select(func.pg_advisory_xact_lock(_MERGE_LOCK, number)))


def _recent_rounds(
    connection: Connection, arrivals: list[tuple[Record, Fingerprint]]
) -> defaultdict[str, dict[str, Marks]]:
    """By round key, and then by id."""
    since = hit_ids.time_of(min(record.id for record, _ in arrivals)) - _LONGEST_PAUSE
    keys = {fingerprint.round_key for _, fingerprint in arrivals if fingerprint.round_key}
    query = select(hits.c.id, *(hits.c[name] for name in Marks._fields))
    rounds = defaultdict[str, dict[str, Marks]](dict)
    for row in connection.execute(query.where(hits.c.round_key.in_(keys), hits.c.last_round >= since)):
        rounds[row.round_key][row.id] = Marks(*row[1:])
    return rounds


def _copies(connection: Connection, keys: set[str]) -> Counter[str]:
    """How many records there are with each history key."""
    query = select(hits.c.history_key, func.count()).where(hits.c.history_key.in_(keys))
    return Counter(dict(connection.execute(query.group_by(hits.c.history_key)).all()))


def _marks(record: Record, fingerprint: Fingerprint) -> Marks:
    speaker, text, history_key, round_key, _ = fingerprint
    return Marks(round_key, history_key, text_key(speaker, text), len(text), hit_ids.time_of(record.id))


def _earlier_round(candidates: dict[str, Marks], fingerprint: Fingerprint, marks: Marks) -> str | None:
    """The id of the latest record whose text this one repeats, or goes on from."""
    for hit_id, earlier in sorted(candidates.items(), key=lambda item: -item[1].last_round):
        beginning = fingerprint.text[: earlier.text_length]
        if _is_repeat(earlier, marks) or text_key(fingerprint.speaker, beginning) == earlier.text_key:
            return hit_id
    return None


def _is_repeat(earlier: Marks, marks: Marks) -> bool:
    """The history key counts too, as a second guardrail gets the text that the first has masked."""
    return marks.text_key in (earlier.text_key, earlier.history_key)
