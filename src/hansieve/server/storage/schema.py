"""The tables, except those in `learning_schema` and `log/`. A change here needs a migration."""

from datetime import UTC, datetime

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
    false,
)

# A tenant is one customer or team, with its own keys, lists, policies and hits. This one is the operator's, and every
# other tenant can use its lists and policies.
SHARED = "shared"
DEFAULT_POLICY = "default"

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)

# SQLite numbers rows by itself only in a column of type INTEGER, which has 64 bits there.
Id = BigInteger().with_variant(Integer, "sqlite")


class UtcTime(TypeDecorator[datetime]):
    """A time that comes back in UTC from either database."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


# One row, with the revision. Edits lock it, so they commit in the order of their numbers and no poll misses one.
counter = Table("counter", metadata, Column("revision", BigInteger, nullable=False))

keys = Table(
    "keys",
    metadata,
    Column("id", Id, primary_key=True),
    Column("hash", Text, nullable=False, unique=True),
    Column("prefix", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("tenant", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("created", UtcTime, nullable=False),
    Column("revoked", UtcTime),
)

# A row for each layer of a list; see `layers`.
lists = Table(
    "lists",
    metadata,
    Column("id", Id, primary_key=True),
    Column("tenant", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("description", Text, nullable=False),
    Column("private", Boolean, nullable=False, server_default=false()),  # it is no layer over a shared list
    UniqueConstraint("tenant", "name"),
)

rules = Table(
    "rules",
    metadata,
    Column("id", Id, primary_key=True),
    Column("list_id", Id, ForeignKey("lists.id"), nullable=False),
    Column("word", Text, nullable=False),
    Column("settings", Text, nullable=False),  # JSON of the other fields that differ from their defaults
    # These three repeat the above, for searching.
    Column("action", Text, nullable=False),
    Column("category", Text),
    Column("spellings", Text, nullable=False),  # the word and its aliases, case-folded
    Index(None, "list_id", "id"),
    Index(None, "list_id", "word"),
    sqlite_autoincrement=True,  # or the id on a stale page could come to mean another rule
)

phrases = Table(
    "phrases",
    metadata,
    Column("id", Id, primary_key=True),
    Column("list_id", Id, ForeignKey("lists.id"), nullable=False),
    Column("phrase", Text, nullable=False),
    Column("folded", Text, nullable=False),  # case-folded, for searching
    UniqueConstraint("list_id", "phrase"),
)

policies = Table(
    "policies",
    metadata,
    Column("tenant", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("definition", JSON, nullable=False),
)

# The journal; see `journal`.
edits = Table(
    "edits",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),  # the revision that it made
    Column("tenant", Text, nullable=False),
    Column("key_id", Id, ForeignKey("keys.id"), nullable=False),
    Column("time", UtcTime, nullable=False),
    Column("subject", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("target", Text, nullable=False),
    Column("undoes", Id, ForeignKey("edits.id"), unique=True),
    Column("added", Integer, nullable=False),
    Column("removed", Integer, nullable=False),
    Column("sample", JSON, nullable=False),
    Column("words", JSON, nullable=False),  # JSON's null if they are many
    Column("phrases_changed", Boolean, nullable=False),
    # Last, since they can be huge and SQLite reads a row from its start.
    Column("before", JSON, nullable=False),
    Column("after", JSON, nullable=False),
    Index(None, "tenant", "id"),
)

# A row for each import that made an edit, and one with no edit for each that was cancelled; see `imports`.
imports = Table(
    "imports",
    metadata,
    Column("tenant", Text, primary_key=True),
    Column("ticket", Text, primary_key=True),
    Column("edit_id", Id, ForeignKey("edits.id"), unique=True),
    Column("file", Text),
    Column("mode", Text),
)
