"""The route with which reviewers decide on a message, and the feed from which callers learn of it."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ..errors import ApiError
from ..http.access import CheckKey, ReviewKey, WorkerDep
from ..http.models import Body, Limit
from ..http.records import Hit, find_record, hit_of, no_such_record
from ..runtime.worker import Worker
from ..storage.keys import Key
from ..storage.log import decisions, hit_ids
from ..storage.log.decisions import FeedItem
from ..storage.log.hit_record import Record, Status

router = APIRouter(tags=["review"])

Cursor = Annotated[
    str,
    Query(pattern="^[0-9]{0,18}$", description="The `cursor` of the last reply. Without it, from the start."),
]


class Decision(Body):
    status: Status = Field(
        description="`pending` takes a decision back, and returns the message to the queue."
    )
    expected_status: Status | None = Field(
        None, description="409 if the record has another. Null expects no status; leave it out to accept any."
    )
    expected_version: str | None = Field(None, description="409 if the record has another `version`.")


class Feed(BaseModel):
    items: list[FeedItem]
    cursor: str = Field(description="Give it as `after` next time, also if there were no items.")


@router.post("/v1/hits/{hit_id}/decision", summary="Approve or reject a message, or take that back")
async def decide_hit(worker: WorkerDep, key: ReviewKey, hit_id: str, body: Decision) -> Hit:
    """Any logged message can be decided, and decided again. Its `history` keeps every decision."""
    await find_record(worker, key, hit_id)
    return await run_in_threadpool(_decide, worker, key, hit_id, body)


def _decide(worker: Worker, key: Key, hit_id: str, decision: Decision) -> Hit:
    if worker.hit_log.queued(key.tenant, hit_id):
        worker.hit_log.flush()
    with worker.database.write() as connection:
        record = decisions.lock_record(connection, key.tenant, hit_id)
        if record is None:
            raise no_such_record(worker, hit_id)
        if "expected_status" in decision.model_fields_set and record.status != decision.expected_status:
            raise _unexpected(record)
        if decision.expected_version not in (None, record.version):
            message = "this record's text has changed; read it again before you decide"
            raise ApiError(409, "conflict", message, cause="decision-text-changed")
        if decision.status == "pending" and (record.action != "review" or record.trial):
            message = "status: only a message that was held for review can be pending; approve or reject it"
            raise ApiError(422, "invalid_request", message, cause="decision-never-pending")
        if not decision.status == record.status == "pending":
            record = decisions.decide(connection, record, decision.status, key.name)
        history = decisions.histories(connection, [hit_id])[hit_id]
    worker.webhooks.wake()
    return hit_of(worker, record, history)


def _unexpected(record: Record) -> ApiError:
    if record.decided is None:
        found = "is pending" if record.status else "has no status"
    else:
        found = f"was {record.status} by {record.reviewer!r} at {hit_ids.as_time(record.decided):%Y-%m-%d %H:%M:%S} UTC"
    message = f"this record {found}; read it again before you decide"
    return ApiError(
        409, "conflict", message, cause="decision-outdated", status=record.status, reviewer=record.reviewer
    )


@router.get("/v1/decisions", summary="Read the decisions in order")
def get_decisions(worker: WorkerDep, key: CheckKey, after: Cursor = "", limit: Limit = 100) -> Feed:
    """Your tenant's decisions, oldest first. A caller that always passes on the last `cursor` misses none."""
    with worker.database.read() as connection:
        items = decisions.feed(connection, key.tenant, int(after or 0), limit)
    return Feed(items=items, cursor=items[-1].cursor if items else after or "0")
