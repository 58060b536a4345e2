"""The routes that show the changes to a list that a job proposes, and apply them."""

from typing import Annotated, Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

from ...curation.tune.report import Reason
from ...limits import MAX_EDITED_ITEMS
from ..http.access import AdminKey, WorkerDep
from ..http.editing import Edited, PathId
from ..http.models import Body, Limit, Name, Offset, Page
from ..storage import proposals
from ..storage.bulk import MANY_ROWS, run_job
from .rules import RuleFields

router = APIRouter(tags=["learning"])


class Quote(BaseModel):
    """A hit, with some of its message on each side."""

    before: str
    hit: str
    after: str


class ProposedChange(BaseModel):
    word: str
    reason: Reason
    evidence: str = Field(description="The facts behind it, in English.")
    messages: int = Field(description="How many ordinary messages the old rule flagged.")
    examples: list[Quote]


class MessageCounts(BaseModel):
    harmful: int
    ok: int
    traffic: int


class _ProposedRules(BaseModel):
    id: int
    word: str
    old: list[RuleFields] = Field(description="The rules that would go.")
    new: list[RuleFields] = Field(description="Those that would take their place.")


class TuneProposal(_ProposedRules):
    reason: Reason = Field(description="That of the first of `changes`.")
    close_call: bool = Field(description="It demotes a word that looks harmful, and was nearly kept.")
    changes: list[ProposedChange]


class SuggestProposal(_ProposedRules):
    reason: Literal["suggested"]
    flags: MessageCounts
    newly_flags: MessageCounts = Field(description="Those that neither the policy nor an earlier word flags.")
    distinct: int = Field(description="The harmful ones of those, with near copies counted once.")
    examples: list[Quote] = Field(description="From harmful examples.")
    innocent: list[Quote] = Field(description="From `ok` examples and traffic.")


class Proposals(Page[TuneProposal | SuggestProposal]):
    pass


class ChosenProposals(Body):
    ids: Annotated[list[Annotated[int, Field(ge=1, lt=2**31)]], Field(max_length=MAX_EDITED_ITEMS)] | None = (
        Field(None, description="By default, all.")
    )
    list_name: Name | None = Field(
        None,
        alias="list",
        description="Where suggested words go; by default `custom`, or else the last list of the job's policy.",
    )


class AppliedProposals(Edited):
    list_name: str = Field(alias="list")
    applied: int
    skipped: list[int] = Field(description="The proposals whose words have other rules than the job saw.")


@router.get("/v1/jobs/{id}/proposals", summary="List a job's proposals")
def get_proposals(
    worker: WorkerDep,
    key: AdminKey,
    id: PathId,
    reason: Reason | Literal["suggested", ""] = "",
    offset: Offset = 0,
    limit: Limit = 50,
) -> Proposals:
    """The best suggestions come first, and of a tuning, the changes that most need reading over."""
    return Proposals.model_validate(
        proposals.page_of_proposals(
            worker.database, key.tenant, id, reason=reason, offset=offset, limit=limit
        )
    )


@router.post("/v1/jobs/{id}/apply", summary="Apply a job's proposals")
def apply_proposals(worker: WorkerDep, key: AdminKey, id: PathId, body: ChosenProposals) -> AppliedProposals:
    """Changes the list in one edit. A proposal whose words have been edited since the job is skipped."""
    with worker.database.read() as connection:
        found = proposals.job_with_proposals(connection, key.tenant, id)["result"]["proposals"]
    # A proposal has several rules, and each is both read and written.
    large = (found if body.ids is None else len(body.ids)) > MANY_ROWS // 5
    outcome = run_job(worker.database, proposals.apply, key, id, body.ids, body.list_name, large=large)
    worker.sync()
    return AppliedProposals(**outcome)
