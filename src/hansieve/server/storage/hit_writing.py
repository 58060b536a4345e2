"""Writes records to the hit log."""

from collections.abc import Sequence

from sqlalchemy import Connection, insert, select

from . import erasures, hit_counts
from .hit_record import Record
from .hit_schema import hit_words, hits
from .hits import to_row


def write(connection: Connection, records: Sequence[Record]) -> None:
    """Inserts the records that are not there yet: a batch comes again if the answer to its commit was lost."""
    records = erasures.without_erased(connection, records)
    known = set(connection.scalars(select(hits.c.id).where(hits.c.id.in_([record.id for record in records]))))
    new = [record for record in records if record.id not in known]
    if not new:
        return
    connection.execute(insert(hits), [to_row(record) for record in new])
    words = [
        {"hit_id": record.id, "word": word, "tenant": record.tenant}
        for record in new
        for word in record.categories
    ]
    if words:
        connection.execute(insert(hit_words), words)
    hit_counts.add(connection, new)
