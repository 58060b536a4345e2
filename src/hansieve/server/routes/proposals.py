"""The routes that show the changes to a list that a job proposes, and apply or dismiss them."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from ...curation.tune.report import Reason
from ...limits import MAX_EDITED_ITEMS
from ..http.access import AdminKey, WorkerDep
from ..http.editing import Edited, PathId, Version
from ..http.models import Body, Limit, Name, Offset, Page
from ..storage import proposal_edits, proposals
from ..storage.bulk import MANY_ROWS, run_job
from ..storage.proposal_edits import ProposalState
from ..storage.proposals import Choice
from .rules import RuleFields

router = APIRouter(tags=["learning"])

_AnyReason = Literal[Reason, "suggested"]
_Ids = Annotated[list[Annotated[int, Field(ge=1, lt=2**31)]], Field(max_length=MAX_EDITED_ITEMS)]


class Quote(BaseModel):
    """A hit, with some of its message on each side."""

    before: str
    hit: str
    after: str


class ChangeFact(BaseModel):
    code: str
    parameters: dict[str, str | int | None]


class ProposedChange(BaseModel):
    word: str
    reason: Reason
    evidence: str = Field(description="The facts behind it, in English.")
    facts: list[ChangeFact] = Field([], description="The same, to word in any language.")
    messages: int = Field(description="How many ordinary messages the old rule flagged.")
    examples: list[Quote]


class MessageCounts(BaseModel):
    harmful: int
    ok: int
    traffic: int


class _ProposedRules(BaseModel):
    id: int
    word: str
    state: ProposalState = Field(description="It is `stale` if its words have other rules than the job saw.")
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
    ids: _Ids | None = Field(None, description="By default, all that are not dismissed.")
    reason: _AnyReason | None = Field(None, description="Only those with this reason.")
    close_call: bool | None = Field(None, description="Only the close calls, or only the others.")
    preview: bool = Field(False, description="Changes nothing, and says what would change.")
    expected_version: Version | None = Field(None, description="A preview's `version`. Any other gets 409.")
    list_name: Name | None = Field(
        None,
        alias="list",
        description="Where suggested words go; by default `custom`, or else the last list of the job's policy.",
    )


class AppliedProposals(Edited):
    list_name: str = Field(alias="list")
    applied: int
    reasons: dict[_AnyReason, int] = Field(description="How many of those applied have each reason.")
    skipped: list[int] = Field(description="The chosen proposals that are `stale` or `dismissed`.")
    version: str | None = Field(None, description="In a preview, the `expected_version` to apply it with.")


class Dismissal(Body):
    ids: _Ids
    dismissed: bool = Field(True, description="`false` takes a dismissal back.")


class DismissedWords(BaseModel):
    changed: int


@router.get("/v1/jobs/{id}/proposals", summary="List a job's proposals")
def get_proposals(
    worker: WorkerDep,
    key: AdminKey,
    id: PathId,
    reason: _AnyReason | Literal[""] = "",
    close_call: Annotated[bool | None, Query(description="Only the close calls, or only the others.")] = None,
    dismissed: Annotated[bool | None, Query(description="Only the dismissed, or only the others.")] = None,
    offset: Offset = 0,
    limit: Limit = 50,
) -> Proposals:
    """The best suggestions come first, and of a tuning, the changes that most need reading over."""
    choice = Choice(None, reason, close_call, dismissed)
    return Proposals.model_validate(
        proposal_edits.page_of_proposals(worker.database, key.tenant, id, choice, offset=offset, limit=limit)
    )


@router.post("/v1/jobs/{id}/apply", summary="Apply a job's proposals")
def apply_proposals(worker: WorkerDep, key: AdminKey, id: PathId, body: ChosenProposals) -> AppliedProposals:
    """Changes the list in one edit. A proposal whose words have been edited since the job is skipped."""
    choice = Choice(body.ids, body.reason or "", body.close_call, False if body.ids is None else None)
    with worker.database.read() as connection:
        found = proposals.count(connection, proposals.job_with_proposals(connection, key.tenant, id), choice)
    large = found > MANY_ROWS // 5  # a proposal has several rules, and each is both read and written
    how = (body.list_name, body.preview, body.expected_version)
    outcome = run_job(worker.database, proposal_edits.apply, key, id, choice, *how, large=large)
    worker.sync()
    return AppliedProposals(**outcome)


@router.post("/v1/jobs/{id}/dismiss", summary="Dismiss suggested words")
def dismiss_proposals(worker: WorkerDep, key: AdminKey, id: PathId, body: Dismissal) -> DismissedWords:
    """The words are then `dismissed` in all your jobs, also in later ones. It is no edit."""
    changed = proposals.dismiss(worker.database, key.tenant, id, body.ids, dismissed=body.dismissed)
    return DismissedWords(changed=changed)
