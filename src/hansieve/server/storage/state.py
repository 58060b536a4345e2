"""Reads what a worker needs to check texts. Use one `Database.read()` for all that must be of the same revision."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Self

from sqlalchemy import Connection, select

from ...rules import DEFAULT_PROFILE, Action, Profile, Rule
from . import rows
from .schema import counter, edits, policies

Subject = Literal["list", "policy", "key"]


@dataclass(frozen=True, slots=True)
class Policy:
    """How one kind of text is checked: by which lists, and with which options."""

    tenant: str
    name: str
    lists: tuple[str, ...]
    profile: Profile = DEFAULT_PROFILE
    detect: tuple[str, ...] = ()
    actions: Mapping[str, Action] = field(default_factory=dict)  # by category

    @classmethod
    def from_definition(cls, tenant: str, name: str, definition: Mapping[str, Any]) -> Self:
        actions = {category: Action(action) for category, action in definition["actions"].items()}
        lists, detect = (tuple(dict.fromkeys(definition[part])) for part in ("lists", "detect"))
        return cls(tenant, name, lists, definition["profile"], detect, actions)

    def definition(self) -> dict[str, Any]:
        """The JSON that is stored."""
        return {
            "lists": list(self.lists),
            "profile": self.profile,
            "detect": list(self.detect),
            "actions": {category: action.value for category, action in self.actions.items()},
        }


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
