"""Writes the hit log, which has a record of each message that did not pass.

A check only queues its record. A thread writes the queue in batches. Checks that must see their records stored wait
for the same batch. Records for review go first, and are dropped last.
"""

import asyncio
import heapq
import logging
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from itertools import chain, islice
from threading import Event, Lock, Thread

from sqlalchemy.exc import DataError, IntegrityError, SQLAlchemyError

from ...limits import MAX_LOGGED_MATCHES, MAX_QUEUED_CHARACTERS, MAX_QUEUED_HITS
from ...results import Match, Verdict
from ...rules import SEVERITY, Action
from ..settings import Settings
from ..storage.database import Database, database_trouble
from ..storage.keys import Key
from ..storage.log import hit_ids, hit_writing
from ..storage.log.hit_record import Markup, Origin, Record
from . import metrics
from .checker import Checker

_log = logging.getLogger(__name__)
_WRITE_SECONDS = 0.2
_LEAST_PAUSE = 0.02  # between writes, however many checks ask for one
_LONGEST_WAIT = 3  # seconds, for such a check
_STOP_SECONDS = 20  # without a record written, at shutdown
_REPORT_SECONDS = 10
_BATCH = 500
_BATCH_SIZE = 1 << 20  # characters; a transaction that is slow to prepare its rows would be ended as idle
_MATCH_SIZE = 100  # what a match takes in memory beside its text, in characters
# The fault is in a record, and waiting does not mend it.
_REFUSALS = (DataError, IntegrityError, UnicodeError)


class HitLog:
    def __init__(self, database: Database, settings: Settings) -> None:
        self.dropped = 0
        self._database = database
        self._settings = settings
        # By id. A record leaves only after its commit, so it can always be found here or in the database.
        self._for_review: dict[str, Record] = {}
        self._others: dict[str, Record] = {}
        self._queued_size = 0
        self._being_written: set[str] = set()
        self._refused: dict[str, None] = {}  # the latest ids, oldest first
        self._queue_lock = Lock()
        self._write_lock = Lock()
        self._trying_since: float | None = None  # when the first write since the last that worked began
        self._next_batch = Future[bool]()  # whether it was written
        self._write_wanted, self._stopping = Event(), Event()
        self._thread = Thread(target=self._run, name="hit log", daemon=True)

    @property
    def waiting(self) -> int:
        return len(self._for_review) + len(self._others)

    @property
    def is_held_up(self) -> bool:
        """Whether the database has taken no record for some seconds, though some wait."""
        since = self._trying_since
        return since is not None and time.monotonic() - since >= _LONGEST_WAIT

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Writes what is waiting, for as long as the database takes it."""
        self._stopping.set()
        self._write_wanted.set()
        left = None
        while self._thread.is_alive() and self.waiting != left:
            left = self.waiting
            self._thread.join(_STOP_SECONDS)
        if self.waiting:
            _log.error(
                "%d hit records are lost, %d of them for review: the database did not take them at shutdown",
                self.waiting,
                len(self._for_review),
            )

    def record(
        self, key: Key, checker: Checker, text: str, verdict: Verdict, origin: Origin, markup: Markup | None
    ) -> str | None:
        """Queues a record and returns its id, or None if the queue is full. Never waits for the database."""
        store_text, policy = self._settings.store_text, checker.policy
        matches = [
            match.to_dict() | checker.rules.grounds(match) for match in _matches_to_keep(verdict.matches)
        ]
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
            fingerprint=origin.fingerprint,
        )
        size = _size(record)
        with self._queue_lock:
            while record.status and not self._has_room(size) and self._drop_another():
                pass
            if not self._has_room(size):
                self._drop()
                return None
            self._queue_of(record)[record.id] = record
            self._queued_size += size
            metrics.HITS_WAITING.set(self.waiting)
        return record.id

    def holds(self, hit_id: str) -> bool:
        """Whether the record is waiting to be written."""
        return hit_id in self._for_review or hit_id in self._others

    def was_refused(self, hit_id: str) -> bool:
        """Whether a recent record left the queue without being stored, as the database would not have it."""
        return hit_id in self._refused

    async def wait_for(self, ids: Sequence[str]) -> None:
        """Waits until these records have left the queue, a write has failed, or a few seconds have passed."""
        deadline = time.monotonic() + _LONGEST_WAIT
        while not self.is_held_up:
            next_batch = self._next_batch  # before looking, so that the batch with the records is not missed
            if not any(map(self.holds, ids)):
                return
            self._write_wanted.set()
            ended, _ = await asyncio.wait(
                [asyncio.wrap_future(next_batch)], timeout=deadline - time.monotonic()
            )
            if not (ended and next_batch.result()):
                return

    async def catch_up(self) -> None:
        """As `wait_for`, for all the records that are waiting now."""
        await self.wait_for(self._newest())

    def queued(self, tenant: str, hit_id: str) -> Record | None:
        """The record, if it is waiting to be written."""
        record = self._for_review.get(hit_id) or self._others.get(hit_id)
        return record if record and record.tenant == tenant else None

    def flush(self) -> None:
        """Writes what is waiting now. If the database fails, the rest stays in the queue."""
        with self._write_lock:
            newest = self._newest()
            while any(map(self.holds, newest)):
                self._write_next_batch()

    def _newest(self) -> list[str]:
        """The ids that leave the queue last, of those that are in it now."""
        with self._queue_lock:
            return [next(reversed(queue)) for queue in (self._for_review, self._others) if queue]

    def _queue_of(self, record: Record) -> dict[str, Record]:
        return self._for_review if record.status else self._others

    def _has_room(self, size: int) -> bool:
        return self.waiting < MAX_QUEUED_HITS and self._queued_size + size <= MAX_QUEUED_CHARACTERS

    def _drop_another(self) -> bool:
        """Drops the newest record that is not for review, and says whether there was one."""
        newest = next(reversed(self._others), None)
        if newest is None or newest in self._being_written:
            return False
        self._queued_size -= _size(self._others.pop(newest))
        self._drop()
        return True

    def _write_next_batch(self) -> None:
        with self._queue_lock:
            batch = _first_batch(chain(self._for_review.values(), self._others.values()))
            self._being_written = {record.id for record in batch}
        self._trying_since = self._trying_since or time.monotonic()
        try:
            self._write(batch)
            self._trying_since = None
        finally:
            self._being_written = set()
            this_batch, self._next_batch = self._next_batch, Future()
            this_batch.set_result(self._trying_since is None)

    def _write(self, batch: list[Record]) -> None:
        try:
            self._store(batch)
        except _REFUSALS:
            # A record that can never be stored must not hold up the others. Even a batch of one gets this second try:
            # it may have collided with its own earlier write, whose answer was lost.
            for record in batch:
                try:
                    self._store([record])
                except _REFUSALS as error:
                    self._refuse(record, error)

    def _store(self, batch: list[Record]) -> None:
        with self._database.write(reserved=True) as connection:
            hit_writing.write(connection, batch)
        self._remove(batch)

    def _refuse(self, record: Record, error: Exception) -> None:
        # Only the error's kind, since its message may quote the user's text.
        _log.error("The database refused the hit record %s: %s", record.id, type(error).__name__)
        with self._queue_lock:
            self._drop()
            self._refused[record.id] = None
            if len(self._refused) > MAX_QUEUED_HITS:
                del self._refused[next(iter(self._refused))]
        self._remove([record])

    def _remove(self, batch: list[Record]) -> None:
        with self._queue_lock:
            for record in batch:
                self._queued_size -= _size(self._queue_of(record).pop(record.id))
            metrics.HITS_WAITING.set(self.waiting)

    def _drop(self) -> None:
        self.dropped += 1
        metrics.HITS_DROPPED.inc()

    def _run(self) -> None:
        next_report = 0.0
        reported, failing = 0, False
        while not self._stopping.wait(_LEAST_PAUSE):
            self._write_wanted.wait(_WRITE_SECONDS - _LEAST_PAUSE)
            self._write_wanted.clear()
            try:
                self.flush()
                failing = False
            except Exception as error:  # whatever it is, the records need this thread
                if not failing:
                    _log.warning("The hit log waits for the database: %s", database_trouble(error))
                failing = True
            if self.dropped > reported and time.monotonic() >= next_report:
                reported, next_report = self.dropped, time.monotonic() + _REPORT_SECONDS
                _log.error("%d hit records dropped so far: the database did not take them in time", reported)
        with suppress(SQLAlchemyError):  # `stop` reports what is left
            self.flush()


def _matches_to_keep(matches: list[Match]) -> list[Match]:
    """All the hits or, of too many, the harshest, in the order of the text."""
    if len(matches) <= MAX_LOGGED_MATCHES:
        return matches
    harshest = heapq.nlargest(MAX_LOGGED_MATCHES, matches, key=lambda match: SEVERITY[match.action])
    return sorted(harshest, key=lambda match: (match.start, match.end))


def _first_batch(records: Iterable[Record]) -> list[Record]:
    batch, size = [], 0
    for record in islice(records, _BATCH):
        batch.append(record)
        size += _size(record)
        if size >= _BATCH_SIZE:
            break
    return batch


def _size(record: Record) -> int:
    """Roughly what a record takes in memory, in characters."""
    text = record.fingerprint.text if record.fingerprint else record.text
    return len(text or "") + sum(_MATCH_SIZE + len(match["text"] or "") for match in record.matches)
