"""The routes with which admins list, create and revoke API keys, and find the tenants that have them."""

from datetime import datetime
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field

from ...limits import MAX_LABEL_LENGTH
from ..http.access import AdminKey, WorkerDep
from ..http.editing import Edited, PathId
from ..http.models import Body, Limit, Name, Offset, OptionalLimit, Page, Stored
from ..storage import keys, tenants
from ..storage.keys import Role

router = APIRouter(tags=["keys"])

_Search = Annotated[Stored, Field(max_length=MAX_LABEL_LENGTH)]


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
    total: int


class Tenant(BaseModel):
    name: str


class CreatedKey(StoredKey, Edited):
    key: str = Field(description="The secret. It is shown only this once.")


@router.get("/v1/keys", summary="List the keys")
def get_keys(
    worker: WorkerDep,
    key: AdminKey,
    q: Annotated[_Search, Query(description="Text to look for in the name, tenant and prefix.")] = "",
    tenant: Name | None = None,
    role: Role | None = None,
    active: Annotated[bool | None, Query(description="False for the revoked ones.")] = None,
    offset: Offset = 0,
    limit: OptionalLimit = None,
) -> Keys:
    """Your tenant's keys or, for an admin of `shared`, every tenant's. The oldest comes first."""
    page = keys.page_of_keys(
        worker.database, key, q=q, tenant=tenant, role=role, active=active, offset=offset, limit=limit
    )
    return Keys.model_validate(page)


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


@router.get("/v1/tenants", summary="Find tenants")
def get_tenants(
    worker: WorkerDep,
    key: AdminKey,
    q: Annotated[
        _Search, Query(description="Finds names that hold this or look like it, closest first.")
    ] = "",
    offset: Offset = 0,
    limit: Limit = 50,
) -> Page[Tenant]:
    """Your tenant or, for an admin of `shared`, every tenant that has ever had a key."""
    found = tenants.find_tenants(worker.database, key, q)
    return Page(items=[Tenant(name=name) for name in found[offset : offset + limit]], total=len(found))
