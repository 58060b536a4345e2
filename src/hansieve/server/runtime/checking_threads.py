"""Runs long work on texts in threads, so that the event loop serves other callers meanwhile.

A tenant gets only a few of the threads at a time, so its other calls wait for its own, and not another tenant's.
"""

import asyncio
from collections import defaultdict
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from time import monotonic, thread_time
from typing import TypeVar

from starlette.requests import ClientDisconnect

_Result = TypeVar("_Result")

HasLeft = Callable[[], Awaitable[bool]]  # such as `Request.is_disconnected`

_THREADS = 16
_THREADS_OF_A_TENANT = 2
_SLOW_SECONDS = 0.01  # of CPU, for work that was taken to be small
_TIMES_IN_THREADS = 20  # so slow work takes at most this part of the event loop's time


class CheckingThreads:
    def __init__(self) -> None:
        # Not FastAPI's thread pool, which routes that wait for the database can use up.
        self._pool = ThreadPoolExecutor(_THREADS, "check")
        self._turns = defaultdict[str, asyncio.Semaphore](lambda: asyncio.Semaphore(_THREADS_OF_A_TENANT))
        self._slow_until: dict[str, float] = {}

    async def run_small(self, tenant: str, work: Callable[[], _Result], has_left: HasLeft | None) -> _Result:
        """Works on the event loop, unless the tenant's small work has lately been slow, as a text full of hits is."""
        if monotonic() < self._slow_until.get(tenant, 0):
            return await self.run(tenant, work, has_left)
        began = thread_time()
        result = work()
        if (taken := thread_time() - began) > _SLOW_SECONDS:
            self._slow_until[tenant] = monotonic() + taken * _TIMES_IN_THREADS
        return result

    async def run(self, tenant: str, work: Callable[[], _Result], has_left: HasLeft | None = None) -> _Result:
        """Work whose caller left while it waited for its turn is not done."""
        has_to_wait = self._turns[tenant].locked()
        async with self._turns[tenant]:
            if has_to_wait and has_left and await has_left():
                raise ClientDisconnect
            return await asyncio.get_running_loop().run_in_executor(self._pool, work)

    def stop(self) -> None:
        self._pool.shutdown(cancel_futures=True)
