"""Whose message a record is, decisions and webhooks, private lists, and learning.

New columns may be left out of an insert, so that a node of the last release goes on working until it is upgraded.
"""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
_SHARED = "shared"
_MADE, _DELETED = 1, -1


def upgrade() -> None:
    _extend_records()
    _add_review()
    _add_learning()
    op.add_column("lists", sa.Column("private", sa.Boolean(), nullable=False, server_default=sa.false()))
    mark_private_lists(op.get_bind())


def _extend_records() -> None:
    for column in (
        sa.Column("user_id", sa.Text()),
        sa.Column("content_id", sa.Text()),
        sa.Column("markup", sa.String(length=16)),
        sa.Column("risk", sa.Text()),
        sa.Column("trial", sa.Boolean(), nullable=False, server_default=sa.false()),
        sa.Column("searched", sa.Text()),
        sa.Column("round_key", sa.String(length=32)),
        sa.Column("history_key", sa.String(length=32)),
        sa.Column("text_key", sa.String(length=32)),
        sa.Column("text_length", sa.Integer()),
        sa.Column("last_round", sa.BigInteger()),
    ):
        op.add_column("hits", column)
    for name, condition, *columns in (
        ("hits_by_user", "user_id IS NOT NULL", "tenant", "user_id", "id"),
        ("hits_by_content", "content_id IS NOT NULL", "tenant", "content_id", "id"),
        ("hits_by_round_key", "round_key IS NOT NULL", "round_key"),
        ("hits_by_history_key", "history_key IS NOT NULL", "history_key"),
        ("hits_not_searched", "searched IS NULL", "id"),
    ):
        op.create_index(
            name, "hits", columns, sqlite_where=sa.text(condition), postgresql_where=sa.text(condition)
        )


def _add_review() -> None:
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


def _add_learning() -> None:
    op.create_table(
        "classifier_files",
        sa.Column("id", _ID, nullable=False),
        sa.Column("tenant", sa.Text(), nullable=False),
        sa.Column("created", sa.DateTime(), nullable=False),
        sa.Column("retired", sa.DateTime()),
        sa.Column("expected", sa.JSON(), nullable=False),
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
    op.create_table(
        "jobs",
        sa.Column("id", _ID, nullable=False),
        sa.Column("tenant", sa.Text(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("target", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("created", sa.DateTime(), nullable=False),
        sa.Column("updated", sa.DateTime(), nullable=False),
        sa.Column("error", sa.JSON()),
        sa.Column("result", sa.JSON()),
        sa.PrimaryKeyConstraint("id", name="pk_jobs"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_jobs_tenant_id", "jobs", ["tenant", "id"])
    op.create_table(
        "job_proposals",
        sa.Column("job_id", _ID, nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("old", sa.JSON(), nullable=False),
        sa.Column("new", sa.JSON(), nullable=False),
        sa.Column("evidence", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name="fk_job_proposals_job_id", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("job_id", "id", name="pk_job_proposals"),
    )


def mark_private_lists(connection: sa.Connection) -> None:
    """Those that were not made as a layer over today's shared list of their name."""
    lists = sa.table("lists", sa.column("tenant"), sa.column("name"), sa.column("private", sa.Boolean()))
    for tenant, name in _private_lists(connection):
        connection.execute(lists.update().filter_by(tenant=tenant, name=name).values(private=True))


def _private_lists(connection: sa.Connection) -> list[tuple[str, str]]:
    """Replays the journal. The lists' ids would mislead, since undoing a deletion gives a list a new one."""
    shared = {"starter", "custom"}  # a new database has these, and no edit for them
    private: dict[str, dict[str, bool]] = {}  # by name, and then by tenant
    effects: dict[int, int] = {}  # of the edits that made or deleted a list
    was_private: dict[int, bool] = {}  # by the edit that deleted the list
    journal = "SELECT id, tenant, target, kind, undoes FROM edits WHERE subject = 'list' ORDER BY id"
    for edit_id, tenant, name, kind, undoes in connection.execute(sa.text(journal)):
        if effect := {"create_list": _MADE, "delete_list": _DELETED}.get(kind, -effects.get(undoes, 0)):
            effects[edit_id] = effect
        by_tenant = private.setdefault(name, {})
        if tenant != _SHARED:
            if effect == _DELETED:
                was_private[edit_id] = by_tenant.pop(tenant, False) or name not in shared
            else:  # a tenant's first edit of a shared list makes its layer too
                by_tenant.setdefault(tenant, was_private.get(undoes, name not in shared))
        elif effect == _DELETED:
            shared.discard(name)
        elif effect == _MADE:
            shared.add(name)
            if kind == "create_list":
                private[name] = dict.fromkeys(by_tenant, True)
    return [(tenant, name) for name, found in private.items() for tenant in found if found[tenant]]
