"""The routes that start, show, cancel and delete the jobs that tune a list, suggest words or train a classifier."""

from importlib.util import find_spec
from typing import Annotated

from fastapi import APIRouter, Depends, Query
from pydantic import BaseModel, Field
from starlette.concurrency import run_in_threadpool

from ... import curation
from ...classifier import public
from ...limits import MAX_LABEL_LENGTH
from ...rules import DEFAULT_PROFILE, Profile
from ...textio.decoding import check_encoding
from ..errors import ApiError
from ..http.access import AdminKey, WorkerDep
from ..http.editing import PathId
from ..http.job_models import Job
from ..http.models import Limit, Name, Offset, Page, Stored
from ..http.uploads import FileBody, FileEncoding, FileName, takes_file
from ..learning.tasks import Sources, SuggestTask, TrainTask, TuneTask
from ..learning.uploads import UploadedFile
from ..storage import classifiers, jobs, proposals
from ..storage.jobs import JobKind
from ..storage.schema import DEFAULT_POLICY

router = APIRouter(tags=["learning"])

_TAKES_FILE = takes_file(required=False)


class Jobs(Page[Job]):
    can_train: bool = Field(description="Whether this node has the `learn` extra.")
    stores_text: bool = Field(description="If not, a job can neither learn from records nor quote messages.")


class DeletedJob(BaseModel):
    id: int


async def _sources(
    worker: WorkerDep,
    key: AdminKey,
    data: FileBody,
    filename: FileName = "",
    encoding: FileEncoding = "",
    records: Annotated[bool, Query(description="Learn from your approved and rejected records.")] = False,
) -> Sources:
    check_encoding(encoding or None)
    if filename and not data:
        message = f"{filename}: the file is empty; send its content as the request's body"
        raise ApiError(422, "invalid_request", message, cause="job-file-empty", name=filename)
    if records and not worker.settings.store_text:
        message = "the server runs with --no-store-text, so records have no text; upload examples instead"
        raise ApiError(422, "invalid_request", message, cause="job-text-not-stored")
    file = UploadedFile(data, filename or "upload", encoding or None) if data else None
    return Sources(key, file, records, may_quote=worker.settings.store_text)


_GivenSources = Annotated[Sources, Depends(_sources)]


async def _examples(sources: _GivenSources) -> Sources:
    if not (sources.file or sources.has_records):
        message = "send a table with the columns text and label as the body, or give records=true"
        raise ApiError(422, "invalid_request", message, cause="job-without-examples")
    return sources


_GivenExamples = Annotated[Sources, Depends(_examples)]
_FalseAlarms = Annotated[
    float, Query(ge=0, le=1, description="The share of innocent messages that may be flagged.")
]


@router.post("/v1/jobs/tune", summary="Start tuning a list", openapi_extra=_TAKES_FILE)
def start_tuning(
    worker: WorkerDep,
    sources: _GivenSources,
    name: Annotated[Name, Query(alias="list")],
    false_alarms: _FalseAlarms = curation.FALSE_ALARMS,
    profile: Annotated[Profile, Query(description="That of the policies which use it.")] = DEFAULT_PROFILE,
    column: Annotated[
        Stored, Query(max_length=MAX_LABEL_LENGTH, description="Where a table has the messages, as `a,b`.")
    ] = "",
    labelled: Annotated[bool, Query(description="The file is a table of examples.")] = False,
) -> Job:
    """The body is a file of ordinary messages, or empty. The job changes nothing, and makes proposals."""
    if labelled and column:
        message = "a table of examples has the columns text and label; leave out column or labelled"
        raise ApiError(422, "invalid_request", message, cause="job-column-with-labels")
    with worker.database.read() as connection:
        proposals.layers_in_force(connection, sources.key.tenant, name)  # refuses an unknown list
    columns = tuple(each.strip() for each in column.split(",")) if column else ()
    return Job(**worker.jobs.submit(TuneTask(name, profile, false_alarms, columns, labelled), sources))


@router.post("/v1/jobs/suggest", summary="Start suggesting words", openapi_extra=_TAKES_FILE)
async def start_suggesting(
    worker: WorkerDep,
    sources: _GivenExamples,
    policy: Annotated[Name, Query(description="The words are those that it lacks.")] = DEFAULT_POLICY,
    top: Annotated[int | None, Query(ge=1, lt=2**31, description="The most words to propose.")] = None,
) -> Job:
    """The body is a table with the columns `text` and `label`. The job changes nothing, and makes proposals."""
    checker = await worker.checker(sources.key, policy)
    task = SuggestTask(policy, checker.sieve, top)
    return Job(**await run_in_threadpool(worker.jobs.submit, task, sources))


@router.post("/v1/jobs/train", summary="Start training a classifier", openapi_extra=_TAKES_FILE)
def start_training(
    worker: WorkerDep,
    sources: _GivenExamples,
    classifier: Annotated[Name, Query(description="The name to store it under.")],
    false_alarms: _FalseAlarms = public.FALSE_ALARMS,
) -> Job:
    """The body is a table with the columns `text` and `label`. The job stores the classifier, in one edit."""
    if not _can_train():
        message = (
            "training needs `pip install 'hansieve[learn]'` on the server; "
            "or import a classifier that `hansieve learn` wrote"
        )
        raise ApiError(422, "invalid_request", message, cause="job-cannot-train")
    with worker.database.read() as connection:
        classifiers.refuse_if_full(connection, sources.key.tenant, classifier)
    return Job(**worker.jobs.submit(TrainTask(classifier, false_alarms), sources))


@router.get("/v1/jobs", summary="List the jobs")
def get_jobs(
    worker: WorkerDep, key: AdminKey, kind: JobKind | None = None, offset: Offset = 0, limit: Limit = 50
) -> Jobs:
    """Your tenant's jobs, newest first."""
    page = jobs.page_of_jobs(worker.database, key.tenant, kind=kind, offset=offset, limit=limit)
    return Jobs(**page, can_train=_can_train(), stores_text=worker.settings.store_text)


@router.get("/v1/jobs/{id}", summary="Show a job")
def get_job(worker: WorkerDep, key: AdminKey, id: PathId) -> Job:
    with worker.database.read() as connection:
        return Job(**jobs.find(connection, key.tenant, id))


@router.post("/v1/jobs/{id}/cancel", summary="Cancel a job")
def cancel_job(worker: WorkerDep, key: AdminKey, id: PathId) -> Job:
    """A job that has already ended stays as it is."""
    return Job(**jobs.cancel(worker.database, key.tenant, id))


@router.delete("/v1/jobs/{id}", summary="Delete a job")
def delete_job(worker: WorkerDep, key: AdminKey, id: PathId) -> DeletedJob:
    """Stops the job, and deletes it with its proposals and the messages that they quote. Its edits stay."""
    jobs.delete(worker.database, key.tenant, id)
    return DeletedJob(id=id)


def _can_train() -> bool:
    return find_spec("sklearn") is not None
