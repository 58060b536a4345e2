"""Keeps counts of logged messages by hour, for each action and each word, so that charts need not read the log."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Table, delete, tuple_

from .hit_ids import HOUR, time_of
from .hit_record import Record
from .hit_schema import action_counts, word_counts
from .upserts import insert_into


def add(connection: Connection, records: Sequence[Record], removed: Sequence[Record] = ()) -> None:
    actions: Counter[tuple[str, int, str]] = Counter()
    words: Counter[tuple[str, int, str]] = Counter()
    categories = {}
    for record, step in [*((each, -1) for each in removed), *((each, 1) for each in records)]:
        hour = time_of(record.id) // HOUR
        actions[record.tenant, hour, record.action] += step
        for word, category in record.categories.items():
            words[record.tenant, hour, word] += step
            categories[record.tenant, hour, word] = category
    # Sorted, so that all workers lock rows in the same order and cannot deadlock.
    _increase(connection, action_counts, [(*key, count) for key, count in sorted(actions.items())])
    _increase(
        connection, word_counts, [(*key, categories[key], count) for key, count in sorted(words.items())]
    )


def expire(connection: Connection, first_hour: int) -> None:
    for table in (action_counts, word_counts):
        connection.execute(delete(table).where(table.c.hour < first_hour))


def _increase(connection: Connection, table: Table, rows: Sequence[tuple[Any, ...]]) -> None:
    if not rows:
        return
    insert = insert_into(connection, table)
    upsert = insert.on_conflict_do_update(
        index_elements=list(table.primary_key), set_={"hits": table.c.hits + insert.excluded.hits}
    )
    connection.execute(upsert, [dict(zip(table.c.keys(), row, strict=True)) for row in rows])
    if lowered := [row[:3] for row in rows if row[-1] <= 0]:
        connection.execute(delete(table).where(tuple_(*table.primary_key).in_(lowered), table.c.hits <= 0))
