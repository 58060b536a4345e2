"""The file that each import came from, and the imports that were cancelled."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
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
