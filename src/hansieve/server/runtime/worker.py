"""A worker is one process of the service. This is the object through which its routes check texts and reach storage.

A check with a known key and policy is answered from memory, and never waits for the database.
"""

import asyncio
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ...limits import MAX_TEXT_LENGTH
from ...results import Verdict
from ...rules import Action
from ...sieve import Sieve
from ..errors import ApiError, database_unavailable
from ..settings import Settings
from ..storage.database import Database
from ..storage.keys import Key, hash_key
from ..storage.schema import DEFAULT_POLICY, SHARED
from . import metrics
from .follower import Follower
from .hit_log import HitLog
from .sieve_cache import SieveCache

_Result = TypeVar("_Result")

# Up to these sizes a check costs less than handing it to a thread would.
_SHORT_TEXT = 1000
_FEW_TEXTS = 32
_CHECKING_THREADS = 4


class Worker:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(settings.database_url)
        self.hit_log = HitLog(self.database, settings)
        self._sieves = SieveCache()
        self._follower = Follower(self.database, self._sieves)
        # Not FastAPI's thread pool, which routes that wait for the database can use up.
        self._checkers = ThreadPoolExecutor(_CHECKING_THREADS, "check")
        self._builder = ThreadPoolExecutor(1, "build")

    def start(self) -> None:
        self._follower.start()
        self._sieves.build(SHARED, DEFAULT_POLICY)
        self.hit_log.start()

    def stop(self) -> None:
        self._checkers.shutdown(cancel_futures=True)
        self._builder.shutdown(cancel_futures=True)
        self.hit_log.stop()
        self._follower.stop()
        self.database.close()

    @property
    def revision(self) -> int:
        """The number of the latest edit that this worker's checks follow."""
        return self._sieves.catalog.revision

    @property
    def reaches_database(self) -> bool:
        return self._follower.reaches_database

    async def refuse_if_database_hangs(self) -> None:
        """Raises a 503. Without it, a call that needs the database would wait without end, and hold a thread."""
        if await self._follower.database_hangs():
            raise database_unavailable()

    def sync(self) -> None:
        """Blocks until this worker has applied every committed edit. Call it after an edit, before the reply."""
        self._follower.sync()

    async def key(self, secret: str) -> Key | None:
        """The key with this secret, or None if it is unknown or revoked."""
        hashed = hash_key(secret)
        if hashed not in self._follower.keys:
            await self._follower.next_poll()  # another worker may have only just made it
        return self._follower.keys.get(hashed)

    def policy_names(self, key: Key) -> list[str]:
        return self._sieves.catalog.policy_names(key.tenant)

    async def sieve(self, key: Key, policy_name: str) -> Sieve:
        """The sieve for a policy of the key's tenant, which is built on first use. Raises a 404 if there is none."""
        if sieve := self._sieves.ready(key.tenant, policy_name):
            return sieve
        if not self._sieves.catalog.policy(key.tenant, policy_name):
            await self._follower.catch_up()  # another worker may have only just made it
        if self._sieves.catalog.policy(key.tenant, policy_name):
            loop = asyncio.get_running_loop()
            if sieve := await loop.run_in_executor(
                self._builder, self._sieves.build, key.tenant, policy_name
            ):
                return sieve
        raise ApiError(404, "not_found", f"there is no policy {policy_name[:64]!r}; GET /v1/me names yours")

    async def check(
        self, key: Key, policy_name: str, texts: Sequence[str], *, log: bool = True
    ) -> list[tuple[Verdict, str | None]]:
        """Each text's verdict, and the id of its record if it has one."""
        length = sum(map(len, texts))
        if length > MAX_TEXT_LENGTH:
            raise ApiError(
                413, "too_large", f"the texts have {length:,} characters; the limit is {MAX_TEXT_LENGTH:,}"
            )
        sieve = await self.sieve(key, policy_name)

        def check_all() -> list[tuple[Verdict, str | None]]:
            results = []
            for text in texts:
                verdict = sieve.check(text)
                results.append((verdict, self.record(key, policy_name, text, verdict, log=log)))
            return results

        is_small = length <= _SHORT_TEXT and len(texts) <= _FEW_TEXTS
        return check_all() if is_small else await self.off_loop(check_all)

    def record(
        self, key: Key, policy_name: str, text: str, verdict: Verdict, *, log: bool = True
    ) -> str | None:
        """Counts a check and, unless the text passed, logs it and returns the record's id."""
        metrics.CHECKS[verdict.action].inc()
        if verdict.action is Action.PASS or not log:
            return None
        return self.hit_log.record(key, policy_name, text, verdict)

    async def off_loop(self, work: Callable[[], _Result]) -> _Result:
        """Runs long work on texts in a thread, so that the event loop serves other callers meanwhile."""
        return await asyncio.get_running_loop().run_in_executor(self._checkers, work)
