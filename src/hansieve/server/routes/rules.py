"""The routes that search, add, change and delete a list's rules."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter
from pydantic import BeforeValidator, Field

from ...limits import MAX_EDITED_ITEMS, MAX_WITHIN, MAX_WORDS_IN_FIELD
from ...rules import DEFAULT_SETTINGS, Profile, Rule
from ..errors import ApiError
from ..http.access import AdminKey, WorkerDep
from ..http.editing import ActionName, Edited, Entry, Owner, PathId, Removed, Search, Version
from ..http.models import Body, Limit, Name, Offset, Page, Stored
from ..storage import browsing, lists

router = APIRouter(tags=["lists"])

_Entries = Annotated[list[Entry], Field(max_length=MAX_WORDS_IN_FIELD)]


class RuleFields(Body):
    word: Entry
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


class UnwantedRules(Body):
    ids: Annotated[list[Annotated[int, Field(ge=1, lt=2**63)]], Field(max_length=MAX_EDITED_ITEMS)] = Field(
        []
    )
    words: Annotated[list[Entry], Field(max_length=MAX_EDITED_ITEMS)] = Field([])
    expected_versions: Annotated[list[Version], Field(max_length=MAX_EDITED_ITEMS)] | None = Field(
        None, description="If given, the rules that go must have exactly these versions, or the reply is 409."
    )


class SavedRule(Edited):
    version: str


class AddedRules(Edited):
    added: int
    replaced: int


@router.get("/v1/lists/{name}/rules", summary="Search a list's rules")
def get_rules(
    worker: WorkerDep,
    owner: Owner,
    name: Name,
    q: Search = "",
    action: ActionName | Literal[""] = "",
    category: Stored = "",
    offset: Offset = 0,
    limit: Limit = 50,
) -> Page[StoredRule]:
    """Newest first. `q` is sought in words and aliases, and a word that equals it comes first."""
    page = browsing.page_of_rules(
        worker.database, owner, name, q=q, action=action, category=category, offset=offset, limit=limit
    )
    return Page[StoredRule].model_validate(page)


@router.post("/v1/lists/{name}/rules", summary="Add rules")
def add_rules(worker: WorkerDep, key: AdminKey, name: Name, body: NewRules) -> AddedRules:
    """Adds all the rules or none. They replace any earlier rules for the same words."""
    expected = [(fields.word, fields.expected_version) for fields in body.rules if fields.expected_version]
    counts = lists.add_rules(
        worker.database, key, name, [fields.to_rule() for fields in body.rules], expected
    )
    worker.sync()
    return AddedRules(**counts)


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
