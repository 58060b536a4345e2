"""Writes the hit log, which has a record of each message that did not pass.

A check only queues its record. A thread writes the queue in batches, and deletes the records that have expired. Checks
that must see their records stored ask for the next write, and share it.
"""

import asyncio
import heapq
import logging
import time
from concurrent.futures import Future
from itertools import islice
from threading import Event, Lock, Thread

from sqlalchemy.exc import DataError, SQLAlchemyError

from ...limits import MAX_LOGGED_MATCHES, MAX_QUEUED_CHARACTERS, MAX_QUEUED_HITS
from ...results import Match, Verdict
from ...rules import SEVERITY, Action
from ..settings import Settings
from ..storage import hit_ids, hit_removal, hit_writing
from ..storage.database import Database, database_trouble
from ..storage.hit_record import Markup, Origin, Record
from ..storage.keys import Key
from ..storage.policy import Policy
from . import metrics

_log = logging.getLogger(__name__)
_WRITE_SECONDS = 0.2
_LEAST_PAUSE = 0.02  # between writes, however many checks ask for one
_LONGEST_WAIT = 3  # seconds, for such a check
_EXPIRE_SECONDS = 60
_REPORT_SECONDS = 10
_BATCH = 500
_MATCH_SIZE = 100  # what a match takes in memory beside its text, in characters


class HitLog:
    def __init__(self, database: Database, settings: Settings) -> None:
        self.dropped = 0
        self._database = database
        self._settings = settings
        # By id. A record leaves only after its commit, so it can always be found here or in the database.
        self._queue: dict[str, Record] = {}
        self._queued_size = 0
        self._queue_lock = Lock()
        self._write_lock = Lock()
        self._next_write = Future[None]()
        self._write_wanted, self._stopping = Event(), Event()
        self._thread = Thread(target=self._run, name="hit log", daemon=True)

    @property
    def waiting(self) -> int:
        return len(self._queue)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Writes what is waiting, if the database is there."""
        self._stopping.set()
        self._write_wanted.set()
        if self._thread.is_alive():
            self._thread.join()
        try:
            self.flush()
        except SQLAlchemyError:
            _log.error("%d hit records are lost: the database is down at shutdown", self.waiting)

    def record(
        self, key: Key, policy: Policy, text: str, verdict: Verdict, origin: Origin, markup: Markup | None
    ) -> str | None:
        """Queues a record and returns its id, or None if the queue is full. Never waits for the database."""
        store_text = self._settings.store_text
        matches = [match.to_dict() for match in _matches_to_keep(verdict.matches)]
        record = Record(
            hit_ids.new_id(),
            key.tenant,
            policy.name,
            verdict.action.value,
            text if store_text else None,
            matches if store_text else [match | {"text": None} for match in matches],
            "pending" if verdict.action is Action.REVIEW and not policy.trial else None,
            user_id=origin.user_id or None,
            content_id=origin.content_id or None,
            markup=markup,
            risk=verdict.risk.to_dict() if verdict.risk and verdict.risk.flagged else None,
            trial=policy.trial,
        )
        size = _size(record)
        with self._queue_lock:
            if self.waiting < MAX_QUEUED_HITS and self._queued_size + size <= MAX_QUEUED_CHARACTERS:
                self._queue[record.id] = record
                self._queued_size += size
                return record.id
            self._drop()
        return None

    def holds(self, hit_id: str) -> bool:
        """Whether the record is waiting to be written."""
        return hit_id in self._queue

    async def next_write(self) -> None:
        """Waits a few seconds at most for a write that begins after now, which may also fail."""
        written = asyncio.wrap_future(self._next_write)
        self._write_wanted.set()
        await asyncio.wait([written], timeout=_LONGEST_WAIT)

    def queued(self, tenant: str, hit_id: str) -> Record | None:
        """The record, if it is waiting to be written."""
        record = self._queue.get(hit_id)
        return record if record and record.tenant == tenant else None

    def flush(self) -> None:
        """Writes what is waiting now. If the database fails, the rest stays in the queue."""
        with self._write_lock:
            for _ in range(0, self.waiting, _BATCH):
                with self._queue_lock:
                    batch = list(islice(self._queue.values(), _BATCH))
                self._write(batch)

    def expire(self) -> bool:
        """Deletes some records that are past their time, and says whether more are left."""
        keep = self._settings.keep_days * 24 * hit_ids.HOUR
        with self._database.write() as connection:
            return hit_removal.expire(connection, hit_ids.now() - keep)

    def _write(self, batch: list[Record]) -> None:
        refused = False
        try:
            with self._database.write() as connection:
                hit_writing.write(connection, batch)
        except (DataError, UnicodeError):
            # A record that can never be stored must not hold up the others.
            if len(batch) > 1:
                for record in batch:
                    self._write([record])
                return
            refused = True
        with self._queue_lock:
            if refused:
                self._drop()
            for record in batch:
                self._queued_size -= _size(self._queue.pop(record.id))

    def _flush_and_tell(self) -> None:
        this_write, self._next_write = self._next_write, Future()
        try:
            self.flush()
        finally:
            this_write.set_result(None)

    def _drop(self) -> None:
        self.dropped += 1
        metrics.HITS_DROPPED.inc()

    def _run(self) -> None:
        next_expiry = next_report = 0.0
        reported, failing = 0, False
        while not self._stopping.wait(_LEAST_PAUSE):
            self._write_wanted.wait(_WRITE_SECONDS - _LEAST_PAUSE)
            self._write_wanted.clear()
            try:
                self._flush_and_tell()
                if time.monotonic() >= next_expiry and not self.expire():
                    next_expiry = time.monotonic() + _EXPIRE_SECONDS
                failing = False
            except SQLAlchemyError as error:
                if not failing:
                    _log.warning("The hit log waits for the database: %s", database_trouble(error))
                failing = True
            metrics.HITS_WAITING.set(self.waiting)
            if self.dropped > reported and time.monotonic() >= next_report:
                reported, next_report = self.dropped, time.monotonic() + _REPORT_SECONDS
                _log.error("%d hit records dropped so far: the database did not take them in time", reported)


def _matches_to_keep(matches: list[Match]) -> list[Match]:
    """All the hits or, of too many, the harshest, in the order of the text."""
    if len(matches) <= MAX_LOGGED_MATCHES:
        return matches
    harshest = heapq.nlargest(MAX_LOGGED_MATCHES, matches, key=lambda match: SEVERITY[match.action])
    return sorted(harshest, key=lambda match: (match.start, match.end))


def _size(record: Record) -> int:
    """Roughly what a record takes in memory, in characters."""
    return len(record.text or "") + sum(_MATCH_SIZE + len(match["text"] or "") for match in record.matches)
