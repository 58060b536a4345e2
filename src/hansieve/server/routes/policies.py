"""The routes that list, save and delete policies. A policy says which lists and options a check uses."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query
from pydantic import BaseModel, Discriminator, Field, Tag

from ...limits import MAX_GAP, MAX_LABEL_LENGTH, MAX_PAGE, MAX_POLICY_ITEMS
from ...rules import DEFAULT_GAP, DEFAULT_PROFILE, Profile
from ...sieve import Sieve
from ..errors import ApiError
from ..http.access import AdminKey, ReviewKey, WorkerDep
from ..http.editing import ActionName, Edited, Version
from ..http.models import Body, Limit, Name, Page, Stored
from ..storage import policies, policy_lists
from ..storage.policy import Policy
from ..storage.policy_warnings import warnings_about_policy
from ..storage.schema import SHARED

router = APIRouter(tags=["policies"])

_FEW = Field(max_length=MAX_POLICY_ITEMS)
# With a discriminator, a mistake is reported only for the form that was sent.
_Detect = Annotated[
    Annotated[list[Stored], _FEW, Tag("list")]
    | Annotated[dict[Stored, Literal[ActionName, True] | None], _FEW, Tag("mapping")],
    Discriminator(lambda given: "mapping" if isinstance(given, dict) else "list"),
]


class PolicyFields(Body):
    lists: Annotated[list[Name], _FEW] = Field(description="The lists whose rules and allowed phrases apply.")
    profile: Profile = Field(DEFAULT_PROFILE, description="For the rules that have none.")
    detect: _Detect = Field(
        [], description="The detectors of contact details. A mapping also puts their actions in `actions`."
    )
    actions: Annotated[dict[Stored, ActionName], _FEW] = Field(
        {}, description="By category, in place of the rules' own; or by detector."
    )
    max_gap: int = Field(
        DEFAULT_GAP,
        ge=0,
        le=MAX_GAP,
        description="How much noise may stand between two characters of a word.",
    )
    min_confidence: float = Field(
        0.0, ge=0, le=1, allow_inf_nan=False, description="Hits whose `confidence` is lower are dropped."
    )
    skip_disguises: Annotated[list[Stored], _FEW] = Field(
        [], description="Hits that use any of these kinds of disguise are dropped."
    )
    classifier: Name | None = Field(
        None, description="Yours of this name, or else the shared one. What it flags goes to review."
    )
    char: Stored = Field("*", description="One character, which stands for each masked one.")
    replacement: Annotated[Stored, Field(max_length=MAX_LABEL_LENGTH)] | None = Field(
        None, description="Takes the place of each masked span, instead of `char` and the rules' own."
    )
    trial: bool = Field(False, description="Every text passes, and what would have happened is logged.")
    expected_version: Version | None = None
    # Taken so that a policy can be read, changed and sent back.
    name: Name | None = Field(None, description="If given, it must be the name in the path.")
    shared: bool = Field(False, description="Ignored: a policy belongs to the tenant that writes it.")
    version: Stored | None = Field(None, description="Ignored; see `expected_version`.")
    warnings: list[Stored] = Field([], description="Ignored.")
    warning_parameters: list[dict[Stored, Stored]] = Field([], description="Ignored.")

    def to_policy(self, tenant: str, name: str) -> Policy:
        """The library judges the options, so that no policy is stored which a worker could not use."""
        Sieve(
            detect=self.detect,
            max_gap=self.max_gap,
            min_confidence=self.min_confidence,
            skip_disguises=self.skip_disguises,
        ).mask("", char=self.char, replacement=self.replacement)
        actions = dict(self.actions)
        if isinstance(self.detect, dict):
            actions |= {each: action for each, action in self.detect.items() if isinstance(action, str)}
        if len(actions) > MAX_POLICY_ITEMS:
            message = f"actions: with those in detect there are more than {MAX_POLICY_ITEMS}"
            raise ApiError(
                422, "invalid_request", message, cause="policy-many-actions", most=MAX_POLICY_ITEMS
            )
        definition = self.model_dump() | {"detect": list(self.detect), "actions": actions}
        return Policy.from_definition(tenant, name, definition)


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
    version: str = Field(description="It changes with the policy. Give it as `expected_version`.")


class Policies(BaseModel):
    items: list[StoredPolicy]


class SavedPolicy(StoredPolicy, Edited):
    warnings: list[str] = Field(description="What does nothing, or not what it seems to.")
    warning_parameters: list[dict[str, str]] = Field(
        description="For each warning, its `cause` and the values that it quotes."
    )


class PolicyReach(BaseModel):
    hides: StoredPolicy | None = Field(description="The shared policy that would apply in its place.")
    tenants: int = Field(
        description="How many other tenants have an active key, and no policy that hides it."
    )


class Category(BaseModel):
    name: str


@router.get("/v1/policies", summary="List the policies")
def get_policies(worker: WorkerDep, key: ReviewKey) -> Policies:
    """Your policies, and the shared ones that they do not hide."""
    found = policies.list_policies(worker.database, key.tenant)
    return Policies(items=[StoredPolicy(**_shown(policy)) for policy in found])


@router.put("/v1/policies/{name}", summary="Create or replace a policy")
def put_policy(worker: WorkerDep, key: AdminKey, name: Name, body: PolicyFields) -> SavedPolicy:
    """Creates or replaces your policy of this name. Fields that are left out go back to their defaults."""
    if body.name not in (None, name):
        message = f"the body names {body.name!r}, but the path names {name!r}"
        raise ApiError(422, "invalid_request", message, cause="policy-two-names")
    policy = body.to_policy(key.tenant, name)
    warnings = warnings_about_policy(worker.database, policy)
    edit = policies.put_policy(worker.database, key, policy, body.expected_version)
    worker.sync()
    return SavedPolicy(
        **_shown(policy),
        edit=edit,
        warnings=[each.message for each in warnings],
        warning_parameters=[each.parameters for each in warnings],
    )


@router.delete("/v1/policies/{name}", summary="Delete a policy")
def delete_policy(
    worker: WorkerDep, key: AdminKey, name: Name, expected_version: Annotated[Version | None, Query()] = None
) -> Edited:
    edit = policies.delete_policy(worker.database, key, name, expected_version)
    worker.sync()
    return Edited(edit=edit)


@router.get("/v1/policies/{name}/reach", summary="Ask what deleting a policy would touch")
def get_policy_reach(worker: WorkerDep, key: AdminKey, name: Name) -> PolicyReach:
    """For a policy of your own."""
    hidden, tenants = policies.reach_of(worker.database, key.tenant, name)
    return PolicyReach(hides=StoredPolicy(**_shown(hidden)) if hidden else None, tenants=tenants)


@router.get("/v1/categories", summary="List the categories that a policy could give actions")
def get_categories(
    worker: WorkerDep,
    key: ReviewKey,
    lists: Annotated[
        list[Name], Query(max_length=MAX_POLICY_ITEMS, description="Give it once for each list.")
    ],
    limit: Limit = MAX_PAGE,
) -> Page[Category]:
    """Those of the rules that would apply in a policy of yours with these lists."""
    policy = Policy(key.tenant, "", tuple(lists))
    with worker.database.read() as connection:
        found = sorted(policy_lists.categories(connection, policy))
    return Page(items=[Category(name=name) for name in found[:limit]], total=len(found))


def _shown(policy: Policy) -> dict[str, Any]:
    return {
        "name": policy.name,
        "shared": policy.tenant == SHARED,
        "version": policy.version,
    } | policy.settings()
