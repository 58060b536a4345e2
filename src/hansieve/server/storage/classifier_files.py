"""Reads the stored classifiers, for a worker's checks."""

from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, select

from ...classifier.public import Classifier
from .learning_schema import classifier_files, classifiers


def current_files(connection: Connection) -> dict[tuple[str, str], int]:
    """The id of each classifier's file, by tenant and name."""
    return {(row.tenant, row.name): row.file_id for row in connection.execute(select(classifiers))}


def load(connection: Connection, file_id: int) -> Classifier:
    query = select(classifier_files.c.content).where(classifier_files.c.id == file_id)
    with TemporaryDirectory() as folder:
        path = Path(folder, "stored.classifier")
        path.write_bytes(connection.execute(query).scalar_one())
        return Classifier.load(path)
