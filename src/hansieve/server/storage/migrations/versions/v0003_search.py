"""Searching the hit log by user, by content and by text."""

import json

import sqlalchemy as sa
from alembic import op

from hansieve.textio.searching import searched_text

revision = "0003"
down_revision = "0002"

_BATCH = 500


def upgrade() -> None:
    _fill_searched()
    for name, column in (("hits_by_user", "user_id"), ("hits_by_content", "content_id")):
        is_given = sa.text(f"{column} IS NOT NULL")
        op.create_index(
            name, "hits", ["tenant", column, "id"], sqlite_where=is_given, postgresql_where=is_given
        )


def _fill_searched() -> None:
    connection, last = op.get_bind(), ""
    batch = sa.text("SELECT id, content FROM hits WHERE id > :last ORDER BY id LIMIT :size")
    fill = sa.text("UPDATE hits SET searched = :searched WHERE id = :id")
    while rows := connection.execute(batch, {"last": last, "size": _BATCH}).all():
        connection.execute(fill, [{"id": row.id, "searched": _searched(row.content)} for row in rows])
        last = rows[-1].id


def _searched(content: str) -> str:
    record = json.loads(content)
    texts = [] if record["text"] is None else [record["text"]]
    return searched_text(texts, [match["word"] for match in record["matches"]])
