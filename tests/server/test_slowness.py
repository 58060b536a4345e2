"""A worker tells slowness, which callers wait out, from a database that hangs. The tests move the clock."""

import asyncio
import itertools
from threading import Event

import pytest
from processes import bearer, wait_until

from hansieve.server.runtime import follower
from hansieve.server.runtime.resolved_policy import Recipe
from hansieve.server.storage import state


class Clock:
    """The follower's `monotonic` and `asyncio.sleep`. Time all but stands still until a test adds to `skipped`."""

    def __init__(self):
        self.skipped = 0
        self.sleeps = 0
        self.on_sleep = lambda: None
        self._readings = itertools.count(1)

    def monotonic(self):
        return self.skipped + next(self._readings) * 1e-6

    async def sleep(self, seconds):
        self.sleeps += 1
        assert self.sleeps < 6000, "the caller is kept waiting without end"
        self.on_sleep()
        await asyncio.sleep(seconds)


class Stall:
    """Holds up every call of a function, until `over` is set."""

    def __init__(self, function):
        self.begun, self.over = Event(), Event()
        self._function = function

    def call(self, *arguments):
        self.begun.set()
        self.over.wait()
        return self._function(*arguments)

    def lasts(self, seconds, clock):
        """The seconds pass while a caller waits. The stall ends only if that caller then goes on waiting."""

        def on_sleep():
            if clock.skipped:
                self.over.set()
            elif self.begun.is_set():
                clock.skipped = seconds

        clock.on_sleep = on_sleep


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(follower, "monotonic", clock.monotonic)
    monkeypatch.setattr(follower, "asyncio", clock)
    monkeypatch.setattr(follower, "_TICK_SECONDS", 600)  # so only `tick` makes them pass
    monkeypatch.setattr(follower, "POLL_SECONDS", 600)  # so a worker polls only when a caller asks
    return clock


@pytest.fixture
def near(clock, start_service):
    return start_service()


@pytest.fixture
def far(clock, start_service):
    return start_service()


@pytest.fixture
def stall(far, monkeypatch):
    """Stalls a function. It needs `far`, so that the stalls end before that worker has to stop."""
    stalls = []

    def start(owner, name):
        stalls.append(stall := Stall(getattr(owner, name)))
        monkeypatch.setattr(owner, name, lambda *arguments: stall.call(*arguments))
        return stall

    yield start
    for each in stalls:
        each.over.set()


def check(service, headers=None, **options):
    return service.post("/v1/check", json={"text": "傻逼", **options}, headers=headers)


def add_rule(service):
    return service.post("/v1/lists/custom/rules", json={"rules": ["青苹果"]})


def add_policy_that_forces_a_build(service):
    """Another worker learns of `names` only when it has compiled the changed `default`."""
    for name in ("default", "names"):
        service.put(f"/v1/policies/{name}", json={"lists": ["custom"]}).raise_for_status()


def begin_stalled_poll(service, stall):
    poll = stall(state, "revision")
    service.worker._follower._poll_wanted.set()
    assert poll.begun.wait(60)
    return poll


def tick(service, times):
    for _ in range(times):
        service.worker._follower._tick()


def test_a_worker_that_was_paused_between_polls_blames_no_database(near, far, clock):
    clock.skipped += 60
    tick(near, 2 * follower._SILENT_TICKS)
    assert near.get("/healthz").json()["status"] == "ok"
    assert check(far, bearer(near.make_key())).status_code == 200
    near.put("/v1/policies/names", json={"lists": ["custom"]}).raise_for_status()
    clock.skipped += 60
    assert check(far, policy="names").status_code == 200


def test_a_worker_that_was_paused_during_a_poll_lets_it_finish(far, clock, stall):
    poll = begin_stalled_poll(far, stall)
    clock.skipped = 60
    tick(far, 1)
    assert far.get("/healthz").json()["status"] == "ok"
    poll.over.set()
    assert add_rule(far).status_code == 200


def test_a_new_key_waits_for_a_slow_database(near, far, clock, stall):
    headers = bearer(near.make_key())
    stall(state, "revision").lasts(4, clock)
    assert check(far, headers).status_code == 200


def test_a_new_policy_waits_for_a_slow_build(near, far, clock, stall):
    add_policy_that_forces_a_build(near)
    stall(Recipe, "build").lasts(20, clock)
    assert check(far, policy="names").status_code == 200


def test_nobody_waits_without_end_for_a_build(near, far, clock, stall):
    add_policy_that_forces_a_build(near)
    stall(Recipe, "build").lasts(31, clock)
    assert check(far, policy="names").status_code == 404


def test_nobody_waits_for_a_build_that_has_failed(near, far, monkeypatch):
    def fail(*_):
        raise MemoryError

    add_policy_that_forces_a_build(near)
    monkeypatch.setattr(Recipe, "build", fail)
    assert check(far, policy="names").status_code == 404
    assert check(far).json()["action"] == "mask"


def test_nobody_waits_for_a_database_that_hangs(far, clock, stall):
    poll = begin_stalled_poll(far, stall)
    tick(far, follower._SILENT_TICKS - 1)
    assert far.get("/healthz").json()["status"] == "ok"
    tick(far, 1)
    assert far.get("/healthz").json()["status"] == "degraded"
    assert "hansieve_database_up 0.0" in far.get("/metrics").text
    refusal = add_rule(far)
    assert (refusal.status_code, refusal.json()["error"]["code"]) == (503, "database_unavailable")
    assert check(far).json()["action"] == "mask"
    assert check(far, bearer("unknown")).status_code == 401
    assert check(far, policy="unknown").status_code == 404
    assert clock.sleeps == 0

    poll.over.set()
    wait_until(lambda: far.get("/healthz").json()["status"] == "ok")
    assert add_rule(far).status_code == 200
