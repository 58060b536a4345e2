"""Reads what a worker needs to check texts. Use one `Database.read()` for all that must be of the same revision."""

from collections.abc import Collection
from typing import Literal, NamedTuple

from sqlalchemy import Connection, select

from ...rules import Rule
from . import rows
from .policy import Policy
from .schema import counter, edits, policies

Subject = Literal["list", "policy", "key", "classifier"]


class EditSummary(NamedTuple):
    """What one edit touched. For a list, `words` are those whose rules changed, or None if they are many."""

    revision: int
    subject: Subject
    tenant: str
    target: str
    words: list[str] | None
    phrases_changed: bool


def revision(connection: Connection) -> int:
    """The number of the latest edit."""
    latest: int = connection.execute(select(counter.c.revision)).scalar_one()
    return latest


def edits_since(connection: Connection, revision: int) -> list[EditSummary]:
    query = select(*edits.c["id", "subject", "tenant", "target", "words", "phrases_changed"])
    return [
        EditSummary(*row)
        for row in connection.execute(query.where(edits.c.id > revision).order_by(edits.c.id))
    ]


def load_policies(connection: Connection) -> dict[tuple[str, str], Policy]:
    """Every tenant's policies, by tenant and name."""
    found = connection.execute(select(policies))
    return {(row.tenant, row.name): Policy.from_definition(*row) for row in found}


def load_rules(connection: Connection, list_id: int, words: Collection[str] | None = None) -> list[Rule]:
    """The rules for these words, or all."""
    return [rows.unpack(*rule) for rule in rows.read_rules(connection, list_id, words).values()]
