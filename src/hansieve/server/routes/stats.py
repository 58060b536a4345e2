"""The route that counts logged messages by time, by rule and by user, for the console's charts."""

from datetime import datetime, time, timedelta
from math import ceil
from typing import Annotated

from fastapi import APIRouter, Query, Request
from pydantic import BaseModel, Field
from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool

from ...limits import MAX_STATS_HOURS
from ..http.access import ReviewKey, WorkerDep
from ..http.times import read_zone
from ..storage.log import hit_ids, hit_search, hit_stats

router = APIRouter(tags=["review"])

_MOST_HOURLY_STEPS = 7 * 24
_MOST_RANKED = 50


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


class UserHits(BaseModel):
    user_id: str
    hits: int


class Stats(BaseModel):
    step_seconds: int = Field(description="86400 stands for a calendar day, also one on which clocks change.")
    series: list[Step]
    rules: list[RuleHits]
    users: list[UserHits]
    pending: int


@router.get("/v1/stats", summary="Count logged messages")
async def get_stats(
    request: Request,
    worker: WorkerDep,
    key: ReviewKey,
    hours: Annotated[int, Query(ge=1, le=MAX_STATS_HOURS, description="Past a week, steps are days.")] = 24,
    days: Annotated[
        int | None, Query(ge=1, le=MAX_STATS_HOURS // 24, description="Calendar days, in place of `hours`.")
    ] = None,
    tz: Annotated[
        str, Query(description="A name such as Asia/Shanghai, or an offset such as +08:00.")
    ] = "UTC",
    top: Annotated[
        int, Query(ge=1, le=_MOST_RANKED, description="How many rules, and users.")
    ] = _MOST_RANKED,
) -> Stats:
    """Logged messages over time, up to this hour or today, and the rules and users with the most of them."""
    zone = await run_in_threadpool(read_zone, "tz", tz)  # it may read files
    now = datetime.fromtimestamp(hit_ids.now() // 1000, zone)
    if not days and hours > _MOST_HOURLY_STEPS:
        days = ceil(hours / 24)
    starts = _day_starts(now, days) if days else _hour_starts(now, hours)

    def count(connection: Connection) -> Stats:
        steps = hit_stats.by_step(connection, key.tenant, starts)
        rules = hit_stats.top_words(connection, key.tenant, starts[0], top)
        users = hit_stats.top_users(connection, key.tenant, starts[0], top)
        return Stats(
            step_seconds=86_400 if days else 3600,
            series=[
                Step(time=datetime.fromtimestamp(start // 1000, zone), **counts)
                for start, counts in zip(starts, steps, strict=True)
            ],
            rules=[RuleHits(**rule) for rule in rules],
            users=[UserHits(**user) for user in users],
            pending=hit_search.count_pending(connection, key.tenant),
        )

    return await worker.log_reader.read(key.tenant, count, request.is_disconnected)


def _hour_starts(now: datetime, count: int) -> list[int]:
    """In milliseconds since 1970, the earliest first."""
    latest = hit_ids.from_time(now.replace(minute=0, second=0))
    return [latest - back * hit_ids.HOUR for back in reversed(range(count))]


def _day_starts(now: datetime, count: int) -> list[int]:
    dates = (now.date() - timedelta(days=back) for back in reversed(range(count)))
    return [hit_ids.from_time(datetime.combine(day, time.min, now.tzinfo)) for day in dates]
