"""Keeps counts of logged messages by hour, for each action and each word, so that charts need not read the log."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, Table, delete, func, select
from sqlalchemy.dialects import postgresql, sqlite

from .hit_ids import HOUR, time_of
from .hit_record import Record
from .hit_schema import action_counts, word_counts


def add(connection: Connection, records: Sequence[Record]) -> None:
    actions: Counter[tuple[str, int, str]] = Counter()
    words: Counter[tuple[str, int, str]] = Counter()
    categories = {}
    for record in records:
        hour = time_of(record.id) // HOUR
        actions[record.tenant, hour, record.action] += 1
        for word, category in record.categories.items():
            words[record.tenant, hour, word] += 1
            categories[record.tenant, hour, word] = category
    # Sorted, so that all workers lock rows in the same order and cannot deadlock.
    _increase(connection, action_counts, [(*key, count) for key, count in sorted(actions.items())])
    _increase(
        connection, word_counts, [(*key, categories[key], count) for key, count in sorted(words.items())]
    )


def by_action(connection: Connection, tenant: str, first_hour: int) -> list[tuple[int, str, int]]:
    """Hour, action and count."""
    counts = action_counts.c
    query = select(counts.hour, counts.action, counts.hits)
    rows = connection.execute(query.where(counts.tenant == tenant, counts.hour >= first_hour))
    return [(hour, action, count) for hour, action, count in rows]


def top_words(connection: Connection, tenant: str, first_hour: int, limit: int) -> list[dict[str, Any]]:
    counts = word_counts.c
    total = func.sum(counts.hits)
    rows = connection.execute(
        select(counts.word, func.max(counts.category), total)
        .where(counts.tenant == tenant, counts.hour >= first_hour)
        .group_by(counts.word)
        .order_by(total.desc(), counts.word)
        .limit(limit)
    )
    return [{"word": word, "category": category, "hits": int(count)} for word, category, count in rows]


def expire(connection: Connection, first_hour: int) -> None:
    for table in (action_counts, word_counts):
        connection.execute(delete(table).where(table.c.hour < first_hour))


def _increase(connection: Connection, table: Table, rows: Sequence[tuple[object, ...]]) -> None:
    if not rows:
        return
    insert = sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)
    upsert = insert.on_conflict_do_update(
        index_elements=list(table.primary_key), set_={"hits": table.c.hits + insert.excluded.hits}
    )
    connection.execute(upsert, [dict(zip(table.c.keys(), row, strict=True)) for row in rows])
