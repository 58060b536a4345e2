"""The tables of the hit log. Times are milliseconds, and hours are hours, since 1970."""

from sqlalchemy import BigInteger, Boolean, Column, Index, Integer, String, Table, Text, false, text

from ..schema import metadata


def _partial_index(name: str, condition: str, *columns: str) -> Index:
    """The records that do not meet the condition cost it nothing."""
    return Index(name, *columns, sqlite_where=text(condition), postgresql_where=text(condition))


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
    # By these `hit_merging.py` knows a message that a gateway sends again.
    Column("round_key", String(32)),
    Column("history_key", String(32)),
    Column("text_key", String(32)),
    Column("text_length", Integer),
    Column("last_round", BigInteger),
    Index("hits_by_tenant", "tenant", "id"),
    Index("hits_by_status", "tenant", "status", "id"),
    Index("hits_by_action", "tenant", "action", "id"),
    Index("hits_by_policy", "tenant", "policy", "id"),
    _partial_index("hits_pending", "status = 'pending'", "tenant", "status", "policy", "id"),
    _partial_index("hits_by_user", "user_id IS NOT NULL", "tenant", "user_id", "id"),
    _partial_index("hits_by_content", "content_id IS NOT NULL", "tenant", "content_id", "id"),
    _partial_index("hits_by_round_key", "round_key IS NOT NULL", "round_key"),
    _partial_index("hits_by_history_key", "history_key IS NOT NULL", "history_key"),
    _partial_index("hits_not_searched", "searched IS NULL", "id"),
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
