"""Deletes the hit log's expired records, and makes those that an earlier release wrote searchable by text."""

import logging
from threading import Event, Thread

from ..settings import Settings
from ..storage.database import DATABASE_DOWN, Database
from ..storage.log import hit_ids, hit_removal, hit_search

_IDLE_SECONDS = 60
_PAUSE_SECONDS = 0.2  # between two batches, so that checks and other writers get their turn
_STOP_SECONDS = 1

_log = logging.getLogger(__name__)


class LogUpkeep:
    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._keep = settings.keep_days * 24 * hit_ids.HOUR
        self._stopping = Event()
        self._thread = Thread(target=self._run, name="log upkeep", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        if self._thread.is_alive():
            self._thread.join(_STOP_SECONDS)

    def step(self) -> bool:
        """Does one batch of each, and says whether more is left."""
        with self._database.write() as connection:
            has_more = hit_removal.expire(connection, hit_ids.now() - self._keep)
        with self._database.write() as connection:
            return hit_search.fill_searched(connection) or has_more

    def _run(self) -> None:
        pause = _PAUSE_SECONDS
        while not self._stopping.wait(pause):
            try:
                pause = _PAUSE_SECONDS if self.step() else _IDLE_SECONDS
            except DATABASE_DOWN:  # the follower reports it
                pause = _IDLE_SECONDS
            except Exception:
                _log.exception("The hit log could not be tidied.")
                pause = _IDLE_SECONDS
