"""The routes with which reviewers read and search the hit log."""

from contextlib import suppress
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request
from starlette.concurrency import run_in_threadpool

from ...limits import MAX_LABEL_LENGTH
from ...textio.searching import search_form
from ..errors import ApiError
from ..http.access import CheckKey, ReviewKey, WorkerDep
from ..http.models import Limit, Offset, Page, Stored
from ..http.records import Hit, Outcome, find_record, hits_of, outcome_of
from ..http.times import read_period
from ..storage.keys import Role
from ..storage.log import hit_ids
from ..storage.log.hit_record import Status
from ..storage.log.hit_search import Search

router = APIRouter(prefix="/v1/hits", tags=["review"])


@router.get("", summary="Search logged messages, newest first")
async def get_hits(
    request: Request,
    worker: WorkerDep,
    key: ReviewKey,
    status: Status | Literal[""] = "",
    action: Literal["", "log", "mask", "review", "block"] = "",
    word: Stored = "",
    policy: Stored = "",
    offset: Offset = 0,
    limit: Limit = 50,
    user_id: Stored = "",
    content_id: Stored = "",
    q: Annotated[
        str,
        Query(max_length=MAX_LABEL_LENGTH, description="A record's id, a listed word, or text in any form."),
    ] = "",
    since: Annotated[str, Query(description="An ISO 8601 time or date; in UTC if it names no zone.")] = "",
    until: Annotated[str, Query(description="As `since`. A time is left out, and a date is included.")] = "",
    trial: Annotated[bool | None, Query(description="Whether the policy was on trial.")] = None,
    brief: Annotated[
        bool,
        Query(
            description="For a table: an excerpt in `seen` in place of `text`, and one match for each word."
        ),
    ] = False,
) -> Page[Hit]:
    """A record must pass every filter that is given."""
    start, end = await run_in_threadpool(read_period, since, until)  # a zone's name may read files
    hit_id, text = _id_or_text(q)
    if hit_id:
        with suppress(ApiError):
            await find_record(worker, key, hit_id)  # waits, if another worker has yet to write it
    search = Search(
        tenant=key.tenant,
        id=hit_id,
        content_id=content_id,
        user_id=user_id,
        word=word,
        status=status,
        action=action,
        policy=policy,
        text=text,
        trial=trial,
        since="" if start is None else hit_ids.lower_bound(start),
        until="" if end is None else hit_ids.lower_bound(end),
    )
    found = await worker.log_reader.search(search, offset, limit, request.is_disconnected)
    return Page(items=await run_in_threadpool(hits_of, worker, found.records, brief=brief), total=found.total)


def _id_or_text(q: str) -> tuple[str, str]:
    """One of the two, and the other empty."""
    text = search_form(q)
    if q.strip() and not text:
        raise ApiError(
            422,
            "invalid_request",
            "q: it has only invisible characters, which a search ignores",
            cause="search-invisible",
        )
    # A checksum or a wallet's address may look like an id, but nearly always like one from the far future.
    if hit_ids.is_id(text) and hit_ids.time_of(text) < hit_ids.now() + 24 * hit_ids.HOUR:
        return text, ""
    return "", text


@router.get("/{hit_id}", summary="Fetch a record and its decision")
async def get_hit(worker: WorkerDep, key: CheckKey, hit_id: str) -> Hit | Outcome:
    """A key with the role `check` gets only `id`, `action`, `status` and `decided`."""
    record = await find_record(worker, key, hit_id)
    if key.role < Role.REVIEW:
        return outcome_of(record)
    return (await run_in_threadpool(hits_of, worker, [record]))[0]
