"""The tables of classifiers."""

from sqlalchemy import Column, ForeignKey, LargeBinary, Table, Text

from .schema import Id, metadata

# Never changed, so that a worker loads each once, and an undo can name an earlier one again.
classifier_files = Table(
    "classifier_files",
    metadata,
    Column("id", Id, primary_key=True),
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
