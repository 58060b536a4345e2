"""The tables of the hit log. Times are milliseconds, and hours are hours, since 1970."""

from sqlalchemy import BigInteger, Boolean, Column, Index, Integer, String, Table, Text, false, text

from .schema import metadata


def _index_where_given(name: str, column: str) -> Index:
    """Callers who send no such id pay nothing for its index."""
    is_given = text(f"{column} IS NOT NULL")
    return Index(name, "tenant", column, "id", sqlite_where=is_given, postgresql_where=is_given)


# An id starts with its time, so the order of ids is the order in time.
hits = Table(
    "hits",
    metadata,
    Column("id", String(40), primary_key=True),
    Column("tenant", String(64), nullable=False),
    Column("policy", String(64), nullable=False),
    Column("action", String(16), nullable=False),
    Column("content", Text, nullable=False),  # the message and its matches as JSON, which can escape a NUL
    Column("status", String(16)),
    Column("reviewer", Text),
    Column("decided", BigInteger),
    Column("user_id", Text),
    Column("content_id", Text),
    Column("markup", String(16)),
    Column("risk", Text),  # JSON
    Column("trial", Boolean, nullable=False, server_default=false()),
    Column("searched", Text),  # the message as `searched_text` gives it
    Index("hits_by_tenant", "tenant", "id"),
    Index("hits_by_status", "tenant", "status", "id"),
    Index("hits_by_action", "tenant", "action", "id"),
    Index("hits_by_policy", "tenant", "policy", "id"),
    _index_where_given("hits_by_user", "user_id"),
    _index_where_given("hits_by_content", "content_id"),
)

# The listed words that hit in each record, for the filter by word.
hit_words = Table(
    "hit_words",
    metadata,
    Column("hit_id", String(40), primary_key=True),
    Column("word", Text, primary_key=True),
    Column("tenant", String(64), nullable=False),
    Index("hit_words_by_word", "tenant", "word", "hit_id"),
)

# Counts by hour keep the charts quick however many hits there are.
action_counts = Table(
    "action_counts",
    metadata,
    Column("tenant", String(64), primary_key=True),
    Column("hour", Integer, primary_key=True),
    Column("action", String(16), primary_key=True),
    Column("hits", BigInteger, nullable=False),
)

word_counts = Table(
    "word_counts",
    metadata,
    Column("tenant", String(64), primary_key=True),
    Column("hour", Integer, primary_key=True),
    Column("word", Text, primary_key=True),
    Column("category", Text),
    Column("hits", BigInteger, nullable=False),
)
