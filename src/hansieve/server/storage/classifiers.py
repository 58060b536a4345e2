"""The edits to classifiers. A classifier is a name for a file, and the journal holds only the file's id."""

from typing import Any

from sqlalchemy import Connection, func, select

from ...classifier.public import Classifier
from ...limits import MAX_CLASSIFIERS
from ..errors import ApiError
from . import classifier_files, learning_schema
from .classifier_files import ClassifierFile
from .database import Database
from .journal import Edit, changed_since, editing, record
from .keys import Key
from .learning_schema import classifiers
from .schema import SHARED
from .state import load_policies
from .versions import version_of


def list_classifiers(database: Database, tenant: str) -> list[dict[str, Any]]:
    """The tenant's and the shared ones, by name."""
    files = learning_schema.classifier_files
    query = (
        select(classifiers.c.name, *files.c["id", "tenant", "created", "expected"])
        .join_from(classifiers, files)
        .where(classifiers.c.tenant.in_((tenant, SHARED)))
        .order_by(classifiers.c.name, classifiers.c.tenant == SHARED)
    )
    with database.read() as connection:
        found = connection.execute(query).all()
    return [{**row._asdict(), "shared": row.tenant == SHARED, "version": version_of(row.id)} for row in found]


def load(database: Database, tenant: str, name: str) -> Classifier:
    """The tenant's of this name, or else the shared one."""
    with database.read() as connection:
        file_id = _file_id(connection, tenant, name) or _file_id(connection, SHARED, name)
        if file_id is None:
            message = f"there is no classifier {name!r}; GET /v1/classifiers names yours"
            raise ApiError(404, "not_found", message, cause="classifier-missing", name=name)
        return classifier_files.load(connection, file_id)


def import_classifier(database: Database, key: Key, name: str, content: bytes) -> dict[str, Any]:
    file = ClassifierFile.of(classifier_files.parse(content, "upload"))
    with editing(database) as connection:
        return {"edit": put_classifier(connection, key, name, file), "expected": file.expected}


def put_classifier(connection: Connection, key: Key, name: str, file: ClassifierFile) -> int | None:
    """Creates or replaces one. The connection must come from `editing`."""
    current = _file_id(connection, key.tenant, name)
    if current is not None and classifier_files.holds(connection, current, file):
        return None
    edit = _set(connection, key.tenant, name, classifier_files.add(connection, key.tenant, file))
    return record(connection, key.tenant, key.id, "put_classifier", edit)


def delete_classifier(database: Database, key: Key, name: str, expected: str | None = None) -> int | None:
    with editing(database) as connection:
        if (file_id := _file_id(connection, key.tenant, name)) is None:
            message = f"you have no classifier {name!r} of your own"
            raise ApiError(404, "not_found", message, cause="classifier-missing", name=name)
        if expected not in (None, version_of(file_id)):
            message = f"the classifier {name!r} was replaced since you read that version; read it again"
            raise ApiError(409, "conflict", message, cause="classifier-replaced", name=name)
        _refuse_if_named(connection, key.tenant, name)
        edit = _set(connection, key.tenant, name, None)
        return record(connection, key.tenant, key.id, "delete_classifier", edit)


def revert(connection: Connection, tenant: str, name: str, before: int | None, after: int | None) -> Edit:
    """Undoes an edit of a classifier, given the ids of its files. None stands for the classifier's absence."""
    if _file_id(connection, tenant, name) != after:
        raise changed_since(f"the classifier {name!r}")
    if before is None:
        if tenant == SHARED or _file_id(connection, SHARED, name) is None:  # else policies fall back on that
            _refuse_if_named(connection, tenant, name)
    elif not classifier_files.reinstate(connection, before):
        message = f"that version of the classifier {name!r} has expired; train or import it again"
        raise ApiError(409, "conflict", message, cause="classifier-expired", name=name)
    return _set(connection, tenant, name, before)


def refuse_if_full(connection: Connection, tenant: str, name: str) -> None:
    """Refuses a classifier of this name if it would be one too many."""
    others = select(func.count()).where(classifiers.c.tenant == tenant, classifiers.c.name != name)
    if connection.execute(others).scalar_one() >= MAX_CLASSIFIERS:
        message = f"the limit is {MAX_CLASSIFIERS} classifiers; delete or replace one"
        raise ApiError(409, "conflict", message, cause="classifier-limit", limit=MAX_CLASSIFIERS)


def _refuse_if_named(connection: Connection, tenant: str, name: str) -> None:
    files = classifier_files.current_files(connection)
    for policy in load_policies(connection).values():
        if policy.classifier_file(files) == files[tenant, name]:
            remedy = f"names the classifier {name!r}; take it out there first"
            if policy.tenant != tenant:
                raise ApiError(
                    409, "conflict", f"a tenant's policy {remedy}", cause="classifier-in-tenants-use"
                )
            message = f"the policy {policy.name!r} {remedy}"
            raise ApiError(409, "conflict", message, cause="classifier-in-use", policy=policy.name)


def _file_id(connection: Connection, tenant: str, name: str) -> int | None:
    file_id: int | None = connection.scalar(select(classifiers.c.file_id).filter_by(tenant=tenant, name=name))
    return file_id


def _set(connection: Connection, tenant: str, name: str, file_id: int | None) -> Edit:
    """Gives the name to a file, or deletes the classifier if that is None."""
    before = connection.scalar(
        classifiers.delete().filter_by(tenant=tenant, name=name).returning(classifiers.c.file_id)
    )
    if file_id is not None:
        refuse_if_full(connection, tenant, name)
        connection.execute(classifiers.insert().values(tenant=tenant, name=name, file_id=file_id))
    if before is not None:
        classifier_files.retire(connection, tenant, before)
    return Edit("classifier", name, before, file_id)
