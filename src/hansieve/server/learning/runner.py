"""Queues one worker's jobs, runs a few at a time in child processes, and sends their heartbeat.

A job stays with the worker that took it, so that its upload never enters the database. The heartbeat's answer tells of
jobs that were cancelled or deleted through another worker.
"""

import logging
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from multiprocessing.process import BaseProcess
from tempfile import TemporaryFile
from threading import Event, Lock, Thread
from time import monotonic
from typing import IO, Any

from sqlalchemy.exc import SQLAlchemyError

from ...errors import Error
from ...limits import MAX_JOB_SECONDS, MAX_RUNNING_JOBS, MAX_WORKER_JOBS
from ..errors import ApiError, database_unavailable, problem_of, refused_input
from ..settings import Settings
from ..storage import classifier_files, jobs
from ..storage.bulk import run_in_child
from ..storage.database import DATABASE_DOWN, Database
from ..storage.rows import storable
from .tasks import Sources, Task

_HEARTBEAT_SECONDS = 1
_EXPIRE_SECONDS = 600
_STOP_SECONDS = 2  # to note the end of unfinished jobs; after that their silence tells it
_STOPPED = ApiError(
    503, "job_failed", "the job's node was stopped; start the job again", cause="jobs-node-lost"
)
_NOT_RUN = ApiError(503, "job_failed", "the job could not be run; see the server's log", cause="jobs-not-run")

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class _HeldJob:
    id: int
    task: Task
    sources: Sources  # without its file's data
    upload: IO[bytes]  # that data, in a file with no name, which even a killed worker does not leave behind
    started: float | None = None
    process: BaseProcess | None = None


class JobRunner:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._settings = settings
        self._held: dict[int, _HeldJob] = {}  # oldest first
        self._lock = Lock()
        self._changed, self._stopping = Event(), Event()
        self._thread = Thread(target=self._supervise, name="jobs", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Ends every job, without waiting for its work."""
        with self._lock:
            self._stopping.set()
            for job in self._held.values():
                if job.process:
                    job.process.kill()
        self._changed.set()
        if self._thread.is_alive():
            self._thread.join(_STOP_SECONDS)

    def submit(self, task: Task, sources: Sources) -> dict[str, Any]:
        """Queues a job, and returns it as `jobs.find` does."""
        if len(self._held) >= MAX_WORKER_JOBS:
            raise ApiError(
                429,
                "too_many_jobs",
                f"{MAX_WORKER_JOBS} jobs are unfinished here; try again later",
                cause="jobs-of-node-full",
            )
        upload = TemporaryFile()  # noqa: SIM115 - `_drop` closes it
        try:
            if sources.file:
                upload.write(sources.file.data)
                sources = sources._replace(file=sources.file._replace(data=b""))
            job = jobs.create(self._database, sources.key.tenant, task.kind, task.target)
        except BaseException:
            upload.close()
            raise
        with self._lock:
            self._held[job["id"]] = _HeldJob(job["id"], task, sources, upload)
        self._changed.set()
        return job

    def expire(self) -> None:
        """Deletes the jobs, and the files of replaced classifiers, that are as old as the oldest hits."""
        before = datetime.now(UTC) - timedelta(days=self._settings.keep_days)
        with self._database.write() as connection:
            jobs.expire(connection, before)
            classifier_files.expire(connection, before)

    def _supervise(self) -> None:
        next_expiry = monotonic() + _HEARTBEAT_SECONDS
        while not self._stopping.is_set():
            self._changed.clear()
            try:
                self._beat()
                self._start_next()
                if monotonic() >= next_expiry:
                    self.expire()
                    next_expiry = monotonic() + _EXPIRE_SECONDS
            except DATABASE_DOWN:
                pass  # the follower reports it
            except Exception:
                _log.exception("The jobs could not be kept up.")
            self._changed.wait(_HEARTBEAT_SECONDS)
        for job in self._snapshot():
            self._fail(job, _STOPPED)
            self._drop(job)

    def _beat(self) -> None:
        if not (held := self._snapshot()):
            return
        with self._database.write() as connection:
            live = jobs.keep_alive(connection, [job.id for job in held])
        for job in held:
            if job.id not in live:
                self._drop(job)
            elif job.started and monotonic() - job.started > MAX_JOB_SECONDS:
                message = f"the job ran past the limit of {MAX_JOB_SECONDS:,} seconds"
                minutes = MAX_JOB_SECONDS // 60
                self._fail(job, ApiError(413, "too_large", message, cause="jobs-too-slow", minutes=minutes))
                self._drop(job)

    def _start_next(self) -> None:
        """A tenant's jobs run one after another, so that there is room for another tenant's."""
        with self._lock:
            busy = {job.sources.key.tenant for job in self._held.values() if job.started}
            for job in self._held.values():
                if job.sources.key.tenant not in busy and len(busy) < MAX_RUNNING_JOBS:
                    busy.add(job.sources.key.tenant)
                    job.started = monotonic()
                    Thread(target=self._run, args=[job], name="job", daemon=True).start()

    def _run(self, job: _HeldJob) -> None:
        try:
            with self._database.write() as connection:
                is_live = jobs.advance(connection, job.id, "running")
            if is_live and (sources := self._take_sources(job)):
                run_in_child(
                    self._database, job.task, job.id, sources, on_start=lambda child: self._watch(job, child)
                )
        except ApiError as error:
            if not self._stopping.is_set():
                self._fail(job, error)
        except Error as error:
            self._fail(job, refused_input(error))
        except DATABASE_DOWN:
            self._fail(job, database_unavailable())
        except Exception:  # such as a machine that can start no more processes
            _log.exception("Job %d could not be run.", job.id)
            self._fail(job, _NOT_RUN)
        if not self._stopping.is_set():  # or the supervisor says why it ended
            self._drop(job)

    def _take_sources(self, job: _HeldJob) -> Sources | None:
        """With the file's data. None if the job has been dropped."""
        with self._lock:
            if job.id not in self._held:
                return None
            with job.upload as upload:
                upload.seek(0)
                file = job.sources.file
                return job.sources._replace(file=file and file._replace(data=upload.read()))

    def _watch(self, job: _HeldJob, child: BaseProcess) -> None:
        with self._lock:
            job.process = child
            if job.id not in self._held or self._stopping.is_set():
                child.kill()

    def _fail(self, job: _HeldJob, refusal: ApiError) -> None:
        """If the database is down, the job's silence tells of the failure."""
        error = problem_of(refusal) | {"message": storable(refusal.message)}
        with suppress(SQLAlchemyError), self._database.write() as connection:
            jobs.advance(connection, job.id, "failed", error=error)

    def _drop(self, job: _HeldJob) -> None:
        with self._lock:
            self._held.pop(job.id, None)
            job.upload.close()
            if job.process:
                job.process.kill()
        self._changed.set()

    def _snapshot(self) -> list[_HeldJob]:
        with self._lock:
            return list(self._held.values())
