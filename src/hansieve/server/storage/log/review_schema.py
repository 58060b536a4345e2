"""The tables of decisions, leases, webhooks and erasures. Times are milliseconds since 1970."""

from sqlalchemy import BigInteger, Boolean, Column, Index, Integer, String, Table, Text

from ..schema import metadata

# A decision outlives its record, so it repeats what a caller needs of that.
decisions = Table(
    "decisions",
    metadata,
    Column("tenant", String(64), primary_key=True),
    Column("position", BigInteger, primary_key=True),  # in the tenant's feed
    Column("hit_id", String(40), nullable=False),
    Column("status", String(16), nullable=False),
    Column("reviewer", Text, nullable=False),
    Column("decided", BigInteger, nullable=False),
    Column("user_id", Text),
    Column("content_id", Text),
    Index("decisions_by_hit", "hit_id"),
    Index("decisions_by_user", "tenant", "user_id"),
    Index("decisions_by_time", "decided"),
)

# The last position that each tenant's feed gave out.
feeds = Table(
    "feeds",
    metadata,
    Column("tenant", String(64), primary_key=True),
    Column("position", BigInteger, nullable=False),
)

# The pending records that each reviewer has in hand.
leases = Table(
    "leases",
    metadata,
    Column("tenant", String(64), primary_key=True),
    Column("hit_id", String(40), primary_key=True),
    Column("holder", Text, nullable=False),
    Column("is_current", Boolean, nullable=False),  # it is being read, so nobody may take it over
    Column("expires", BigInteger, nullable=False),
)

webhooks = Table(
    "webhooks",
    metadata,
    Column("tenant", String(64), primary_key=True),
    Column("url", Text, nullable=False),
    Column("secret", Text, nullable=False),
    Column("position", BigInteger, nullable=False),  # the decisions after it wait to be delivered
    Column("due", BigInteger),  # no call is made before then; null if the receiver wants no more
    Column("claimed_until", BigInteger, nullable=False),  # one worker is calling, and no other may
    Column("failures", Integer, nullable=False),  # in a row
    Column("last_error", Text),
    Column("last_delivered", BigInteger),
)

erasures = Table(
    "erasures",
    metadata,
    Column("user_hash", String(64), primary_key=True),  # of the tenant and the user's id
    Column("erased", BigInteger, nullable=False),
    Index("erasures_by_time", "erased"),
)
