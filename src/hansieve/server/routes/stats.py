"""The route that counts logged messages by time and by rule, for the console's charts."""

from collections import Counter, defaultdict
from datetime import UTC, datetime
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel

from ...limits import MAX_STATS_HOURS
from ..http.access import ReviewKey, WorkerDep
from ..storage import hit_counts, hit_ids, hit_search

router = APIRouter(tags=["review"])

_MOST_HOURLY_STEPS = 7 * 24
_TOP_RULES = 50


class Step(BaseModel):
    """The messages that got each action in the step that starts at `time`."""

    time: datetime
    log: int = 0
    mask: int = 0
    review: int = 0
    block: int = 0


class RuleHits(BaseModel):
    word: str
    category: str | None
    hits: int


class Stats(BaseModel):
    step_seconds: int
    series: list[Step]
    rules: list[RuleHits]
    pending: int


@router.get("/v1/stats", summary="Count logged messages")
def get_stats(
    worker: WorkerDep, key: ReviewKey, hours: Annotated[int, Query(ge=1, le=MAX_STATS_HOURS)] = 24
) -> Stats:
    """Logged messages over time, and the rules that hit the most of them. Steps are hours or, past a week, days."""
    step = 1 if hours <= _MOST_HOURLY_STEPS else 24
    first_hour = hit_ids.now() // hit_ids.HOUR - hours + 1
    with worker.database.read() as connection:
        counts = hit_counts.by_action(connection, key.tenant, first_hour)
        rules = hit_counts.top_words(connection, key.tenant, first_hour, _TOP_RULES)
        pending = hit_search.count_pending(connection, key.tenant)
    steps: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for hour, action, count in counts:
        steps[hour - (hour - first_hour) % step][action] += count
    return Stats(
        step_seconds=step * 3600,
        series=[
            Step(time=datetime.fromtimestamp(hour * 3600, UTC), **steps[hour])
            for hour in range(first_hour, first_hour + hours, step)
        ],
        rules=[RuleHits(**rule) for rule in rules],
        pending=pending,
    )
