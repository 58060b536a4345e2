"""What a record is known by when a gateway sends its message again."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("hits", sa.Column("round_key", sa.String(length=32)))
    op.add_column("hits", sa.Column("history_key", sa.String(length=32)))
    op.add_column("hits", sa.Column("text_key", sa.String(length=32)))
    op.add_column("hits", sa.Column("text_length", sa.Integer()))
    op.add_column("hits", sa.Column("last_round", sa.BigInteger()))
    for key in ("round_key", "history_key"):
        is_set = sa.text(f"{key} IS NOT NULL")
        op.create_index(f"hits_by_{key}", "hits", [key], sqlite_where=is_set, postgresql_where=is_set)
