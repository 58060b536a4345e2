"""The routes that list, import and delete classifiers. `jobs.py` trains one."""

from datetime import datetime

from fastapi import APIRouter
from pydantic import BaseModel

from ..http.access import AdminKey, ReviewKey, WorkerDep
from ..http.editing import Edited
from ..http.job_models import LabelFigures
from ..http.models import Name
from ..http.uploads import FileBody, takes_file
from ..storage import classifiers
from ..storage.bulk import run_job

router = APIRouter(tags=["learning"])

_LARGE_FILE_BYTES = 256 * 1024


class StoredClassifier(BaseModel):
    name: str
    shared: bool
    created: datetime
    expected: list[LabelFigures]


class StoredClassifiers(BaseModel):
    items: list[StoredClassifier]


class ImportedClassifier(Edited):
    expected: list[LabelFigures]


@router.get("/v1/classifiers", summary="List the classifiers")
def get_classifiers(worker: WorkerDep, key: ReviewKey) -> StoredClassifiers:
    """Yours and the shared ones, with what to expect of each."""
    found = classifiers.list_classifiers(worker.database, key.tenant)
    return StoredClassifiers(items=[StoredClassifier(**each) for each in found])


@router.post("/v1/classifiers/{name}/import", summary="Import a classifier", openapi_extra=takes_file())
def import_classifier(worker: WorkerDep, key: AdminKey, name: Name, data: FileBody) -> ImportedClassifier:
    """The body is a file that `hansieve learn` wrote. It replaces your classifier of this name."""
    large = len(data) > _LARGE_FILE_BYTES
    outcome = run_job(worker.database, classifiers.import_classifier, key, name, data, large=large)
    worker.sync()
    return ImportedClassifier(**outcome)


@router.delete("/v1/classifiers/{name}", summary="Delete a classifier")
def delete_classifier(worker: WorkerDep, key: AdminKey, name: Name) -> Edited:
    """It gets 409 while a policy names the classifier."""
    edit = classifiers.delete_classifier(worker.database, key, name)
    worker.sync()
    return Edited(edit=edit)
