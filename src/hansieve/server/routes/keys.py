"""The routes with which admins list, create and revoke API keys."""

from datetime import datetime
from typing import Annotated, Literal

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from ...limits import MAX_LABEL_LENGTH
from ..http.access import AdminKey, WorkerDep
from ..http.editing import Edited, PathId
from ..http.models import Body, Name, Stored
from ..storage import keys
from ..storage.keys import Role

router = APIRouter(tags=["keys"])


class NewKey(Body):
    name: Annotated[Stored, Field(min_length=1, max_length=MAX_LABEL_LENGTH)]
    role: Literal["check", "review", "admin"]
    tenant: Name | None = Field(
        None, description="Yours by default. Only admins of `shared` may name another."
    )


class StoredKey(BaseModel):
    id: int
    name: str
    tenant: str
    role: Role
    prefix: str
    created: datetime
    revoked: datetime | None


class Keys(BaseModel):
    items: list[StoredKey]


class CreatedKey(StoredKey, Edited):
    key: str = Field(description="The secret. It is shown only this once.")


@router.get("/v1/keys", summary="List the keys")
def get_keys(worker: WorkerDep, key: AdminKey) -> Keys:
    """Your tenant's keys or, for an admin of `shared`, every tenant's."""
    return Keys.model_validate({"items": keys.list_keys(worker.database, key)})


@router.post("/v1/keys", summary="Create a key")
def create_key(worker: WorkerDep, key: AdminKey, body: NewKey, response: Response) -> CreatedKey:
    made = keys.create_key(worker.database, key, body.name, Role(body.role), body.tenant or key.tenant)
    worker.sync()
    response.headers["Cache-Control"] = "no-store"
    return CreatedKey(**made)


@router.delete("/v1/keys/{id}", summary="Revoke a key")
def revoke_key(worker: WorkerDep, key: AdminKey, id: PathId) -> Edited:
    """The last admin key of `shared` cannot be revoked."""
    edit = keys.revoke_key(worker.database, key, id)
    worker.sync()
    return Edited(edit=edit)
