"""The routes that import and export a list's rules or allowed phrases as a file."""

import re
from types import ModuleType
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Depends, Query, Response
from pydantic import BaseModel, Field

from ...lists.workbooks import ZIP_MAGIC
from ..http.access import AdminKey, WorkerDep
from ..http.differences import ChangedThing
from ..http.editing import Owner
from ..http.models import Body, Name
from ..http.uploads import FILE_SCHEMA, FileBody, FileEncoding, FileName, takes_file
from ..runtime.worker import Worker
from ..storage import browsing, imports, phrase_files, rule_files
from ..storage.bulk import MANY_ROWS, run_job
from ..storage.keys import Key
from ..storage.transfer import Format, Mode, Upload
from .rules import RuleFields

router = APIRouter(prefix="/v1", tags=["lists"])

_LARGE_FILE_BYTES = 16 * 1024
_MEDIA_TYPES = {"csv": "text/csv", "jsonl": "application/x-ndjson"}
_TICKET = r"^[A-Za-z0-9_-]{1,64}$"
_TAKES_FILE = takes_file()
_GIVES_FILE: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"content": dict.fromkeys(_MEDIA_TYPES.values(), FILE_SCHEMA)}},
}


class _Imported(BaseModel):
    omissions: list[dict[str, Any]] = Field(
        [], description="The lines that are left out and the columns that are ignored, as lint's findings."
    )
    omission_count: int = 0
    disabled: int = Field(0, description="The rows that the file marks as disabled, which are left out too.")
    version: str | None = Field(None, description="In a preview, the import's `expected_version`.")
    losses: list[ChangedThing] = Field([], description="In a preview, the first that would go or change.")


class ImportedRules(_Imported):
    rules: int = Field(description="The rules in the file, without repeats.")
    added: int
    replaced: int
    removed: int
    unchanged: int | None = Field(None, description="In a preview, how many of `replaced` stay as they are.")
    hidden: int | None = Field(None, description="In a preview, the shared rules that would stop applying.")
    sample: list[RuleFields]
    findings: list[dict[str, Any]] = Field(
        [], description="In a preview, lint's first findings, gravest first."
    )
    finding_count: int | None = Field(None, description="Null unless this is a preview.")
    edit: int | None = None


class ImportedPhrases(_Imported):
    phrases: int = Field(description="The phrases in the file, without repeats.")
    added: int
    removed: int
    sample: list[str]
    warnings: list[str] = Field(description="The phrases that switch a listed word off.")
    switched_off: list[str] = Field([], description="In a preview, the first of those words.")
    edit: int | None = None


class Cancellation(Body):
    ticket: str = Field(pattern=_TICKET)


class Cancelled(BaseModel):
    edit: int | None = Field(
        description="Null if the import is stopped. Otherwise it was made: undo this edit."
    )


async def _upload(
    data: FileBody,
    filename: FileName = "",
    encoding: FileEncoding = "",
    mode: Annotated[Mode, Query(description="`replace` also removes what the file lacks.")] = "add",
    strict: Annotated[bool, Query(description="Refuse the file if it has any omissions.")] = False,
    expected_version: Annotated[
        str | None,
        Query(pattern="^[0-9a-f]{16}$", description="The preview's `version`. Any other gets 409."),
    ] = None,
    ticket: Annotated[
        str | None, Query(pattern=_TICKET, description="A new, random name for this import, to cancel it by.")
    ] = None,
) -> Upload:
    return Upload(
        data,
        filename,
        encoding or None,
        mode,
        is_strict=strict,
        expected_version=expected_version,
        ticket=ticket,
    )


_Upload = Annotated[Upload, Depends(_upload)]
_Preview = Annotated[bool, Query(description="Report what would happen, and change nothing.")]


@router.post("/lists/{name}/rules/import", summary="Import rules", openapi_extra=_TAKES_FILE)
def import_rules(
    worker: WorkerDep, key: AdminKey, name: Name, upload: _Upload, preview: _Preview = False
) -> ImportedRules:
    """Imports the file that is the body, in one edit."""
    return ImportedRules(**_import(rule_files, worker, key, name, upload, preview))


@router.post("/lists/{name}/phrases/import", summary="Import allowed phrases", openapi_extra=_TAKES_FILE)
def import_phrases(
    worker: WorkerDep, key: AdminKey, name: Name, upload: _Upload, preview: _Preview = False
) -> ImportedPhrases:
    """Imports the file that is the body, in one edit."""
    return ImportedPhrases(
        **_import(phrase_files, worker, key, name, upload._replace(of_phrases=True), preview)
    )


@router.post("/imports/cancel", summary="Cancel an import")
def cancel_import(worker: WorkerDep, key: AdminKey, body: Cancellation) -> Cancelled:
    """Stops the import with this ticket, on any node, whether it is under way or has yet to arrive."""
    return Cancelled(edit=imports.cancel_import(worker.database, key.tenant, body.ticket))


@router.get("/lists/{name}/rules/export", summary="Export rules", **_GIVES_FILE)
def export_rules(worker: WorkerDep, owner: Owner, name: Name, format: Format = "csv") -> Response:
    """The rules with every field, as a file that can be imported again."""
    return _export(rule_files, worker, owner, name, format, f"{name}.{format}")


@router.get("/lists/{name}/phrases/export", summary="Export allowed phrases", **_GIVES_FILE)
def export_phrases(worker: WorkerDep, owner: Owner, name: Name, format: Format = "csv") -> Response:
    """The allowed phrases, as a file that can be imported again."""
    return _export(phrase_files, worker, owner, name, format, f"{name}-allowed.{format}")


def _import(files: ModuleType, worker: Worker, key: Key, name: str, upload: Upload, preview: bool) -> Any:
    """`files` is `rule_files` or `phrase_files`, which have the same functions."""
    large = (
        len(upload.data) > _LARGE_FILE_BYTES
        or upload.data.startswith(ZIP_MAGIC)  # a small workbook may unpack to any size
        or (upload.mode == "replace" and browsing.list_size(worker.database, key.tenant, name) > MANY_ROWS)
    )
    job = files.preview_file if preview else files.import_file
    outcome = run_job(worker.database, job, key, name, upload, large=large)
    if not preview:
        worker.sync()
    return outcome


def _export(
    files: ModuleType, worker: Worker, owner: str, name: str, form: Format, filename: str
) -> Response:
    large = browsing.list_size(worker.database, owner, name) > MANY_ROWS
    data = run_job(worker.database, files.export_file, owner, name, form, large=large)
    ascii_name = re.sub(r"[^A-Za-z0-9_.-]", "_", filename)
    full_name = quote(filename, safe="")
    headers = {
        "Content-Disposition": f"attachment; filename=\"{ascii_name}\"; filename*=UTF-8''{full_name}",
        "X-Content-Type-Options": "nosniff",
    }
    return Response(data, media_type=_MEDIA_TYPES[form], headers=headers)
