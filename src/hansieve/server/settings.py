"""The options of `hansieve serve` that every worker needs."""

from dataclasses import dataclass, field

METRICS_FOLDER = "PROMETHEUS_MULTIPROC_DIR"  # prometheus_client reads this variable as it is imported


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    database_url: str = field(repr=False)  # may hold a password
    keep_days: int = 30  # how long the hit log keeps a record
    store_text: bool = True  # whether a record holds the message, or only the words that hit
