"""The routes that list, create and delete word lists. `rules`, `phrases` and `transfer` deal with a list's contents."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from ...limits import MAX_LABEL_LENGTH
from ..http.access import AdminKey, ReviewKey, WorkerDep
from ..http.editing import Edited
from ..http.models import Body, Name, Stored
from ..storage import browsing, lists
from ..storage.bulk import MANY_ROWS, run_job
from ..storage.schema import SHARED

router = APIRouter(tags=["lists"])

_Size = Annotated[
    int | None,
    Query(ge=0, description="Its rules and phrases together, as you read them. Any other size gets 409."),
]


class NewList(Body):
    name: Name
    description: Annotated[Stored, Field(max_length=MAX_LABEL_LENGTH)] = ""


class ListSummary(BaseModel):
    name: str
    description: str
    shared: bool
    private: bool = Field(description="It is yours, and no layer over a shared list.")
    editable: bool
    rules: int
    phrases: int


class UsedList(ListSummary):
    policies: list[str] = Field(description="Those of the policies in force for you that use it.")
    tenant_policies: int = Field(description="For `shared`, how many of the tenants' own do. Otherwise 0.")


class Lists(BaseModel):
    items: list[UsedList]


class CreatedList(ListSummary, Edited):
    pass


@router.get("/v1/lists", summary="List the lists")
def get_lists(worker: WorkerDep, key: ReviewKey) -> Lists:
    """Your lists and the shared ones. A name comes twice where both you and `shared` have it."""
    return Lists.model_validate({"items": browsing.list_lists(worker.database, key.tenant)})


@router.post("/v1/lists", summary="Create a list")
def create_list(worker: WorkerDep, key: AdminKey, body: NewList) -> CreatedList:
    created = lists.create_list(worker.database, key, body.name, body.description)
    worker.sync()
    return CreatedList(
        **body.model_dump(), shared=key.tenant == SHARED, editable=True, rules=0, phrases=0, **created
    )


@router.delete("/v1/lists/{name}", summary="Delete a list")
def delete_list(worker: WorkerDep, key: AdminKey, name: Name, expected_size: _Size = None) -> Edited:
    """Deletes the list with all that it holds, unless a policy names it. A layer over a shared list can always go."""
    large = browsing.list_size(worker.database, key.tenant, name) > MANY_ROWS
    edit = run_job(worker.database, lists.delete_list, key, name, expected_size, large=large)
    worker.sync()
    return Edited(edit=edit)
