"""Every decision, webhooks, and erased users."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "decisions",
        sa.Column("tenant", sa.String(length=64), nullable=False),
        sa.Column("position", sa.BigInteger(), nullable=False),
        sa.Column("hit_id", sa.String(length=40), nullable=False),
        sa.Column("status", sa.String(length=16), nullable=False),
        sa.Column("reviewer", sa.Text(), nullable=False),
        sa.Column("decided", sa.BigInteger(), nullable=False),
        sa.Column("user_id", sa.Text()),
        sa.Column("content_id", sa.Text()),
        sa.PrimaryKeyConstraint("tenant", "position", name="pk_decisions"),
    )
    # Later positions are at least the time in milliseconds, so they follow these without a row in `feeds`.
    op.execute(
        "INSERT INTO decisions (tenant, position, hit_id, status, reviewer, decided) "
        "SELECT tenant, row_number() OVER (PARTITION BY tenant ORDER BY decided, id), id, status, reviewer, decided "
        "FROM hits WHERE decided IS NOT NULL"
    )
    op.create_index("decisions_by_hit", "decisions", ["hit_id"])
    op.create_index("decisions_by_user", "decisions", ["tenant", "user_id"])
    op.create_index("decisions_by_time", "decisions", ["decided"])
    op.create_table(
        "feeds",
        sa.Column("tenant", sa.String(length=64), nullable=False),
        sa.Column("position", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("tenant", name="pk_feeds"),
    )
    op.create_table(
        "webhooks",
        sa.Column("tenant", sa.String(length=64), nullable=False),
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.Column("position", sa.BigInteger(), nullable=False),
        sa.Column("due", sa.BigInteger()),
        sa.Column("claimed_until", sa.BigInteger(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("last_error", sa.Text()),
        sa.Column("last_delivered", sa.BigInteger()),
        sa.PrimaryKeyConstraint("tenant", name="pk_webhooks"),
    )
    op.create_table(
        "erasures",
        sa.Column("user_hash", sa.String(length=64), nullable=False),
        sa.Column("erased", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("user_hash", name="pk_erasures"),
    )
    op.create_index("erasures_by_time", "erasures", ["erased"])
