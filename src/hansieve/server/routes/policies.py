"""The routes that list, save and delete policies. A policy says which lists and options a check uses."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field

from ...limits import MAX_POLICY_ITEMS
from ...rules import DEFAULT_PROFILE, Profile
from ...sieve import Sieve
from ..errors import ApiError
from ..http.access import AdminKey, ReviewKey, WorkerDep
from ..http.editing import ActionName, Edited
from ..http.models import Body, Name, Stored
from ..storage import policies
from ..storage.policy import Policy
from ..storage.schema import SHARED

router = APIRouter(tags=["policies"])


class PolicyFields(Body):
    lists: Annotated[list[Name], Field(max_length=MAX_POLICY_ITEMS)]
    profile: Profile = DEFAULT_PROFILE
    detect: Annotated[list[Stored], Field(max_length=MAX_POLICY_ITEMS)] = Field([])
    actions: Annotated[dict[Stored, ActionName], Field(max_length=MAX_POLICY_ITEMS)] = Field({})
    max_gap: int = 16
    min_confidence: float = 0.0
    skip_disguises: Annotated[list[Stored], Field(max_length=MAX_POLICY_ITEMS)] = Field([])
    classifier: Name | None = None
    char: Stored = "*"
    replacement: Stored | None = None
    trial: bool = False
    # Taken so that a policy can be read, changed and sent back.
    name: Name | None = Field(None, description="If given, it must be the name in the path.")
    shared: bool = Field(False, description="Ignored: a policy belongs to the tenant that writes it.")


class StoredPolicy(BaseModel):
    name: str
    lists: list[str]
    profile: Profile
    detect: list[str]
    actions: dict[str, ActionName]
    max_gap: int
    min_confidence: float
    skip_disguises: list[str]
    classifier: str | None
    char: str
    replacement: str | None
    trial: bool
    shared: bool


class Policies(BaseModel):
    items: list[StoredPolicy]


class SavedPolicy(StoredPolicy, Edited):
    pass


@router.get("/v1/policies", summary="List the policies")
def get_policies(worker: WorkerDep, key: ReviewKey) -> Policies:
    """Your policies, and the shared ones that they do not hide."""
    found = policies.list_policies(worker.database, key.tenant)
    return Policies(
        items=[StoredPolicy(name=it.name, shared=it.tenant == SHARED, **it.settings()) for it in found]
    )


@router.put("/v1/policies/{name}", summary="Create or replace a policy")
def put_policy(worker: WorkerDep, key: AdminKey, name: Name, body: PolicyFields) -> SavedPolicy:
    """Creates or replaces your policy of this name. `actions` overrides the rules' actions, by category."""
    if body.name not in (None, name):
        raise ApiError(422, "invalid_request", f"the body names {body.name!r}, but the path names {name!r}")
    Sieve(detect=body.detect)  # refuses an unknown detector
    policy = Policy.from_definition(key.tenant, name, body.model_dump())
    edit = policies.put_policy(worker.database, key, policy)
    worker.sync()
    return SavedPolicy(name=name, shared=key.tenant == SHARED, edit=edit, **policy.settings())


@router.delete("/v1/policies/{name}", summary="Delete a policy")
def delete_policy(worker: WorkerDep, key: AdminKey, name: Name) -> Edited:
    edit = policies.delete_policy(worker.database, key, name)
    worker.sync()
    return Edited(edit=edit)
