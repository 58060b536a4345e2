"""Word lists: reading and writing their files, and the starter lists. It also offers `tune`, from `curation/`.

`files.py` chooses the reader of a format: `plain.py`, `json_lists.py`, `yaml_lists.py`, or for tables `csv_rows.py` and
`workbooks.py`, whose rows `tabular.py` turns into rules. Every reader fills the `Reading` of `entries.py`.
"""

from typing import TYPE_CHECKING

from .bundled import starter_allowed, starter_rules
from .files import read_phrases, read_rules
from .writing import write_rules

if TYPE_CHECKING:
    from ..curation.tune import tune
else:

    def __getattr__(name: str) -> object:
        # Late, since tuning builds sieves, and sieves read lists.
        if name != "tune":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ..curation.tune import tune

        return tune


__all__ = ["read_phrases", "read_rules", "starter_allowed", "starter_rules", "tune", "write_rules"]
