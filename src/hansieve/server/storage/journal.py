"""The journal is the table `edits`, with a row for every change to a list, policy, key or classifier.

Edits are numbered in the order of their commits, and the latest number is the database's revision. Workers poll the
revision to learn of edits, and undo reads what an edit changed. So every edit must be made in this way:

    with editing(database) as connection:
        edit = ...  # change the tables, and describe that as an `Edit`
        return record(connection, key.tenant, key.id, kind, edit)
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, Literal

from sqlalchemy import Connection, select

from ..errors import ApiError
from .database import Database
from .schema import counter, edits
from .state import Subject

Kind = Literal[
    "create_list",
    "delete_list",
    "add_rules",
    "change_rule",
    "delete_rules",
    "import",
    "add_phrases",
    "delete_phrases",
    "put_policy",
    "delete_policy",
    "create_key",
    "revoke_key",
    "put_classifier",
    "delete_classifier",
    "apply_tuning",
    "apply_suggestions",
    "switch_off",
    "switch_on",
    "undo",
]

_FEW_WORDS = 1_000  # more are not noted, and workers then read the whole list again
_SAMPLE = 5  # the words and phrases that the history shows


@dataclass(frozen=True, slots=True)
class Edit:
    """What one edit did to its `target`, the name of a list, policy, key or classifier.

    `before` and `after` hold only what changed, as JSON; `revert` in the subject's module reads them to undo the edit.
    The other fields are for lists: how many rules and phrases came and went, and which words and phrases they were.
    """

    subject: Subject
    target: str
    before: Any
    after: Any
    added: int = 0
    removed: int = 0
    words: Sequence[str] = ()
    phrases: Sequence[str] = ()


@contextmanager
def editing(database: Database) -> Iterator[Connection]:
    """A transaction beside which no other edit runs, in any worker."""
    with database.write_in_turn() as connection:
        connection.execute(select(counter).with_for_update())
        yield connection


def record(
    connection: Connection, tenant: str, key_id: int, kind: Kind, edit: Edit, *, undoes: int | None = None
) -> int | None:
    """Adds the edit to the journal, and returns its id, which is the new revision. None if it changed nothing."""
    if edit.before == edit.after:
        return None
    raised = counter.update().values(revision=counter.c.revision + 1).returning(counter.c.revision)
    revision: int = connection.execute(raised).scalar_one()
    connection.execute(
        edits.insert().values(
            id=revision,
            tenant=tenant,
            key_id=key_id,
            time=datetime.now(UTC),
            subject=edit.subject,
            kind=kind,
            target=edit.target,
            undoes=undoes,
            added=edit.added,
            removed=edit.removed,
            sample=[*edit.words[:_SAMPLE], *edit.phrases[:_SAMPLE]][:_SAMPLE],
            words=list(edit.words) if len(edit.words) <= _FEW_WORDS else None,
            phrases_changed=bool(edit.phrases),
            before=edit.before,
            after=edit.after,
        )
    )
    return revision


def changed_since(what: str, **place: str) -> ApiError:
    """The refusal of an undo that a later edit is in the way of. `place` may name the `list`, and the `word` in it."""
    message = f"a later edit changed {what}; undo that one first"
    return ApiError(409, "conflict", message, cause="edit-overtaken", **place)
