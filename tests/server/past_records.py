"""Writes records of any time straight into a hit log."""

import secrets
from datetime import datetime

from hansieve.server.storage.log import hit_ids, hit_writing
from hansieve.server.storage.log.hit_record import Record


def milliseconds(time):
    return round(datetime.fromisoformat(time).timestamp() * 1000)


def record_at(time, text="苹果", word="苹果", **fields):
    """A record of a hit of the word, at an ISO 8601 time."""
    hit_id = hit_ids.lower_bound(milliseconds(time)) + secrets.token_hex(14)
    match = {"start": 0, "end": 2, "text": text[:2], "word": word, "action": "block", "category": "fruit"}
    matches = [match | {"disguises": [], "confidence": 1.0}]
    defaults = {"tenant": "shared", "policy": "default", "action": "block", "status": None}
    return Record(id=hit_id, text=text, matches=matches, **defaults | fields)


def write(database, records):
    with database.write() as connection:
        hit_writing.write(connection, records)
