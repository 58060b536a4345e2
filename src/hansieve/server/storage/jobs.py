"""The state of each job, kept so that any worker can answer for it.

A job is live while it is queued or running and its worker's heartbeat is recent. Only a live job changes its state. So
one that was cancelled, or whose worker has died, has ended for good, and nobody needs to clean up after the worker.
"""

from collections.abc import Collection
from datetime import UTC, datetime, timedelta
from typing import Any, Literal

from sqlalchemy import ColumnElement, Connection, Row, Select, func, select

from ...limits import MAX_KEPT_JOBS, MAX_TENANT_JOBS
from ..errors import ApiError, problem_of
from .database import Database
from .journal import editing
from .learning_schema import jobs

JobKind = Literal["tune", "suggest", "train"]
JobState = Literal["queued", "running", "done", "failed", "cancelled"]

_UNFINISHED = ("queued", "running")
_SILENCE = timedelta(seconds=60)  # long enough for a slow import, or for clocks that differ a little
_LOST = ApiError(
    503,
    "job_failed",
    "the job's node died, or could not reach the database; start the job again",
    cause="jobs-node-lost",
)


def create(database: Database, tenant: str, kind: JobKind, target: str) -> dict[str, Any]:
    with editing(database) as connection:  # for its lock, or two workers could each take the last place
        live = connection.execute(select(func.count()).where(jobs.c.tenant == tenant, _is_live()))
        if live.scalar_one() >= MAX_TENANT_JOBS:
            raise ApiError(
                429,
                "too_many_jobs",
                f"you have {MAX_TENANT_JOBS} unfinished jobs; wait for one, or cancel it",
                cause="jobs-of-tenant-full",
                limit=MAX_TENANT_JOBS,
            )
        oldest = (
            select(jobs.c.id).filter_by(tenant=tenant).order_by(jobs.c.id.desc()).offset(MAX_KEPT_JOBS - 1)
        )
        connection.execute(jobs.delete().where(jobs.c.id.in_(oldest), ~_is_live()))
        now = datetime.now(UTC)
        new = jobs.insert().values(
            tenant=tenant, kind=kind, target=target, state="queued", created=now, updated=now
        )
        return find(connection, tenant, connection.execute(new.returning(jobs.c.id)).scalar_one())


def find(connection: Connection, tenant: str, job_id: int) -> dict[str, Any]:
    row = connection.execute(_of_tenant(tenant).where(jobs.c.id == job_id)).first()
    if row is None:
        raise ApiError(
            404, "not_found", f"there is no job {job_id}; GET /v1/jobs names yours", cause="jobs-not-found"
        )
    return _shown(row)


def page_of_jobs(
    database: Database, tenant: str, *, kind: JobKind | None, offset: int, limit: int
) -> dict[str, Any]:
    query = _of_tenant(tenant).where(jobs.c.kind == kind) if kind else _of_tenant(tenant)
    with database.read() as connection:
        found = connection.execute(query.order_by(jobs.c.id.desc()).offset(offset).limit(limit)).all()
        total = connection.scalar(query.with_only_columns(func.count(jobs.c.id)))
    return {"items": list(map(_shown, found)), "total": total}


def advance(connection: Connection, job_id: int, state: JobState, **outcome: dict[str, Any]) -> bool:
    """Gives the job a state, with its `result` or `error`. False if it has already ended."""
    change = jobs.update().values(state=state, updated=datetime.now(UTC), **outcome)
    return connection.execute(change.where(jobs.c.id == job_id, _is_live())).rowcount > 0


def keep_alive(connection: Connection, job_ids: Collection[int]) -> set[int]:
    """The heartbeat. Returns those of the jobs that have not ended."""
    beat = jobs.update().where(jobs.c.id.in_(job_ids), _is_live()).values(updated=datetime.now(UTC))
    return set(connection.scalars(beat.returning(jobs.c.id)))


def cancel(database: Database, tenant: str, job_id: int) -> dict[str, Any]:
    with database.write() as connection:
        find(connection, tenant, job_id)
        advance(connection, job_id, "cancelled")
        return find(connection, tenant, job_id)


def delete(database: Database, tenant: str, job_id: int) -> None:
    with database.write() as connection:
        find(connection, tenant, job_id)
        connection.execute(jobs.delete().filter_by(id=job_id))


def expire(connection: Connection, before: datetime) -> None:
    connection.execute(jobs.delete().where(jobs.c.updated < before))


def _is_live() -> ColumnElement[bool]:
    return jobs.c.state.in_(_UNFINISHED) & (jobs.c.updated > datetime.now(UTC) - _SILENCE)


def _of_tenant(tenant: str) -> Select[*tuple[Any, ...]]:
    return select(jobs, _is_live().label("is_live")).where(jobs.c.tenant == tenant)


def _shown(row: Row[*tuple[Any, ...]]) -> dict[str, Any]:
    job = row._asdict() | {"ended": None if row.is_live else row.updated}
    if row.state in _UNFINISHED and not row.is_live:
        job |= {"state": "failed", "error": problem_of(_LOST)}
    return job
