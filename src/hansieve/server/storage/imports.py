"""Decides whether an import may commit: only if it is as its preview was, and has not been cancelled.

The caller names an import with a ticket. The import and its cancellation each insert the row for that ticket, so
exactly one of them wins, also on different nodes and in whichever order they arrive. A closed connection could not
tell the caller which.
"""

import hashlib
import secrets
from typing import Any

from sqlalchemy import Connection, Text, cast, select

from ..errors import ApiError
from .database import Database
from .journal import Edit, record
from .keys import Key
from .log.upserts import insert_into
from .schema import SHARED, edits, imports
from .transfer import Upload
from .versions import version_of


def preview_version(connection: Connection, tenant: str, name: str, upload: Upload) -> str:
    """It changes with the file, with how that is read, and with each edit to the same part of the list's layers."""
    same_part = edits.c.phrases_changed if upload.of_phrases else cast(edits.c.words, Text) != "[]"
    latest = select(edits.c.id).filter_by(subject="list", target=name).where(same_part)
    revisions = [
        connection.scalar(latest.filter_by(tenant=owner).order_by(edits.c.id.desc()).limit(1))
        for owner in (tenant, SHARED)
    ]
    file = hashlib.sha256(upload.data).hexdigest(), upload.filename, upload.encoding
    return version_of(name, revisions, file, upload.mode, upload.of_phrases)


def check_import(connection: Connection, tenant: str, name: str, upload: Upload) -> None:
    """Call it first in the import's transaction."""
    if upload.ticket and connection.scalar(
        select(imports.c.ticket).filter_by(tenant=tenant, ticket=upload.ticket)
    ):
        raise _ticket_taken()  # `record_import` would refuse too, but only after all the writing
    expected = upload.expected_version
    if expected is not None and expected != preview_version(connection, tenant, name, upload):
        message = "the list, the file or the options have changed since that preview; preview it again"
        raise ApiError(409, "conflict", message, cause="import-outdated")


def record_import(connection: Connection, key: Key, upload: Upload, edit: Edit) -> int | None:
    """Call it last in the import's transaction, so that a cancellation can win until then."""
    edit_id = record(connection, key.tenant, key.id, "import", edit)
    row = {"edit_id": edit_id, "file": upload.filename or None, "mode": upload.mode}
    if edit_id and not _take_ticket(connection, key.tenant, upload.ticket or secrets.token_hex(16), **row):
        raise _ticket_taken()
    return edit_id


def cancel_import(database: Database, tenant: str, ticket: str) -> int | None:
    """Returns the import's edit if it came first. Otherwise no import with this ticket will ever commit."""
    with database.write() as connection:
        _take_ticket(connection, tenant, ticket)
        edit_id: int | None = connection.scalar(
            select(imports.c.edit_id).filter_by(tenant=tenant, ticket=ticket)
        )
    return edit_id


def _take_ticket(connection: Connection, tenant: str, ticket: str, **values: Any) -> bool:
    insert = insert_into(connection, imports).values(tenant=tenant, ticket=ticket, **values)
    return connection.scalar(insert.on_conflict_do_nothing().returning(imports.c.ticket)) is not None


def _ticket_taken() -> ApiError:
    message = (
        "the import with this ticket was cancelled, or has been made already; give each import a new ticket"
    )
    return ApiError(409, "conflict", message, cause="import-ticket-taken")
