"""Stores and loads classifiers' files. One that was replaced or deleted is kept for a while, for an undo."""

import os
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple, Self

from sqlalchemy import Connection, select

from ...classifier.public import Classifier
from ...errors import ClassifierError, Fault, parameters_of
from ...limits import MAX_LABEL_LENGTH, MAX_LIST_BYTES, MAX_RETIRED_CLASSIFIERS
from .learning_schema import classifier_files, classifiers
from .rows import is_storable


class ClassifierFile(NamedTuple):
    content: bytes
    expected: list[dict[str, Any]]

    @classmethod
    def of(cls, classifier: Classifier) -> Self:
        for label in classifier.categories:
            if len(label) > MAX_LABEL_LENGTH or not is_storable(label):
                message = (
                    f"the label {label[:40]!r} is longer than {MAX_LABEL_LENGTH} characters, or holds a NUL or a "
                    "lone surrogate; rename it in the examples"
                )
                raise ClassifierError(
                    Fault(message, cause="examples-bad-label", label=label[:40], limit=MAX_LABEL_LENGTH)
                )
        with TemporaryDirectory() as folder:
            classifier.save(path := Path(folder, "classifier"))
            content = path.read_bytes()
        if len(content) > MAX_LIST_BYTES:
            message = f"the classifier is past the limit of {MAX_LIST_BYTES >> 20} MiB; give fewer examples or labels"
            raise ClassifierError(Fault(message, cause="saved-too-large", megabytes=MAX_LIST_BYTES >> 20))
        return cls(content, [{"label": label, **it._asdict()} for label, it in classifier.expected.items()])


def current_files(connection: Connection) -> dict[tuple[str, str], int]:
    """The id of each classifier's file, by tenant and name."""
    return {(row.tenant, row.name): row.file_id for row in connection.execute(select(classifiers))}


def load(connection: Connection, file_id: int) -> Classifier:
    query = select(classifier_files.c.content).where(classifier_files.c.id == file_id)
    return parse(connection.execute(query).scalar_one(), "stored.classifier")


def parse(content: bytes, name: str) -> Classifier:
    """Errors call the file `name`."""
    with TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        try:
            return Classifier.load(path)
        except ClassifierError as error:
            # The caller did not choose the name either, so the console shows none.
            parameters = {key: value for key, value in parameters_of(error).items() if key != "file"}
            raise ClassifierError(Fault(str(error).removeprefix(folder + os.sep), **parameters)) from None


def add(connection: Connection, tenant: str, file: ClassifierFile) -> int:
    new = classifier_files.insert().values(tenant=tenant, created=datetime.now(UTC), **file._asdict())
    file_id: int = connection.execute(new.returning(classifier_files.c.id)).scalar_one()
    return file_id


def holds(connection: Connection, file_id: int, file: ClassifierFile) -> bool:
    query = select(classifier_files.c.id).filter_by(id=file_id, content=file.content)
    return connection.scalar(query) is not None


def retire(connection: Connection, tenant: str, file_id: int) -> None:
    """Notes that no classifier has this file, and deletes the tenant's oldest such files if they are too many."""
    connection.execute(classifier_files.update().filter_by(id=file_id).values(retired=datetime.now(UTC)))
    oldest = (
        select(classifier_files.c.id)
        .where(classifier_files.c.tenant == tenant, classifier_files.c.retired.is_not(None))
        .order_by(classifier_files.c.retired.desc())
        .offset(MAX_RETIRED_CLASSIFIERS)
    )
    connection.execute(classifier_files.delete().where(classifier_files.c.id.in_(oldest)))


def reinstate(connection: Connection, file_id: int) -> bool:
    """Keeps a retired file from expiring. False if it is gone."""
    return (
        connection.execute(classifier_files.update().filter_by(id=file_id).values(retired=None)).rowcount > 0
    )


def expire(connection: Connection, before: datetime) -> None:
    connection.execute(classifier_files.delete().where(classifier_files.c.retired < before))
