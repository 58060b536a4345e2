"""Runs searches and stats, which may read much of the hit log, so that they hold up nobody else.

Long reads take turns: one at a time for a tenant, and a few for the worker. One that waits for its turn holds no thread
and no connection. A search takes a new turn for each slice, so that no transaction is long.
"""

import asyncio
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from sqlalchemy import Connection
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect

from ..storage.database import Database
from ..storage.log import hit_search
from ..storage.log.hit_search import Search, SearchProgress
from .checking_threads import HasLeft
from .hit_log import HitLog

_Result = TypeVar("_Result")

_LONG_READS = 2  # at a time


class LogReader:
    def __init__(self, database: Database, hit_log: HitLog) -> None:
        self._database = database
        self._hit_log = hit_log
        self._turns = asyncio.Semaphore(_LONG_READS)
        self._turn_of = defaultdict[str, asyncio.Lock](asyncio.Lock)

    async def search(self, search: Search, offset: int, limit: int, has_left: HasLeft) -> SearchProgress:
        """The finished search."""
        await self._hit_log.catch_up()  # a caller who reads straight after a check expects its record
        progress = SearchProgress()
        while not progress.is_done:
            step = partial(hit_search.advance, search=search, offset=offset, limit=limit, so_far=progress)
            if search.reads_candidates:
                progress = await self._in_turn(search.tenant, step, has_left)
            else:
                progress = await run_in_threadpool(self._read, step)
        return progress

    async def read(self, tenant: str, work: Callable[[Connection], _Result], has_left: HasLeft) -> _Result:
        """The result of one long read."""
        await self._hit_log.catch_up()
        return await self._in_turn(tenant, work, has_left)

    async def _in_turn(
        self, tenant: str, work: Callable[[Connection], _Result], has_left: HasLeft
    ) -> _Result:
        async with self._turn_of[tenant], self._turns:
            if await has_left():
                raise ClientDisconnect
            return await run_in_threadpool(self._read, work)

    def _read(self, work: Callable[[Connection], _Result]) -> _Result:
        with self._database.read() as connection:
            return work(connection)
