"""The tables of classifiers, and of the jobs that tune, suggest and train."""

from sqlalchemy import JSON, Column, ForeignKey, Index, Integer, LargeBinary, Table, Text

from .schema import Id, UtcTime, metadata

# A file's content never changes, so that a worker loads each once, and an undo can name an earlier one again.
classifier_files = Table(
    "classifier_files",
    metadata,
    Column("id", Id, primary_key=True),
    Column("tenant", Text, nullable=False),
    Column("created", UtcTime, nullable=False),
    Column("retired", UtcTime),  # when it was replaced or deleted
    Column("expected", JSON, nullable=False),  # `Classifier.expected`, so that a listing loads no file
    Column("content", LargeBinary, nullable=False),  # what `Classifier.save` writes
    sqlite_autoincrement=True,
)

classifiers = Table(
    "classifiers",
    metadata,
    Column("tenant", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    Column("file_id", Id, ForeignKey("classifier_files.id"), nullable=False),
)

jobs = Table(
    "jobs",
    metadata,
    Column("id", Id, primary_key=True),
    Column("tenant", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("target", Text, nullable=False),  # the name of the list, policy or classifier
    Column("state", Text, nullable=False),
    Column("created", UtcTime, nullable=False),
    Column("updated", UtcTime, nullable=False),  # its worker's last heartbeat, or when it ended
    Column("error", JSON),
    Column("result", JSON),
    Index(None, "tenant", "id"),
    sqlite_autoincrement=True,  # or a worker could take a later job for its own deleted one
)

job_proposals = Table(
    "job_proposals",
    metadata,
    Column("job_id", Id, ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    Column("id", Integer, primary_key=True),  # from 1, in the order of the report
    Column("reason", Text, nullable=False),
    Column("old", JSON, nullable=False),  # this and `new` are rules, as `rows.pack` gives them
    Column("new", JSON, nullable=False),
    Column("evidence", JSON, nullable=False),
)

# These outlast the job that suggested them, so that a later job does not offer them again.
dismissed_words = Table(
    "dismissed_words",
    metadata,
    Column("tenant", Text, primary_key=True),
    Column("word", Text, primary_key=True),
)
