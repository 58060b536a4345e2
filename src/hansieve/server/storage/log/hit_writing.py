"""Writes records to the hit log."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy import Connection, delete, insert, select, update

from . import erasures, hit_counts
from .hit_merging import Marks, Merged, merge
from .hit_record import Record
from .hit_schema import hit_words, hits
from .hits import SELECT_RECORDS, from_row, to_row

_NO_MARKS = dict.fromkeys(Marks._fields)


def write(connection: Connection, records: Sequence[Record]) -> None:
    """Stores the records that are not there yet: a batch comes again if the answer to its commit was lost."""
    records = erasures.without_erased(connection, records)
    known = set(connection.scalars(select(hits.c.id).where(hits.c.id.in_([record.id for record in records]))))
    new = [record for record in records if record.id not in known]
    merged = merge(connection, new)
    outdated = _lock_stored(connection, list(merged))
    revised = [record for old in outdated if (record := _revise(connection, old, merged.pop(old.id)))]

    added = [(record, _NO_MARKS) for record in new if not record.fingerprint]
    added += [
        (replace(record, id=hit_id), marks._asdict())
        for hit_id, (record, marks) in merged.items()
        if record.action != "pass"
    ]
    if added:
        connection.execute(insert(hits), [to_row(record) | marks for record, marks in added])
    written = [*revised, *(record for record, _ in added)]
    words = [
        {"hit_id": record.id, "word": word, "tenant": record.tenant}
        for record in written
        for word in record.categories
    ]
    if words:
        connection.execute(insert(hit_words), words)
    hit_counts.add(connection, written, removed=outdated)


def _lock_stored(connection: Connection, ids: list[str]) -> list[Record]:
    """Those of the records that are stored. No reviewer can decide on them until the commit."""
    query = SELECT_RECORDS.where(hits.c.id.in_(ids)).order_by(hits.c.id).with_for_update()
    return [from_row(row) for row in connection.execute(query)] if ids else []


def _revise(connection: Connection, old: Record, latest: Merged) -> Record | None:
    """Puts an answer's latest round in its record, and deletes the record's words. None if the record goes too."""
    connection.execute(delete(hit_words).where(hit_words.c.hit_id == old.id))
    record = replace(latest.record, id=old.id)
    if old.decided is not None:
        if record.action == "pass":
            return old
        # Another word calls for another look. The record's history keeps the decision.
        if record.action == old.action and record.categories.keys() <= old.categories.keys():
            record = replace(record, status=old.status, reviewer=old.reviewer, decided=old.decided)
    if record.action == "pass":
        connection.execute(delete(hits).where(hits.c.id == old.id))
        return None
    row = to_row(record) | latest.marks._asdict()
    del row["id"]
    connection.execute(update(hits).where(hits.c.id == old.id).values(row))
    return record
