"""The routes that list, try, import and delete classifiers. `jobs.py` trains one."""

from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import BaseModel, Field

from ...limits import MAX_BATCH, MAX_TEXT_LENGTH
from ..errors import ApiError
from ..http.access import AdminKey, ReviewKey, WorkerDep
from ..http.editing import Edited, Version
from ..http.job_models import LabelFigures
from ..http.models import Body, Name, Text
from ..http.uploads import FileBody, takes_file
from ..http.verdicts import CheckedRisk
from ..storage import classifiers
from ..storage.bulk import run_job

router = APIRouter(tags=["learning"])

_LARGE_FILE_BYTES = 256 * 1024


class StoredClassifier(BaseModel):
    name: str
    shared: bool
    created: datetime
    version: str = Field(description="It changes when the classifier is replaced.")
    expected: list[LabelFigures]


class StoredClassifiers(BaseModel):
    items: list[StoredClassifier]


class ImportedClassifier(Edited):
    expected: list[LabelFigures]


class TextsToAssess(Body):
    texts: list[Text] = Field(max_length=MAX_BATCH, description=f"{MAX_TEXT_LENGTH:,} characters in all.")


class AssessedTexts(BaseModel):
    risks: list[CheckedRisk]


@router.get("/v1/classifiers", summary="List the classifiers")
def get_classifiers(worker: WorkerDep, key: ReviewKey) -> StoredClassifiers:
    """Yours and the shared ones, with what to expect of each."""
    found = classifiers.list_classifiers(worker.database, key.tenant)
    return StoredClassifiers(items=[StoredClassifier(**each) for each in found])


@router.post("/v1/classifiers/{name}/assess", summary="Try a classifier")
def assess_texts(worker: WorkerDep, key: AdminKey, name: Name, body: TextsToAssess) -> AssessedTexts:
    """Yours of this name, or else the shared one. No policy need name it, and nothing is logged."""
    if (length := sum(map(len, body.texts))) > MAX_TEXT_LENGTH:
        message = f"the texts have {length:,} characters; the limit is {MAX_TEXT_LENGTH:,}"
        raise ApiError(413, "too_large", message, cause="classifier-texts-too-long", limit=MAX_TEXT_LENGTH)
    classifier = classifiers.load(worker.database, key.tenant, name)
    return AssessedTexts(risks=[CheckedRisk(**classifier.assess(text).to_dict()) for text in body.texts])


@router.post("/v1/classifiers/{name}/import", summary="Import a classifier", openapi_extra=takes_file())
def import_classifier(worker: WorkerDep, key: AdminKey, name: Name, data: FileBody) -> ImportedClassifier:
    """The body is a file that `hansieve learn` wrote. It replaces your classifier of this name."""
    large = len(data) > _LARGE_FILE_BYTES
    outcome = run_job(worker.database, classifiers.import_classifier, key, name, data, large=large)
    worker.sync()
    return ImportedClassifier(**outcome)


@router.delete("/v1/classifiers/{name}", summary="Delete a classifier")
def delete_classifier(
    worker: WorkerDep, key: AdminKey, name: Name, expected_version: Annotated[Version | None, Query()] = None
) -> Edited:
    """It gets 409 while a policy names the classifier."""
    edit = classifiers.delete_classifier(worker.database, key, name, expected_version)
    worker.sync()
    return Edited(edit=edit)
