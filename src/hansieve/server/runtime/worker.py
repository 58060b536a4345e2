"""A worker is one process of the service. This is the object through which its routes check texts and reach storage.

A check with a known key and policy is answered from memory. Only one that goes to review waits for the database.
"""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from typing import TypeVar

from ...limits import MAX_LARGE_BODIES, MAX_TEXT_LENGTH
from ...results import Verdict
from ...rules import Action
from ..errors import ApiError
from ..learning.runner import JobRunner
from ..settings import Settings
from ..storage.database import Database
from ..storage.keys import Key, hash_key
from ..storage.log.hit_record import NO_ORIGIN, Markup, Origin
from ..storage.schema import DEFAULT_POLICY, SHARED
from . import metrics
from .checker import Checked, Checker
from .checking_threads import CheckingThreads, HasLeft
from .follower import Follower
from .grounds import NO_RULES, PolicyRules
from .hit_log import HitLog
from .log_reader import LogReader
from .log_upkeep import LogUpkeep
from .resolved_policy import ResolvedPolicy
from .sieve_cache import SieveCache
from .webhook_sender import WebhookSender

_Result = TypeVar("_Result")

# Up to these sizes a check usually costs less than handing it to a thread would.
_SHORT_TEXT = 1000
_FEW_TEXTS = 32


class Worker:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database(settings.database_url, for_requests=True)
        self.hit_log = HitLog(self.database, settings)
        self.webhooks = WebhookSender(self.database)
        self.log_reader = LogReader(self.database, self.hit_log)
        self.log_upkeep = LogUpkeep(self.database, settings)
        self.jobs = JobRunner(self.database, settings)
        self.large_bodies = defaultdict[str, asyncio.Semaphore](lambda: asyncio.Semaphore(MAX_LARGE_BODIES))
        self._sieves = SieveCache()
        self._follower = Follower(self.database, self._sieves)
        self._checkers = CheckingThreads()
        self._builder = ThreadPoolExecutor(1, "build")

    def start(self) -> None:
        self._follower.start()
        self._sieves.build(SHARED, DEFAULT_POLICY)
        self.hit_log.start()
        self.log_upkeep.start()
        self.webhooks.start()
        self.jobs.start()

    def stop(self) -> None:
        self.jobs.stop()
        self._checkers.stop()
        self._builder.shutdown(cancel_futures=True)
        self.webhooks.stop()
        self.log_upkeep.stop()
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

    def rules_of(self, tenant: str, policy_name: str) -> PolicyRules:
        """A policy's rules as they are now, if it still exists. It compiles nothing."""
        catalog = self._sieves.catalog
        resolved = ResolvedPolicy.of(catalog, tenant, policy_name)
        return resolved.rules(catalog) if resolved else NO_RULES

    async def checker(self, key: Key, policy_name: str) -> Checker:
        """A policy of the key's tenant, which is compiled on first use. Raises a 404 if there is none."""
        if checker := self._sieves.ready(key.tenant, policy_name):
            return checker
        if not self._sieves.catalog.policy(key.tenant, policy_name):
            await self._follower.catch_up()  # another worker may have only just made it
        if self._sieves.catalog.policy(key.tenant, policy_name):
            loop = asyncio.get_running_loop()
            if checker := await loop.run_in_executor(
                self._builder, self._sieves.build, key.tenant, policy_name
            ):
                return checker
        raise ApiError(
            404,
            "not_found",
            f"there is no policy {policy_name[:64]!r}; GET /v1/me names yours",
            cause="check-no-policy",
            name=policy_name[:64],
        )

    async def check(
        self,
        key: Key,
        policy_name: str,
        texts: Sequence[str],
        origins: Iterable[Origin] = repeat(NO_ORIGIN),
        *,
        markup: Markup | None = None,
        log: bool = True,
        has_left: HasLeft | None = None,
    ) -> list[Checked]:
        """Checks the texts, logs them, and waits until the records of those for review are stored."""
        length = sum(map(len, texts))
        checker = await self.checker(key, policy_name)
        checker.refuse_if_too_long(length, MAX_TEXT_LENGTH)

        def check_all() -> list[Checked]:
            return [
                self.record(key, checker, text, checker.check(text, markup), origin, markup=markup, log=log)
                for text, origin in zip(texts, origins, strict=False)
            ]

        is_small = length <= _SHORT_TEXT and len(texts) <= _FEW_TEXTS
        run = self._checkers.run_small if is_small else self._checkers.run
        return await self.stored(await run(key.tenant, check_all, has_left))

    def record(
        self,
        key: Key,
        checker: Checker,
        text: str,
        verdict: Verdict,
        origin: Origin = NO_ORIGIN,
        *,
        markup: Markup | None = None,
        log: bool = True,
    ) -> Checked:
        """Counts a check and, unless the text passed, queues its record. Give the result to `stored`."""
        is_logged = log and verdict.action is not Action.PASS
        hit_id = self.hit_log.record(key, checker, text, verdict, origin, markup) if is_logged else None
        if checker.policy.trial:
            checked = Checked(Verdict(Action.PASS, text, []), hit_id, trial=verdict, rules=checker.rules)
        else:
            checked = Checked(
                verdict, hit_id, None, is_logged and verdict.action is Action.REVIEW, checker.rules
            )
        metrics.CHECKS[checked.verdict.action].inc()
        return checked

    async def stored(self, results: list[Checked]) -> list[Checked]:
        """The results, once the records of those for review are in the database, or that has taken too long.

        A caller holds such a text back until it is decided, so a record that died with this process would hold it
        for ever.
        """
        awaited = [each.hit_id for each in results if each.is_unstored and each.hit_id]
        if not awaited:
            return results
        if self.reaches_database:
            await self.hit_log.wait_for(awaited)
        return [self._as_logged(each) for each in results]

    def _as_logged(self, checked: Checked) -> Checked:
        if not checked.hit_id or self.hit_log.holds(checked.hit_id):
            return checked
        if self.hit_log.was_refused(checked.hit_id):
            return checked._replace(hit_id=None)
        return checked._replace(is_unstored=False)

    async def off_loop(
        self, key: Key, work: Callable[[], _Result], has_left: HasLeft | None = None
    ) -> _Result:
        """Runs long work on texts in one of the tenant's threads."""
        return await self._checkers.run(key.tenant, work, has_left)
