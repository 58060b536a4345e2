"""Proposals are the changes to a list that tuning or suggesting found. This stores, finds and dismisses them.

`proposal_edits.py` sets them against the lists as they are now, and applies them.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Row, exists, false, func, select

from ...rules import Action, Rule
from ..errors import ApiError
from . import jobs, rows
from .database import Database
from .journal import editing
from .layers import layer_id, layer_ids
from .learning_schema import dismissed_words, job_proposals
from .rows import PackedRule

PackedByWord = dict[str, list[PackedRule]]
StoredProposal = Row[*tuple[Any, ...]]  # a row of `job_proposals`, with `is_dismissed`

SWITCHED_OFF = rows.pack(Rule("word", action=Action.PASS))[1]

_AT_ONCE = 1_000  # SQLite has one writer, so a long insert would hold up the hit log


class Proposal(NamedTuple):
    """To put the `new` rules in the place of the `old`, which are all that the list has for their words."""

    reason: str
    old: list[PackedRule]
    new: list[PackedRule]
    evidence: dict[str, Any]


class Choice(NamedTuple):
    """Which of a job's proposals are meant. An empty `reason`, or None, matches every one."""

    ids: Collection[int] | None = None
    reason: str = ""
    close_call: bool | None = None
    dismissed: bool | None = None


def by_word(rules: Iterable[PackedRule]) -> PackedByWord:
    found: PackedByWord = {}
    for word, settings in rules:
        found.setdefault(word, []).append((word, settings))
    return found


def is_switched_off(rule: PackedRule) -> bool:
    """Whether the rule does no more than hide the shared ones for its word."""
    return rule[1] == SWITCHED_OFF


def layers_in_force(connection: Connection, tenant: str, name: str) -> list[int]:
    """The ids of the list's layers for this tenant, the shared one first, or a 404."""
    return list(reversed(layer_ids(connection, tenant, name) or [layer_id(connection, tenant, name)]))


def rules_in_force(
    connection: Connection, layers: Iterable[int], words: Collection[str] | None = None
) -> PackedByWord:
    found: PackedByWord = {}
    for layer in layers:
        found |= by_word(rows.read_rules(connection, layer, words).values())
    return found


def store(database: Database, job_id: int, proposals: Sequence[Proposal], result: dict[str, Any]) -> None:
    """Ends a job with these proposals, unless it has already ended. Nobody sees them until all are there."""
    for start in range(0, len(proposals), _AT_ONCE):
        numbered = enumerate(proposals[start : start + _AT_ONCE], start + 1)
        values = [{"job_id": job_id, "id": number, **each._asdict()} for number, each in numbered]
        with database.write() as connection:
            if not jobs.keep_alive(connection, [job_id]):
                return
            connection.execute(job_proposals.insert(), values)
    with database.write() as connection:
        jobs.advance(connection, job_id, "done", result=result)


def job_with_proposals(connection: Connection, tenant: str, job_id: int) -> dict[str, Any]:
    job = jobs.find(connection, tenant, job_id)
    if job["kind"] == "train":
        message = f"job {job_id} trains a classifier, and makes no proposals"
        raise ApiError(409, "conflict", message, cause="job-without-proposals")
    if job["state"] != "done":
        message = f"job {job_id} has no proposals: its state is {job['state']}"
        raise ApiError(409, "conflict", message, cause="job-without-proposals")
    return job


def find(
    connection: Connection, job: dict[str, Any], choice: Choice, offset: int = 0, limit: int | None = None
) -> Sequence[StoredProposal]:
    """In the order of the report. It refuses an id that the job lacks."""
    if unknown := [each for each in choice.ids or () if each > job["result"]["proposals"]]:
        message = f"job {job['id']} has no proposal {min(unknown)}"
        raise ApiError(422, "invalid_request", message, cause="job-proposal-unknown")
    query = select(job_proposals, _is_dismissed(job).label("is_dismissed")).where(*_filters(job, choice))
    return connection.execute(query.order_by(job_proposals.c.id).offset(offset).limit(limit)).all()


def count(connection: Connection, job: dict[str, Any], choice: Choice) -> int:
    query = select(func.count()).select_from(job_proposals).where(*_filters(job, choice))
    return connection.execute(query).scalar_one()


def dismiss(database: Database, tenant: str, job_id: int, ids: Collection[int], *, dismissed: bool) -> int:
    """Dismisses these suggestions' words for all the tenant's jobs, or takes that back. Returns how many changed."""
    with editing(database) as connection:  # for its lock, or two admins could insert one word
        job = job_with_proposals(connection, tenant, job_id)
        if job["kind"] != "suggest":
            message = f"job {job_id} tuned a list, and only suggested words can be dismissed"
            raise ApiError(409, "conflict", message, cause="job-not-suggestions")
        words = [row.evidence["word"] for row in find(connection, job, Choice(ids, dismissed=not dismissed))]
        if not dismissed:
            own = dismissed_words.delete().filter_by(tenant=tenant)
            connection.execute(own.where(dismissed_words.c.word.in_(words)))
        elif words:
            connection.execute(dismissed_words.insert(), [{"tenant": tenant, "word": word} for word in words])
    return len(words)


def _filters(job: dict[str, Any], choice: Choice) -> list[ColumnElement[bool]]:
    filters = [job_proposals.c.job_id == job["id"]]
    if choice.ids is not None:
        filters.append(job_proposals.c.id.in_(choice.ids))
    if choice.reason:
        filters.append(job_proposals.c.reason == choice.reason)
    if choice.close_call is not None:
        is_close_call = func.coalesce(job_proposals.c.evidence["close_call"].as_boolean(), false())
        filters.append(is_close_call == choice.close_call)
    if choice.dismissed is not None:
        filters.append(_is_dismissed(job) if choice.dismissed else ~_is_dismissed(job))
    return filters


def _is_dismissed(job: dict[str, Any]) -> ColumnElement[bool]:
    if job["kind"] != "suggest":
        return false()
    word = job_proposals.c.evidence["word"].as_string()
    return exists().where(dismissed_words.c.tenant == job["tenant"], dismissed_words.c.word == word)
