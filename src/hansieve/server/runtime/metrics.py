"""The Prometheus metrics. Every label comes from a fixed set, never from a caller.

With several workers, `hansieve serve` names a folder in which each keeps its figures, and any of them adds them up.
"""

import os
from collections.abc import Callable
from functools import cache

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
    "1 if the last poll of the database worked, else 0.",
    registry=_registry,
    multiprocess_mode="mostrecent",
)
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
    registry = CollectorRegistry()
    multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)


@cache
def duration_observer(route: str, status: int) -> Callable[[float], None]:
    """The function that records a request's seconds. It is cached, to spare each request the lookup of labels."""
    return _durations.labels(route, status).observe
