"""The routes with which reviewers allow a false alarm, and see beforehand what that would do."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field
from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool

from ...limits import MAX_ENTRY_LENGTH, MAX_LOGGED_MATCHES
from ..errors import ApiError, problem_of
from ..http.access import ReviewKey, WorkerDep
from ..http.models import Body, Name, Problem, Stored
from ..http.records import find_record
from ..runtime.allow_effects import effect_of
from ..runtime.false_alarms import (
    HitInText,
    chosen_match,
    hit_in_text,
    is_bare,
    phrase_to_allow,
    switches_off,
)
from ..runtime.worker import Worker
from ..storage import lists, policies, policy_lists
from ..storage.keys import Key
from ..storage.log.hit_record import Record
from ..storage.policy import Policy

router = APIRouter(prefix="/v1/hits", tags=["review"])

_CONTEXT = 40  # characters on each side of the hit


class FalseAlarm(Body):
    match: int = Field(0, ge=0, lt=2**31, description="The index in the record's `matches`.")
    phrase: Annotated[Stored, Field(max_length=MAX_ENTRY_LENGTH)] | None = Field(
        None, description="By default, the match's `suggested_phrase`."
    )
    list: Name = Field(
        "custom", description="If it is left out and the policy has no `custom`, the list that has the word."
    )


class Allowed(BaseModel):
    phrase: str
    list: str
    edit: int | None


class HitContext(BaseModel):
    """The hit and what stands around it, in the text that a reader sees."""

    before: str
    hit: str
    after: str


class CountedWord(BaseModel):
    word: str
    category: str | None
    action: str = Field(description="The harshest of its hits.")
    places: int


class AllowPreview(BaseModel):
    context: HitContext | None = Field(description="To take a phrase from; null if no text is stored.")
    lists: list[str] = Field(description="Those that the phrase may go into.")
    refusal: Problem | None = Field(
        default=None, description="Why the phrase cannot be allowed. It then has no effect."
    )
    bare: bool = Field(
        default=False, description="The phrase is only the hit's spelling, which would pass everywhere."
    )
    before: str | None = Field(
        default=None, description="The message's action now; null if no text is stored."
    )
    after: str | None = None
    cleared: list[CountedWord] = Field(
        default=[], description="If no text is stored, the hits in the phrase itself."
    )
    kept: list[CountedWord] = Field(default=[])
    phrase: str | None = None
    list: str


@router.post("/{hit_id}/allow", summary="Turn a false alarm into an allowed phrase")
async def allow_hit(worker: WorkerDep, key: ReviewKey, hit_id: str, body: FalseAlarm) -> Allowed:
    """The phrase must clear the match and switch no word off, and the record's policy must use the list.

    This decides nothing.
    """
    return await run_in_threadpool(_allow, worker, key, await find_record(worker, key, hit_id), body)


@router.post("/{hit_id}/allow/preview", summary="See what an allowed phrase would do")
async def preview_allow(worker: WorkerDep, key: ReviewKey, hit_id: str, body: FalseAlarm) -> AllowPreview:
    """Checks the message with today's lists, with and without the phrase. It changes nothing."""
    record = await find_record(worker, key, hit_id)
    preview = await run_in_threadpool(_preview, worker, key, record, body)
    if (phrase := preview.phrase) is None:
        return preview
    sieve = (await worker.checker(key, record.policy)).sieve
    text, markup = (phrase, None) if record.text is None else (record.text, record.markup)
    effect = await worker.off_loop(key, lambda: effect_of(phrase, sieve, text, markup))
    preview.cleared, preview.kept = (
        [CountedWord(**each._asdict()) for each in words[:MAX_LOGGED_MATCHES]]
        for words in (effect.cleared, effect.kept)
    )
    if record.text is not None:
        preview.before, preview.after = effect.before, effect.after
    return preview


def _allow(worker: Worker, key: Key, record: Record, alarm: FalseAlarm) -> Allowed:
    word = chosen_match(record, alarm.match)["word"]
    with worker.database.read() as connection:
        policy = policies.find_policy(connection, key.tenant, record.policy)
        name = _list_for(connection, key.tenant, policy, alarm, word) if policy else alarm.list
        phrase = _phrase_for(connection, key.tenant, policy, record, alarm, name)
    edit = lists.add_phrases(worker.database, key, name, [phrase])["edit"]
    worker.sync()
    return Allowed(phrase=phrase, list=name, edit=edit)


def _preview(worker: Worker, key: Key, record: Record, alarm: FalseAlarm) -> AllowPreview:
    """All but the phrase's effect. A refusal is part of the reply, as the rest helps to choose another phrase."""
    match = chosen_match(record, alarm.match)
    hit = hit_in_text(record, match)
    with worker.database.read() as connection:
        policy = policies.find_policy(connection, key.tenant, record.policy)
        if policy is None:
            message = f"the record's policy {record.policy!r} has been deleted"
            raise ApiError(409, "conflict", message, cause="allow-policy-gone", policy=record.policy)
        preview = AllowPreview(
            context=_context(hit) if hit else None,
            lists=policy_lists.lists_to_add_to(connection, key.tenant, policy),
            list=_list_for(connection, key.tenant, policy, alarm, match["word"]),
        )
        try:
            preview.phrase = _phrase_for(connection, key.tenant, policy, record, alarm, preview.list)
        except ApiError as error:
            preview.refusal = Problem(**problem_of(error))
        else:
            preview.bare = hit is not None and is_bare(preview.phrase, hit)
    return preview


def _context(hit: HitInText) -> HitContext:
    text, start, end, *_ = hit.narrowed(_CONTEXT)
    return HitContext(before=text[:start], hit=text[start:end], after=text[end:])


def _phrase_for(
    connection: Connection, tenant: str, policy: Policy | None, record: Record, alarm: FalseAlarm, name: str
) -> str:
    """The phrase that was given or is suggested, if it may go into the list `name`."""
    match = chosen_match(record, alarm.match)
    holders = policy_lists.aliases_by_list(connection, tenant, policy, match["word"]) if policy else {}
    aliases = [alias for each in holders.values() for alias in each]
    phrase = phrase_to_allow(record, match, alarm.phrase, aliases)
    if word := policy_lists.words_switched_off(connection, tenant, name, [phrase]).get(phrase):
        raise switches_off(phrase, word)
    return phrase


def _list_for(connection: Connection, tenant: str, policy: Policy, alarm: FalseAlarm, word: str) -> str:
    """The list that was asked for. Otherwise `custom`, one of those that hold the word, or the policy's last."""
    usable = policy_lists.lists_to_add_to(connection, tenant, policy)
    holders = policy_lists.aliases_by_list(connection, tenant, policy, word)
    others = [] if "list" in alarm.model_fields_set else [*holders, *reversed(usable)]
    for name in (alarm.list, *others):
        if name in usable:
            return name
    if not usable:
        message = (
            f"the policy {policy.name!r} has no list that you can add a phrase to; an admin must give it one"
        )
        raise ApiError(409, "conflict", message, cause="allow-no-list", policy=policy.name)
    unused = "your private list" if alarm.list in policy.lists else "the list"
    message = f"the policy {policy.name!r} does not use {unused} {alarm.list!r}; "
    message += f"give one of its lists: {', '.join(usable)}"
    raise ApiError(409, "conflict", message, cause="allow-list-unused", policy=policy.name, list=alarm.list)
