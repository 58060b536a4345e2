"""The routes with which reviewers read the hit log."""

from typing import Literal

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool

from ..http.access import CheckKey, ReviewKey, WorkerDep
from ..http.models import Limit, Offset, Page, Stored
from ..http.records import Hit, Outcome, find_record, hits_of, outcome_of
from ..storage import hit_search
from ..storage.hit_record import Status
from ..storage.keys import Role

router = APIRouter(prefix="/v1/hits", tags=["review"])


@router.get("", summary="List logged messages, newest first")
def get_hits(
    worker: WorkerDep,
    key: ReviewKey,
    status: Status | Literal[""] = "",
    action: Literal["", "log", "mask", "review", "block"] = "",
    word: Stored = "",
    policy: Stored = "",
    offset: Offset = 0,
    limit: Limit = 50,
) -> Page[Hit]:
    with worker.database.read() as connection:
        records, total = hit_search.page(
            connection, key.tenant, offset, limit, word=word, status=status, action=action, policy=policy
        )
    return Page(items=hits_of(worker, records), total=total)


@router.get("/{hit_id}", summary="Fetch a record and its decision")
async def get_hit(worker: WorkerDep, key: CheckKey, hit_id: str) -> Hit | Outcome:
    """A key with the role `check` gets only `id`, `action`, `status` and `decided`."""
    record = await find_record(worker, key, hit_id)
    if key.role < Role.REVIEW:
        return outcome_of(record)
    return (await run_in_threadpool(hits_of, worker, [record]))[0]
