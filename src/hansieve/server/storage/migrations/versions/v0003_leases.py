"""Adds the leases that share out the review queue, and an index of each policy's pending records."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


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
