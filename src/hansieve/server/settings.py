"""How a node is set up."""

from dataclasses import dataclass, field

METRICS_FOLDER = "PROMETHEUS_MULTIPROC_DIR"  # prometheus_client reads this variable as it is imported


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    database_url: str = field(repr=False)  # may hold a password
    keep_days: int = 30
    store_text: bool = True
