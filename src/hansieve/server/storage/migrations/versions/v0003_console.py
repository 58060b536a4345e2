"""The leases that share out the review queue, the file or cancellation of each import, and dismissed words."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "leases",
        sa.Column("tenant", sa.String(64), nullable=False),
        sa.Column("hit_id", sa.String(40), nullable=False),
        sa.Column("holder", sa.Text(), nullable=False),
        sa.Column("is_current", sa.Boolean(), nullable=False),
        sa.Column("expires", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("tenant", "hit_id", name="pk_leases"),
    )
    pending = sa.text("status = 'pending'")
    op.create_index(
        "hits_pending",
        "hits",
        ["tenant", "status", "policy", "id"],
        sqlite_where=pending,
        postgresql_where=pending,
    )
    op.create_table(
        "imports",
        sa.Column("tenant", sa.Text(), nullable=False),
        sa.Column("ticket", sa.Text(), nullable=False),
        sa.Column("edit_id", _ID),
        sa.Column("file", sa.Text()),
        sa.Column("mode", sa.Text()),
        sa.PrimaryKeyConstraint("tenant", "ticket", name="pk_imports"),
        sa.ForeignKeyConstraint(["edit_id"], ["edits.id"], name="fk_imports_edit_id"),
        sa.UniqueConstraint("edit_id", name="uq_imports_edit_id"),
    )
    op.create_table(
        "dismissed_words",
        sa.Column("tenant", sa.Text(), nullable=False),
        sa.Column("word", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("tenant", "word", name="pk_dismissed_words"),
    )
