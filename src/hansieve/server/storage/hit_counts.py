"""Keeps counts of logged messages by hour, for each action and each word, so that charts need not read the log."""

from collections import Counter
from collections.abc import Sequence

from sqlalchemy import Connection, Table, delete
from sqlalchemy.dialects import postgresql, sqlite

from .hit_ids import HOUR, time_of
from .hit_record import Record
from .hit_schema import action_counts, word_counts


def add(connection: Connection, records: Sequence[Record]) -> None:
    _count(connection, records, 1)


def remove(connection: Connection, records: Sequence[Record]) -> None:
    """Takes back what `add` counted for these records."""
    _count(connection, records, -1)
    for tenant, hour in sorted({(record.tenant, time_of(record.id) // HOUR) for record in records}):
        for table in (action_counts, word_counts):
            connection.execute(delete(table).filter_by(tenant=tenant, hour=hour).where(table.c.hits <= 0))


def expire(connection: Connection, first_hour: int) -> None:
    for table in (action_counts, word_counts):
        connection.execute(delete(table).where(table.c.hour < first_hour))


def _count(connection: Connection, records: Sequence[Record], change: int) -> None:
    actions: Counter[tuple[str, int, str]] = Counter()
    words: Counter[tuple[str, int, str]] = Counter()
    categories = {}
    for record in records:
        hour = time_of(record.id) // HOUR
        actions[record.tenant, hour, record.action] += change
        for word, category in record.categories.items():
            words[record.tenant, hour, word] += change
            categories[record.tenant, hour, word] = category
    # Sorted, so that all workers lock rows in the same order and cannot deadlock.
    _increase(connection, action_counts, [(*key, count) for key, count in sorted(actions.items())])
    _increase(
        connection, word_counts, [(*key, categories[key], count) for key, count in sorted(words.items())]
    )


def _increase(connection: Connection, table: Table, rows: Sequence[tuple[object, ...]]) -> None:
    if not rows:
        return
    insert = sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)
    upsert = insert.on_conflict_do_update(
        index_elements=list(table.primary_key), set_={"hits": table.c.hits + insert.excluded.hits}
    )
    connection.execute(upsert, [dict(zip(table.c.keys(), row, strict=True)) for row in rows])
