"""The route with which reviewers decide on a message."""

from typing import Literal

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool

from ..http.access import ReviewKey, WorkerDep
from ..http.models import Body
from ..http.records import Hit, find_record, hit_of, no_such_record
from ..runtime.worker import Worker
from ..storage import decisions, hits
from ..storage.keys import Key

router = APIRouter(tags=["review"])


class Decision(Body):
    status: Literal["approved", "rejected"]


@router.post("/v1/hits/{hit_id}/decision", summary="Approve or reject a message")
async def decide_hit(worker: WorkerDep, key: ReviewKey, hit_id: str, body: Decision) -> Hit:
    """Any logged message can be decided, and a later decision replaces an earlier one."""
    await find_record(worker, key, hit_id)
    return await run_in_threadpool(_decide, worker, key, hit_id, body)


def _decide(worker: Worker, key: Key, hit_id: str, decision: Decision) -> Hit:
    if worker.hit_log.queued(key.tenant, hit_id):
        worker.hit_log.flush()
    with worker.database.write() as connection:
        decisions.decide(connection, hit_id, decision.status, key.name)
        record = hits.fetch(connection, key.tenant, hit_id)
    if record is None:
        raise no_such_record(worker, hit_id)
    return hit_of(record)
