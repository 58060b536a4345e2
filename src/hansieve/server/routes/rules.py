"""The routes that search, add, change and delete a list's rules."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query
from pydantic import BeforeValidator, Field

from ...limits import MAX_EDITED_ITEMS, MAX_WITHIN, MAX_WORDS_IN_FIELD
from ...rules import DEFAULT_SETTINGS, Profile, Rule
from ..errors import ApiError
from ..http.access import AdminKey, ReviewKey, WorkerDep
from ..http.editing import (
    ActionName,
    Edited,
    Entry,
    Linted,
    Owner,
    PathId,
    Removed,
    Search,
    TypedBody,
    Version,
    Versions,
)
from ..http.models import Body, Limit, Name, Offset, Page, Stored
from ..storage import browsing, lists, typed_entries
from ..storage.bulk import run_job

router = APIRouter(tags=["lists"])

_Entries = Annotated[list[Entry], Field(max_length=MAX_WORDS_IN_FIELD)]
_Id = Annotated[int, Field(ge=1, lt=2**63)]
_Ids = Annotated[list[_Id], Field(max_length=MAX_EDITED_ITEMS)]


class _RuleWord(Body):
    word: Entry


class RuleSettings(Body):
    action: ActionName = "mask"
    category: Stored | None = None
    replacement: Stored | None = None
    profile: Profile | None = None
    whole_word: bool = DEFAULT_SETTINGS.whole_word
    aliases: _Entries = Field([])
    requires: _Entries = Field([])
    unless: _Entries = Field([])
    within: Annotated[int, Field(ge=0, le=MAX_WITHIN)] = DEFAULT_SETTINGS.within
    inside_words: bool = DEFAULT_SETTINGS.inside_words
    mild: bool = DEFAULT_SETTINGS.mild
    cues: _Entries = Field([])


class RuleFields(RuleSettings, _RuleWord):  # in this order, `word` comes first
    def to_rule(self) -> Rule:
        return Rule(**self.model_dump(include=set(RuleFields.model_fields)))


class StoredRule(RuleFields):
    id: int
    version: str = Field(description="It changes with the rule. Give it as `expected_version`.")


class WrittenRule(RuleFields):
    expected_version: Version | None = None
    version: Stored | None = Field(None, description="Ignored, so that a rule can be read and sent back.")


class ChangedRule(WrittenRule):
    # Taken so that a rule can be read, changed and sent back.
    id: int | None = Field(None, description="If given, it must be the id in the path.")


def _spelled_out(rule: Any) -> Any:
    """A rule may be given as its word alone."""
    return {"word": rule} if isinstance(rule, str) else rule


class NewRules(Body):
    # Not a union, which would report each mistake once for each of its members.
    rules: Annotated[
        list[
            Annotated[WrittenRule, BeforeValidator(_spelled_out, json_schema_input_type=Entry | WrittenRule)]
        ],
        Field(min_length=1, max_length=MAX_EDITED_ITEMS),
    ]
    expected_versions: Versions | None = Field(
        None,
        description="If given, the rules that are replaced must have exactly these versions, or the reply is 409.",
    )


class TypedRules(TypedBody):
    settings: RuleSettings = Field(
        RuleSettings.model_validate({}), description="For every word. Their words are cut at separators too."
    )
    id: _Id | None = Field(
        None, description="The rule that is being edited. What it holds already stays as written."
    )


class RuleChanges(Body):
    ids: _Ids
    action: ActionName | None = None
    category: Stored | None = Field(None, description="Null removes it. Left out, it stays.")
    expected_versions: Versions | None = Field(
        None, description="If given, the rules must have exactly these versions, or the reply is 409."
    )


class UnwantedRules(Body):
    ids: _Ids = Field([])
    words: Annotated[list[Entry], Field(max_length=MAX_EDITED_ITEMS)] = Field([])
    expected_versions: Versions | None = Field(
        None, description="If given, the rules that go must have exactly these versions, or the reply is 409."
    )


class SavedRule(Edited):
    version: str


class AddedRules(Edited):
    added: int
    replaced: int


class ChangedRules(Edited):
    changed: int


class RulePage(Page[StoredRule]):
    categories: list[str] | None = Field(None, description="If asked for, the list's commonest categories.")
    overridden: dict[str, ActionName] = Field(
        {},
        description="In a shared list: this page's words that your layer has too, with their harshest action.",
    )


class PreviewedRules(Linted):
    rules: list[RuleFields] = Field(description="As they were read, without repeats.")
    listed: list[StoredRule] = Field(
        description="Your list's rules for these words, and the one with the `id`."
    )
    shared: list[RuleFields] = Field(description="The shared list's rules for them, which yours would hide.")
    alike: list[RuleFields] = Field(description="The rules that have one in another form, or as an alias.")


@router.get("/v1/lists/{name}/rules", summary="Search a list's rules")
def get_rules(
    worker: WorkerDep,
    key: ReviewKey,
    owner: Owner,
    name: Name,
    q: Search = "",
    action: ActionName | Literal[""] = "",
    category: Stored = "",
    offset: Offset = 0,
    limit: Limit = 50,
    categories: Annotated[bool, Query(description="Also name the categories in the whole list.")] = False,
) -> RulePage:
    """Newest first. `q` is sought in words and aliases, and a word that equals it comes first."""
    page = browsing.page_of_rules(
        worker.database, owner, name, q=q, action=action, category=category, offset=offset, limit=limit
    )
    if owner != key.tenant:
        words = [rule["word"] for rule in page["items"]]
        page["overridden"] = browsing.overridden(worker.database, key.tenant, name, words)
    return RulePage(
        **page, categories=browsing.categories_in(worker.database, owner, name) if categories else None
    )


@router.post("/v1/lists/{name}/rules", summary="Add rules")
def add_rules(worker: WorkerDep, key: AdminKey, name: Name, body: NewRules) -> AddedRules:
    """Adds all the rules or none. They replace any earlier rules for the same words."""
    expected = [(fields.word, fields.expected_version) for fields in body.rules if fields.expected_version]
    rules = [fields.to_rule() for fields in body.rules]
    counts = lists.add_rules(worker.database, key, name, rules, expected, body.expected_versions)
    worker.sync()
    return AddedRules(**counts)


@router.post("/v1/lists/{name}/rules/preview", summary="Read and lint typed rules")
def preview_rules(worker: WorkerDep, key: AdminKey, name: Name, body: TypedRules) -> PreviewedRules:
    """Changes nothing. Add the reply's `rules` to save them."""
    given = typed_entries.TypedText(body.text, body.as_written), body.settings.model_dump(), body.id
    found = run_job(
        worker.database, typed_entries.preview_rules, key.tenant, name, *given, large=body.is_large()
    )
    return PreviewedRules(**found)


@router.post("/v1/lists/{name}/rules/change", summary="Set the action or category of rules")
def change_rules(worker: WorkerDep, key: AdminKey, name: Name, body: RuleChanges) -> ChangedRules:
    """In one edit. Their other fields stay, and ids that the list does not have are ignored."""
    fields = body.model_dump(
        include={"category", "action"} if body.action else {"category"}, exclude_unset=True
    )
    counts = lists.change_rules(worker.database, key, name, set(body.ids), fields, body.expected_versions)
    worker.sync()
    return ChangedRules(**counts)


@router.put("/v1/lists/{name}/rules/{id}", summary="Change a rule")
def change_rule(worker: WorkerDep, key: AdminKey, name: Name, id: PathId, body: ChangedRule) -> SavedRule:
    """Fields that are left out go back to their defaults."""
    if body.id not in (None, id):
        raise ApiError(422, "invalid_request", f"the body has another id than the path, which has {id}")
    saved = lists.change_rule(worker.database, key, name, id, body.to_rule(), body.expected_version)
    worker.sync()
    return SavedRule(**saved)


@router.post("/v1/lists/{name}/rules/delete", summary="Delete rules")
def delete_rules(worker: WorkerDep, key: AdminKey, name: Name, body: UnwantedRules) -> Removed:
    """Ids and words that the list does not have are ignored."""
    counts = lists.delete_rules(
        worker.database, key, name, set(body.ids), set(body.words), body.expected_versions
    )
    worker.sync()
    return Removed(**counts)
