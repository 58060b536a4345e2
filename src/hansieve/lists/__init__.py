"""Word lists: reading and writing their files, and the starter lists. It also offers `tune` and `suggest`.

`files.py` chooses the reader of a format: `plain.py`, `json_lists.py`, `yaml_lists.py`, or for tables `csv_rows.py` and
`workbooks.py`, whose rows `tabular.py` turns into rules. Every reader fills the `Reading` of `entries.py`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .bundled import starter_allowed, starter_rules
from .files import read_phrases, read_rules
from .writing import write_rules

if TYPE_CHECKING:
    from ..curation.suggest import suggest
    from ..curation.tune import tune
else:

    def __getattr__(name: str) -> object:
        # Late, since these build sieves, and sieves read lists.
        if name not in ("suggest", "tune"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"..curation.{name}", __name__), name)


__all__ = ["read_phrases", "read_rules", "starter_allowed", "starter_rules", "suggest", "tune", "write_rules"]
