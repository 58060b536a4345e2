"""The follower keeps one worker's keys and sieves in step with the database, and says whether that is reachable.

A poll reads the revision, which is the number of the latest edit, and the keys too if the revision has moved. An
update then brings the catalog and the sieves to that revision. Each has a thread of its own, so a revoked key stops
working on time even while a long list is being compiled. A third thread abandons a database that hangs.
"""

import asyncio
import logging
from collections.abc import Callable
from threading import Event, Lock, Thread
from time import monotonic

from ..storage import state
from ..storage.database import DATABASE_DOWN, Database, database_trouble, is_answer
from ..storage.keys import Key, active_keys
from . import metrics
from .catalog import Catalog
from .sieve_cache import SieveCache

POLL_SECONDS = 0.5
_LEAST_PAUSE = 0.1  # between polls, however many callers ask for one
_STEP_SECONDS = 0.01  # how often a waiting caller looks again
_TICK_SECONDS = 0.1
_SILENT_TICKS = 50  # polls that get no answer for this many show that the database hangs
_LONGEST_WAIT = 30  # seconds, for a caller whose key or policy is unknown; compiling a list is slow
_RETRY_SECONDS = 5  # after an update has failed
_STOP_SECONDS = 5  # for each thread to end

_log = logging.getLogger(__name__)


class Follower:
    def __init__(self, database: Database, sieves: SieveCache) -> None:
        self.keys: dict[str, Key] = {}
        self._database = database
        self._sieves = sieves
        self._revision: int | None = None  # as last polled; None while polls fail
        self._polled_at = 0.0  # when the last poll that worked began
        self._is_polling = False
        self._silent_ticks = 0
        self._update_failed = False
        # Set when the catalog must be read whole, as after an outage: the database may have been restored from a
        # backup, and then its edits do not continue ours.
        self._reread = Event()
        self._poll_lock, self._update_lock = Lock(), Lock()
        self._poll_wanted, self._update_wanted, self._stopping = Event(), Event(), Event()
        self._threads = [
            Thread(target=self._keep_polling, name="poll", daemon=True),
            Thread(target=self._keep_updating, name="update", daemon=True),
            Thread(target=self._keep_watching, name="watch polls", daemon=True),
        ]

    @property
    def reaches_database(self) -> bool:
        """Whether the last poll worked, and none hangs."""
        return self._revision is not None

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
        with self._poll_lock:
            self._database.refuse_if_abandoned()  # or each caller in turn would wait for its own poll to fail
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
            if not self.reaches_database:
                return
            await asyncio.sleep(_STEP_SECONDS)

    def _poll(self) -> None:
        """Needs `_poll_lock`."""
        began, self._is_polling = monotonic(), True
        try:
            with self._database.probe() as connection:
                revision = state.revision(connection)
                if revision != self._revision:
                    self.keys = active_keys(connection)
        finally:
            self._is_polling = False
        if self._revision is None and self._polled_at:
            _log.warning("The database is back.")
        if self._revision is None or revision < self._revision:
            self._reread.set()
        self._revision, self._polled_at, self._silent_ticks = revision, began, 0
        metrics.DATABASE_UP.set(1)

    def _report_down(self, cause: str) -> None:
        if self.reaches_database:
            _log.warning("The database is down, and checks go on: %s", cause)
        self._revision = None
        metrics.DATABASE_UP.set(0)

    def _is_behind(self) -> bool:
        return self._reread.is_set() or self._sieves.catalog.revision != self._revision

    def _update(self) -> None:
        with self._update_lock:
            if not self._is_behind():
                return
            known = Catalog() if self._reread.is_set() else self._sieves.catalog
            self._reread.clear()
            try:
                with self._database.read(reserved=True) as connection:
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
            try:
                with self._poll_lock:
                    self._poll()
            except Exception as error:  # such as a missing table, in the middle of a restore
                if is_answer(error):
                    self._silent_ticks = 0
                self._report_down(database_trouble(error))
                continue
            if self._is_behind():
                self._update_wanted.set()

    def _keep_watching(self) -> None:
        """It counts ticks, since a clock would also run while this process is paused or starved of CPU."""
        while not self._stopping.wait(_TICK_SECONDS):
            self._tick()

    def _tick(self) -> None:
        if self._is_polling:
            self._silent_ticks += 1
        if self._silent_ticks >= _SILENT_TICKS:
            self._silent_ticks = 0
            self._report_down("it does not answer")
            self._database.abandon()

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
