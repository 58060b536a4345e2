"""Delivers decisions to the tenants' webhooks. Every worker takes part.

One thread claims and settles calls in the database. The calls run side by side on an event loop in a second thread, so
that a slow receiver holds up no other, and a slow database makes no call time out.
"""

import asyncio
import logging
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from threading import Event, Thread

from anyio.from_thread import BlockingPortal, start_blocking_portal
from sqlalchemy.exc import SQLAlchemyError

from ...limits import MAX_WEBHOOK_CALLS, MAX_WEBHOOK_SECONDS
from ..storage.database import Database, database_trouble
from ..storage.log import webhooks
from ..storage.log.webhooks import Delivery, FailedCall
from .webhook_call import call

_log = logging.getLogger(__name__)
_POLL_SECONDS = 0.5
_CLAIM_SECONDS = 2 * MAX_WEBHOOK_SECONDS  # for the call, and then to settle it
_GRACE_SECONDS = 1  # at shutdown, for the calls under way
_STOP_SECONDS = 3  # at shutdown in all, should the database hang


class WebhookSender:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._calls: dict[Future[FailedCall | None], Delivery] = {}  # until they are settled
        self._woken, self._stopping = Event(), Event()
        self._thread = Thread(target=self._run, name="webhooks", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self.wake()
        if self._thread.is_alive():
            self._thread.join(_STOP_SECONDS)

    def wake(self) -> None:
        """Looks for calls to make without waiting for the next poll."""
        self._woken.set()

    def _run(self) -> None:
        with start_blocking_portal(backend_options={"loop_factory": _new_loop}) as portal:
            failing = False
            while not self._stopping.is_set():
                try:
                    self._settle_ended()
                    self._begin_calls(portal)
                    failing = False
                except SQLAlchemyError as error:
                    if not failing:
                        _log.warning("Webhooks wait for the database: %s", database_trouble(error))
                    failing = True
                self._woken.wait(_POLL_SECONDS)
                self._woken.clear()
            for unfinished in wait(self._calls, _GRACE_SECONDS).not_done:
                unfinished.cancel()
            with suppress(SQLAlchemyError):  # the claims then run out
                self._settle_ended()

    def _begin_calls(self, portal: BlockingPortal) -> None:
        for delivery in webhooks.claim(self._database, MAX_WEBHOOK_CALLS - len(self._calls), _CLAIM_SECONDS):
            running = portal.start_task_soon(call, delivery)
            self._calls[running] = delivery
            running.add_done_callback(lambda _: self.wake())

    def _settle_ended(self) -> None:
        for ended in [each for each in self._calls if each.done()]:
            delivery = self._calls[ended]
            with self._database.write() as connection:
                if ended.cancelled():
                    webhooks.release(connection, delivery)
                else:
                    webhooks.settle(connection, delivery, ended.result())
            del self._calls[ended]
            if not ended.cancelled() and (failure := ended.result()) and not delivery.failures:
                _log.warning("The webhook of %r is failing: %s", delivery.tenant, failure.error)


def _new_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    # Names are looked up in these threads, and one that hangs must not take the last.
    loop.set_default_executor(ThreadPoolExecutor(MAX_WEBHOOK_CALLS, "look up"))
    return loop
