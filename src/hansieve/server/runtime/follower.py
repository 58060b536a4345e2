"""The follower keeps one worker's keys and sieves in step with the database, and says whether that is reachable.

A poll reads the revision, which is the number of the latest edit, and the keys too if the revision has moved. An
update then brings the catalog and the sieves to that revision. Each has a thread of its own, so a revoked key stops
working on time even while a long list is being compiled.
"""

import asyncio
import logging
from collections.abc import Callable
from dataclasses import dataclass
from threading import Event, Lock, Thread
from time import monotonic

from ..storage import state
from ..storage.database import DATABASE_DOWN, Database, database_trouble
from ..storage.keys import Key, active_keys
from . import metrics
from .catalog import Catalog
from .sieve_cache import SieveCache

POLL_SECONDS = 0.5
_LEAST_PAUSE = 0.1  # between polls, however many callers ask for one
_OVERDUE_SECONDS = 5  # a poll that has had no answer for this long is overdue
_STEP_SECONDS = 0.01  # how often a waiting caller looks again
_GRACE_STEPS = 100  # an overdue poll gets this many more steps, and then the database counts as hanging
_LONGEST_WAIT = 30  # seconds, for a caller whose key or policy is unknown; compiling a list is slow
_RETRY_SECONDS = 5  # after an update has failed
_STOP_SECONDS = 5  # for each thread to end

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class _Poll:
    began: float
    hangs: bool = False  # it has used up its grace, so later callers need not wait for it

    @property
    def is_overdue(self) -> bool:
        return monotonic() - self.began >= _OVERDUE_SECONDS


class Follower:
    def __init__(self, database: Database, sieves: SieveCache) -> None:
        self.keys: dict[str, Key] = {}
        self._database = database
        self._sieves = sieves
        self._revision: int | None = None  # as last polled; None while polls fail
        self._polled_at = 0.0  # when the last poll that worked began
        self._running_poll: _Poll | None = None
        self._update_failed = False
        # Set when the catalog must be read whole, as after an outage: the database may have been restored from a
        # backup, and then its edits do not continue ours.
        self._reread = Event()
        self._poll_lock, self._update_lock = Lock(), Lock()
        self._poll_wanted, self._update_wanted, self._stopping = Event(), Event(), Event()
        self._threads = [
            Thread(target=self._keep_polling, name="poll", daemon=True),
            Thread(target=self._keep_updating, name="update", daemon=True),
        ]

    @property
    def reaches_database(self) -> bool:
        """Whether the last poll worked, and none is overdue."""
        poll = self._running_poll
        return self._revision is not None and not (poll and poll.is_overdue)

    async def database_hangs(self) -> bool:
        """Whether a poll gets neither an answer nor an error.

        The clock alone cannot tell, since it also runs while this process is paused or starved of CPU. So an overdue
        poll gets a grace that is counted in steps of the event loop, which pass only while the process runs.
        """
        poll = self._running_poll
        if poll is None or not poll.is_overdue:
            return False
        for _ in range(_GRACE_STEPS):
            if poll.hangs:
                break
            await asyncio.sleep(_STEP_SECONDS)
            if self._running_poll is not poll:
                return False
        poll.hangs = True
        return True

    def start(self) -> None:
        self.sync()
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        for event in (self._stopping, self._poll_wanted, self._update_wanted):
            event.set()
        for thread in self._threads:
            thread.join(_STOP_SECONDS)

    def sync(self) -> None:
        """Polls and updates in the calling thread."""
        self._poll()
        self._update()

    async def next_poll(self) -> None:
        """Waits for a poll that begins after now. All who wait share it."""
        asked = monotonic()
        self._poll_wanted.set()
        await self._until(lambda: self._polled_at >= asked)

    async def catch_up(self) -> None:
        """Waits until the sieves have every edit that was committed before now."""
        await self.next_poll()
        if (wanted := self._revision) is not None:
            await self._until(lambda: self._sieves.catalog.revision >= wanted or self._update_failed)

    async def _until(self, is_done: Callable[[], bool]) -> None:
        """Waits out a slow database or worker, but gives up on a database that is down or hangs."""
        deadline = monotonic() + _LONGEST_WAIT
        while not is_done() and monotonic() < deadline:
            if self._revision is None or await self.database_hangs():
                return
            await asyncio.sleep(_STEP_SECONDS)

    def _poll(self) -> None:
        with self._poll_lock:
            poll = self._running_poll = _Poll(monotonic())
            try:
                with self._database.read() as connection:
                    revision = state.revision(connection)
                    if revision != self._revision:
                        self.keys = active_keys(connection)
            finally:
                self._running_poll = None
            if self._revision is None or revision < self._revision:
                self._reread.set()
            self._revision, self._polled_at = revision, poll.began
            metrics.DATABASE_UP.set(1)

    def _is_behind(self) -> bool:
        return self._reread.is_set() or self._sieves.catalog.revision != self._revision

    def _update(self) -> None:
        with self._update_lock:
            if not self._is_behind():
                return
            known = Catalog() if self._reread.is_set() else self._sieves.catalog
            self._reread.clear()
            try:
                with self._database.read() as connection:
                    catalog = known.updated(connection)
                self._sieves.follow(catalog)
            except Exception:
                self._update_failed = True
                self._reread.set()
                raise
            self._update_failed = False
            metrics.REVISION.set(catalog.revision)

    def _keep_polling(self) -> None:
        while not self._stopping.wait(_LEAST_PAUSE):
            self._poll_wanted.wait(POLL_SECONDS - _LEAST_PAUSE)
            self._poll_wanted.clear()
            was_up = self._revision is not None
            try:
                self._poll()
            except Exception as error:  # such as a missing table, in the middle of a restore
                if was_up:
                    _log.warning("The database is down, and checks go on: %s", database_trouble(error))
                self._revision = None
                metrics.DATABASE_UP.set(0)
                continue
            if not was_up:
                _log.warning("The database is back.")
            if self._is_behind():
                self._update_wanted.set()

    def _keep_updating(self) -> None:
        while self._update_wanted.wait() and not self._stopping.is_set():
            self._update_wanted.clear()
            try:
                self._update()
            except DATABASE_DOWN:
                pass  # the next poll reports it, and asks again once it is over
            except Exception:
                _log.exception("The latest edits could not be applied; checks go on with the earlier lists.")
                self._stopping.wait(_RETRY_SECONDS)
