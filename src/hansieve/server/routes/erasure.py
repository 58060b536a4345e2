"""The route with which admins erase a user from the hit log."""

from fastapi import APIRouter
from pydantic import BaseModel, Field, field_validator

from ...errors import Fault
from ..http.access import AdminKey, WorkerDep
from ..http.models import Body, Identifier
from ..storage.log import hit_removal

router = APIRouter(tags=["review"])


class Erasure(Body):
    user_id: Identifier  # not in the address, which proxies log

    @field_validator("user_id")
    @classmethod
    def _name_somebody(cls, user_id: str) -> str:
        if not user_id:
            raise ValueError(Fault("is empty, and so names no user", cause="input-missing"))
        return user_id


class Erased(BaseModel):
    erased: int = Field(description="How many records were deleted.")


@router.post("/v1/hits/erase", summary="Erase one user's records")
def erase_user(worker: WorkerDep, key: AdminKey, body: Erasure) -> Erased:
    """Deletes your tenant's records with this `user_id`, and takes the user out of the feed. It cannot be undone."""
    worker.hit_log.flush()  # so that the records which wait here are counted
    return Erased(erased=hit_removal.erase_user(worker.database, key.tenant, body.user_id))
