"""The routes that search, add and delete a list's allowed phrases."""

from typing import Annotated, Any

from fastapi import APIRouter
from pydantic import BaseModel, Field

from ...limits import MAX_EDITED_ITEMS
from ..http.access import AdminKey, WorkerDep
from ..http.editing import Edited, Entry, Linted, Owner, Removed, Search, TypedBody
from ..http.models import Body, Limit, Name, Offset, Page
from ..storage import browsing, lists, policy_lists, typed_entries
from ..storage.bulk import run_job

router = APIRouter(tags=["lists"])


class Phrases(Body):
    phrases: Annotated[list[Entry], Field(min_length=1, max_length=MAX_EDITED_ITEMS)]


class StoredPhrase(BaseModel):
    id: int
    phrase: str


class AddedPhrases(Edited):
    added: int
    warnings: list[str] = Field(description="The phrases that switch a listed word off.")


class PhraseWarning(BaseModel):
    message: str
    parameters: dict[str, Any] = Field(description="The `cause`, the `phrase` and the `word`.")


class PreviewedPhrases(Linted):
    phrases: list[str] = Field(description="As they were read, without repeats.")
    listed: list[str] = Field(description="Those of them that the list has already.")
    warnings: list[PhraseWarning] = Field(
        description="The first of those that would switch a listed word off."
    )


@router.get("/v1/lists/{name}/phrases", summary="Search a list's allowed phrases")
def get_phrases(
    worker: WorkerDep, owner: Owner, name: Name, q: Search = "", offset: Offset = 0, limit: Limit = 50
) -> Page[StoredPhrase]:
    """Newest first."""
    page = browsing.page_of_phrases(worker.database, owner, name, q=q, offset=offset, limit=limit)
    return Page[StoredPhrase].model_validate(page)


@router.post("/v1/lists/{name}/phrases", summary="Add allowed phrases")
def add_phrases(worker: WorkerDep, key: AdminKey, name: Name, body: Phrases) -> AddedPhrases:
    warnings = policy_lists.warnings_about(worker.database, key.tenant, name, body.phrases)
    counts = lists.add_phrases(worker.database, key, name, body.phrases)
    worker.sync()
    return AddedPhrases(**counts, warnings=warnings)


@router.post("/v1/lists/{name}/phrases/preview", summary="Read and check typed phrases")
def preview_phrases(worker: WorkerDep, key: AdminKey, name: Name, body: TypedBody) -> PreviewedPhrases:
    """Changes nothing. Add the reply's `phrases` to save them."""
    typed = typed_entries.TypedText(body.text, body.as_written)
    found = run_job(
        worker.database, typed_entries.preview_phrases, key.tenant, name, typed, large=body.is_large()
    )
    return PreviewedPhrases(**found)


@router.post("/v1/lists/{name}/phrases/delete", summary="Delete allowed phrases")
def delete_phrases(worker: WorkerDep, key: AdminKey, name: Name, body: Phrases) -> Removed:
    """Phrases that the list does not have are ignored."""
    counts = lists.delete_phrases(worker.database, key, name, body.phrases)
    worker.sync()
    return Removed(**counts)
