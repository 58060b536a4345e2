"""Word lists: reading and writing their files, and the starter lists.

`files.py` chooses the reader of a format: `plain.py`, `json_lists.py`, or for tables `csv_rows.py` and
`workbooks.py`, whose rows `tabular.py` turns into rules. Every reader returns the `Listed` of `entries.py`.
"""

from .bundled import starter_allowed, starter_rules
from .files import read_phrases, read_rules
from .writing import write_rules

__all__ = ["read_phrases", "read_rules", "starter_allowed", "starter_rules", "write_rules"]
