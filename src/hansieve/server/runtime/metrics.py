"""The Prometheus metrics. Every label comes from a fixed set, never from a caller.

With several workers, `hansieve serve` names a folder in which each keeps its figures, and any of them adds them up.
"""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, generate_latest, multiprocess

from ...rules import Action
from ..settings import METRICS_FOLDER

_registry = CollectorRegistry()
_checks = Counter("hansieve_checks", "Texts checked, by verdict.", ["action"], registry=_registry)
_durations = Histogram(
    "hansieve_request_duration_seconds",
    "Time to the start of the reply, by route and status.",
    ["route", "status"],
    buckets=(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30),
    registry=_registry,
)

CHECKS = {action: _checks.labels(action.value) for action in Action}
DATABASE_UP = Gauge(
    "hansieve_database_up",
    "0 while a worker cannot reach the database, else 1.",
    registry=_registry,
    multiprocess_mode="livemin",
)
DATABASE_UP.set(1)  # a process that has not polled must not pull the node's figure down
REVISION = Gauge(
    "hansieve_revision",
    "The last edit that has been applied.",
    registry=_registry,
    multiprocess_mode="mostrecent",
)
HITS_WAITING = Gauge(
    "hansieve_hit_log_waiting",
    "Records that wait to be written to the hit log.",
    registry=_registry,
    multiprocess_mode="livesum",
)
HITS_DROPPED = Counter("hansieve_hit_log_dropped", "Records that the hit log has lost.", registry=_registry)


def exposition() -> bytes:
    """The whole node's metrics, in Prometheus's text format."""
    if METRICS_FOLDER not in os.environ:
        return generate_latest(_registry)
    _forget_dead_workers(Path(os.environ[METRICS_FOLDER]))
    registry = CollectorRegistry()
    multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)


def _forget_dead_workers(folder: Path) -> None:
    """Or the last gauges of a killed worker would count for ever."""
    if sys.platform == "win32":  # where signal 0 is Ctrl-C
        return
    for pid in {int(file.stem.rpartition("_")[2]) for file in folder.glob("gauge_live*.db")}:
        try:
            os.kill(pid, 0)
        except OSError:
            with suppress(FileNotFoundError):  # another worker was quicker
                multiprocess.mark_process_dead(pid)  # type: ignore[no-untyped-call]


@cache
def duration_observer(route: str, status: int) -> Callable[[float], None]:
    """The function that records a request's seconds. It is cached, to spare each request the lookup of labels."""
    return _durations.labels(route, status).observe
