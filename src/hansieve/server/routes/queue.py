"""The route from which each reviewer gets a share of the pending messages."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ...limits import MAX_PAGE
from ..http.access import ReviewKey, WorkerDep
from ..http.models import Body, Name, Stored
from ..http.records import Hit, hits_of
from ..runtime.worker import Worker
from ..storage.log import leases
from ..storage.log.leases import LEASE_SECONDS, MOST_COUNTED, Claim

router = APIRouter(tags=["review"])

HitId = Annotated[Stored, Field(max_length=64)]


class QueueClaim(Body):
    holder: Name = Field(description="Any name for one window or process. Other keys' names are apart.")
    policy: Stored = Field("", description="Take and count only this policy's records.")
    keep: list[HitId] = Field([], max_length=MAX_PAGE, description="The records to go on holding.")
    current: HitId | None = Field(None, description="The one being read. By default, the first.")
    known: list[str] = Field(
        [], max_length=MAX_PAGE, description="The `version` of each record that you have."
    )
    limit: int = Field(10, ge=0, le=MAX_PAGE, description="Take more until so many are held.")


class QueueShare(BaseModel):
    items: list[Hit] = Field(description=f"Yours for {LEASE_SECONDS} seconds, oldest first.")
    unchanged: list[str] = Field(description="The ids of those that are yours too, and `known`.")
    lost: list[Hit] = Field(description="Those of `keep` that are decided or another holder's, in brief.")
    total: int = Field(description=f"The pending records, counted up to {MOST_COUNTED:,}.")
    others: int = Field(description="How many of those other holders have.")


@router.post("/v1/queue", summary="Take a share of the pending messages")
async def share_queue(worker: WorkerDep, key: ReviewKey, body: QueueClaim) -> QueueShare:
    """Call it every few seconds. What you held and leave out of `keep` is free for others at once."""
    await worker.hit_log.catch_up()
    wanted = body.model_dump(exclude={"holder", "known"})
    claim = Claim(tenant=key.tenant, holder=f"{key.id}/{body.holder}", **wanted)
    return await run_in_threadpool(_share, worker, claim, set(body.known))


def _share(worker: Worker, claim: Claim, known: set[str]) -> QueueShare:
    with worker.database.write() as connection:
        share = leases.take(connection, claim)
    with worker.database.read() as connection:
        records = leases.records_among(connection, claim.tenant, [*share.ids, *claim.keep])
        total = leases.count_waiting(connection, claim.tenant, claim.policy)
    # One may have been decided between the two transactions.
    held = {each.id: each for each in records if each.id in share.ids and each.status == "pending"}
    lost = [each for each in records if each.id not in held and each.id in claim.keep]
    return QueueShare(
        items=hits_of(worker, [each for each in held.values() if each.version not in known]),
        unchanged=[each.id for each in held.values() if each.version in known],
        lost=hits_of(worker, lost, brief=True),
        total=total,
        others=share.others,
    )
