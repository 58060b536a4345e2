"""Imports, previews and exports a file of allowed phrases. `rule_files` has the same functions for rules."""

import csv
import io
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from sqlalchemy import Connection

from ...errors import ListError
from ...lists import read_phrases
from ...lists.cells import escape
from ...lists.writing import to_jsonl
from . import rows
from .database import Database
from .journal import editing, record
from .keys import Key
from .layers import ListPart, layer_id, layer_to_add_to, only_shared, rewrite
from .transfer import SAMPLE, Format, Upload, check_count


def import_file(database: Database, key: Key, name: str, upload: Upload) -> dict[str, Any]:
    new = _parse(upload)
    with editing(database) as connection:
        list_id = layer_to_add_to(connection, key.tenant, name)
        old = _replaced(connection, list_id, upload, new)
        edit = rewrite(connection, list_id, name, {}, ListPart(phrases=new), old)
        edit_id = record(connection, key.tenant, key.id, "import", edit)
    return {**_summary(old, new), "edit": edit_id}


def preview_file(database: Database, key: Key, name: str, upload: Upload) -> dict[str, Any]:
    new = _parse(upload)
    with database.read() as connection:
        if only_shared(connection, key.tenant, name):
            return _summary([], new)
        return _summary(_replaced(connection, layer_id(connection, key.tenant, name), upload, new), new)


def export_file(database: Database, tenant: str, name: str, form: Format) -> bytes:
    with database.read() as connection:
        phrases = rows.read_phrases(connection, layer_id(connection, tenant, name))
    if form == "jsonl":
        return to_jsonl(phrases)
    text = io.StringIO()
    # With one column and no quotes, a phrase's semicolon could be taken for the delimiter.
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([["word"], *([escape(each)] for each in phrases)])
    return text.getvalue().encode("utf-8-sig")


def _parse(upload: Upload) -> list[str]:
    # The library reads phrases only from files. Of the caller's file name, only a harmless ending goes into the path.
    ending = Path(upload.filename).suffix
    with TemporaryDirectory(prefix="hansieve-") as folder:
        file = Path(folder, "upload" + (ending if ending[1:].isalnum() and len(ending) < 10 else ""))
        file.write_bytes(upload.data)
        try:
            phrases = read_phrases(file, encoding=upload.encoding)
        except ListError as error:
            raise ListError(str(error).replace(str(file), upload.filename)) from None
    check_count(upload, len(phrases), "phrases")
    for phrase in phrases:
        if not rows.is_storable(phrase):
            raise ListError(f"{upload.filename}: {phrase!r} holds a NUL or a lone surrogate; remove it")
    return phrases


def _replaced(connection: Connection, list_id: int, upload: Upload, new: list[str]) -> list[str]:
    """The stored phrases that the upload takes the place of."""
    return rows.read_phrases(connection, list_id, None if upload.replaces_all else new)


def _summary(old: list[str], new: list[str]) -> dict[str, Any]:
    kept = len(set(old) & set(new))
    return {"phrases": len(new), "added": len(new) - kept, "removed": len(old) - kept, "sample": new[:SAMPLE]}
