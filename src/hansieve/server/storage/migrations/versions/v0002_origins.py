"""Whose message a record is, private lists, and classifiers."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("hits", sa.Column("user_id", sa.Text()))
    op.add_column("hits", sa.Column("content_id", sa.Text()))
    op.add_column("hits", sa.Column("markup", sa.String(length=16)))
    op.add_column("hits", sa.Column("risk", sa.Text()))
    op.add_column("hits", sa.Column("trial", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.add_column("hits", sa.Column("searched", sa.Text()))
    op.add_column("lists", sa.Column("private", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.create_table(
        "classifier_files",
        sa.Column("id", _ID, nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_classifier_files"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "classifiers",
        sa.Column("tenant", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("file_id", _ID, nullable=False),
        sa.ForeignKeyConstraint(["file_id"], ["classifier_files.id"], name="fk_classifiers_file_id"),
        sa.PrimaryKeyConstraint("tenant", "name", name="pk_classifiers"),
    )
