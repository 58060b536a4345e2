"""Counts the logged messages of a period, by step, by word and by user. Times are milliseconds since 1970.

The stored counts are by the hours of UTC. Where a step starts within an hour, as a day does in India, that
hour is counted in the log itself.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, and_, case, func, select

from .hit_ids import HOUR, lower_bound
from .hit_schema import action_counts, hit_words, hits, word_counts


def by_step(connection: Connection, tenant: str, starts: Sequence[int]) -> list[Counter[str]]:
    """The count of each action in the steps that start at these times, an hour or more apart."""
    counts = action_counts.c
    query = select(counts.hour, counts.action, counts.hits)
    rows = connection.execute(query.where(counts.tenant == tenant, counts.hour >= starts[0] // HOUR)).all()
    steps = [Counter[str]() for _ in starts]
    for hour, action, count in rows:
        step = bisect_right(starts, hour * HOUR) - 1
        if step + 1 < len(starts) and (split := starts[step + 1]) // HOUR == hour:
            logged = select(func.count()).where(hits.c.tenant == tenant, hits.c.action == action)
            later, whole = (
                connection.execute(logged.where(_in_rest_of_hour(hits.c.id, start))).scalar_one()
                for start in (split, hour * HOUR)
            )
            steps[step + 1][action] += later
            count = whole - later  # the stored count also has erased records, whose day nobody knows
        if step >= 0:
            steps[step][action] += count
    return steps


def top_words(connection: Connection, tenant: str, start: int, limit: int) -> list[dict[str, Any]]:
    counts = word_counts.c
    rest = select(func.count()).where(
        hit_words.c.tenant == tenant,
        hit_words.c.word == counts.word,
        _in_rest_of_hour(hit_words.c.hit_id, start),
    )
    first_whole_hour = -(-start // HOUR)
    summed = func.sum(case((counts.hour < first_whole_hour, rest.scalar_subquery()), else_=counts.hits))
    total = summed.label("total")
    rows = connection.execute(
        select(counts.word, func.max(counts.category), total)
        .where(counts.tenant == tenant, counts.hour >= start // HOUR)
        .group_by(counts.word)
        .order_by(total.desc(), counts.word)
        .limit(limit)
    )
    return [
        {"word": word, "category": category, "hits": int(count)} for word, category, count in rows if count
    ]


def top_users(connection: Connection, tenant: str, start: int, limit: int) -> list[dict[str, Any]]:
    """Counted in the log's index of users, so that nothing names a user once their records are gone."""
    rows = connection.execute(
        select(hits.c.user_id, func.count())
        .where(hits.c.tenant == tenant, hits.c.user_id.is_not(None), hits.c.id >= lower_bound(start))
        .group_by(hits.c.user_id)
        .order_by(func.count().desc(), hits.c.user_id)
        .limit(limit)
    )
    return [{"user_id": user_id, "hits": count} for user_id, count in rows]


def _in_rest_of_hour(hit_id: ColumnElement[str], start: int) -> ColumnElement[bool]:
    return and_(hit_id >= lower_bound(start), hit_id < lower_bound((start // HOUR + 1) * HOUR))
