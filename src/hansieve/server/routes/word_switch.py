"""The route that switches a word off or on, whatever its lists and number of rules."""

from collections.abc import Collection

from fastapi import APIRouter
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ...rules import Action
from ..http.access import AdminKey, WorkerDep
from ..http.editing import Edited, Entry, Version
from ..http.models import Body
from ..runtime.worker import Worker
from ..storage import word_switch
from ..storage.browsing import all_fields
from ..storage.keys import Key
from .rules import RuleFields

router = APIRouter(tags=["lists"])


class WordSwitch(Body):
    word: Entry
    on: bool
    preview: bool = Field(False, description="Change nothing, and say what would change.")
    expected_version: Version | None = Field(None, description="A preview's `version`. Any other gets 409.")


class SwitchedRules(BaseModel):
    """The rules that apply to one word in one list."""

    word: str
    before: list[RuleFields]
    after: list[RuleFields]
    list: str


class SwitchedWord(Edited):
    version: str
    changes: list[SwitchedRules]
    policies: list[str] = Field(description="Those whose `actions` turn on a `pass` rule in a `before`.")
    still_hit_by: list[str] = Field(
        description="When switching off: other listed words that hit in this one."
    )


@router.post("/v1/words/switch", summary="Switch a word off or on")
async def switch_word(worker: WorkerDep, key: AdminKey, body: WordSwitch) -> SwitchedWord:
    """In all your lists and the shared ones, or in none. Undoing the `edit` undoes it in all."""
    # Before the edit, so that nothing can fail after it.
    hitting = set() if body.on else await _words_hitting(worker, key, body.word)
    return await run_in_threadpool(_switch, worker, key, body, hitting)


async def _words_hitting(worker: Worker, key: Key, text: str) -> set[str]:
    """Under any of the tenant's policies."""
    sieves = [(await worker.checker(key, name)).sieve for name in worker.policy_names(key)]
    hits = await worker.off_loop(key, lambda: [hit for each in sieves for hit in each.find(text, mode="all")])
    return {hit.word for hit in hits if hit.action is not Action.PASS}


def _switch(worker: Worker, key: Key, body: WordSwitch, hitting: Collection[str]) -> SwitchedWord:
    plan, edit = word_switch.switch(
        worker.database, key, body.word, on=body.on, preview=body.preview, expected=body.expected_version
    )
    if edit:
        worker.sync()
    changes = [
        SwitchedRules(
            list=old.name,
            word=old.word,
            before=[RuleFields(**all_fields(rule)) for rule in old.rules],
            after=[RuleFields(**all_fields(rule)) for rule in new.rules],
        )
        for old, new in plan.changes
    ]
    others = sorted(set(hitting) - {each.word for each in changes})
    return SwitchedWord(
        edit=edit, version=plan.version, changes=changes, policies=plan.policies, still_hit_by=others
    )
