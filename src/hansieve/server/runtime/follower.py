"""Following the database.

One thread polls the revision and reads the keys; another updates the sieves. So a revoked key stops working on
time even while a long list is being compiled.
"""

import asyncio
import logging
from collections.abc import Callable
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
_SILENT_SECONDS = 5  # with no answer for this long, the database counts as down
_LONGEST_WAIT = 2  # of a caller whose key or policy is unknown

_log = logging.getLogger(__name__)


class Follower:
    def __init__(self, database: Database, sieves: SieveCache) -> None:
        self.keys: dict[str, Key] = {}
        self._database = database
        self._sieves = sieves
        self._revision: int | None = None  # as last polled; None while polls fail
        self._polled_at = 0.0  # when the last poll that worked began
        self._reread = Event()  # the database may have been restored, so its edits need not follow ours
        self._poll_lock, self._update_lock = Lock(), Lock()
        self._poll_wanted, self._update_wanted, self._stopping = Event(), Event(), Event()
        self._threads = [
            Thread(target=self._keep_polling, name="poll", daemon=True),
            Thread(target=self._keep_updating, name="update", daemon=True),
        ]

    @property
    def reaches_database(self) -> bool:
        return self._revision is not None and monotonic() - self._polled_at < _SILENT_SECONDS

    @property
    def database_hangs(self) -> bool:
        """Whether polls get neither an answer nor an error."""
        return self._revision is not None and not self.reaches_database

    def start(self) -> None:
        self.sync()
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        for event in (self._stopping, self._poll_wanted, self._update_wanted):
            event.set()
        for thread in self._threads:
            thread.join(_SILENT_SECONDS)

    def sync(self) -> None:
        self._poll()
        self._update()

    async def next_poll(self) -> None:
        """Waits for a poll that begins after now. All who wait share it."""
        asked = monotonic()
        self._poll_wanted.set()
        await self._until(lambda: self._polled_at >= asked)

    async def catch_up(self) -> None:
        await self.next_poll()
        await self._until(lambda: self._sieves.catalog.revision == self._revision)

    async def _until(self, is_done: Callable[[], bool]) -> None:
        deadline = monotonic() + _LONGEST_WAIT
        while self.reaches_database and not is_done() and monotonic() < deadline:
            await asyncio.sleep(0.01)

    def _poll(self) -> None:
        with self._poll_lock:
            began = monotonic()
            with self._database.read() as connection:
                revision = state.revision(connection)
                if revision != self._revision:
                    self.keys = active_keys(connection)
            if self._revision is None or revision < self._revision:
                self._reread.set()
            self._revision, self._polled_at = revision, began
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
                self._reread.set()
                raise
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
                self._stopping.wait(_SILENT_SECONDS)
