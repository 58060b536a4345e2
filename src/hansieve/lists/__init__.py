"""Word lists: reading them from files, and the starter lists."""

from .bundled import starter_allowed, starter_rules
from .files import read_phrases, read_rules
from .writing import write_rules

__all__ = ["read_phrases", "read_rules", "starter_allowed", "starter_rules", "write_rules"]
