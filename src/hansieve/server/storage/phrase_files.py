"""Imports, previews and exports a file of allowed phrases. `rule_files` has the same functions for rules."""

import csv
import io
from itertools import islice
from typing import Any

from sqlalchemy import Connection

from ...lists.cells import escape
from ...lists.files import phrases_of
from ...lists.writing import to_jsonl
from . import differences, rows
from .database import Database
from .imports import check_import, preview_version, record_import
from .journal import editing
from .keys import Key
from .layers import ListPart, layer_id, layer_to_add_to, only_shared, rewrite
from .policy_lists import warnings_about, words_switched_off
from .transfer import SAMPLE, Format, Upload, omitted, parse


def import_file(database: Database, key: Key, name: str, upload: Upload) -> dict[str, Any]:
    reading = parse(upload)
    new = phrases_of([reading])
    warnings = warnings_about(database, key.tenant, name, new)
    with editing(database) as connection:
        check_import(connection, key.tenant, name, upload)
        list_id = layer_to_add_to(connection, key.tenant, name)
        old = _replaced(connection, list_id, upload, new)
        edit = rewrite(connection, list_id, name, {}, ListPart(phrases=new), old)
        edit_id = record_import(connection, key, upload, edit)
    return {**_summary(old, new), **omitted(reading), "warnings": warnings, "edit": edit_id}


def preview_file(database: Database, key: Key, name: str, upload: Upload) -> dict[str, Any]:
    reading = parse(upload)
    new = phrases_of([reading])
    warnings = warnings_about(database, key.tenant, name, new)
    with database.read() as connection:
        version = preview_version(connection, key.tenant, name, upload)
        switched = words_switched_off(connection, key.tenant, name, new) if warnings else {}
        old = []
        if not only_shared(connection, key.tenant, name):
            old = _replaced(connection, layer_id(connection, key.tenant, name), upload, new)
    losses = [
        each
        for each in differences.of_list_parts(ListPart(phrases=old), ListPart(phrases=new))
        if each.before
    ]
    return {
        **_summary(old, new),
        **omitted(reading),
        "warnings": warnings,
        "version": version,
        "losses": [each.to_dict() for each in losses[:SAMPLE]],
        "switched_off": list(islice(dict.fromkeys(switched.values()), SAMPLE)),
    }


def export_file(database: Database, tenant: str, name: str, form: Format) -> bytes:
    with database.read() as connection:
        phrases = rows.read_phrases(connection, layer_id(connection, tenant, name))
    if form == "jsonl":
        return to_jsonl(phrases)
    text = io.StringIO()
    # With one column and no quotes, a phrase's semicolon could be taken for the delimiter.
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([["word"], *([escape(each)] for each in phrases)])
    return text.getvalue().encode("utf-8-sig")


def _replaced(connection: Connection, list_id: int, upload: Upload, new: list[str]) -> list[str]:
    """The stored phrases that the upload takes the place of."""
    return rows.read_phrases(connection, list_id, None if upload.mode == "replace" else new)


def _summary(old: list[str], new: list[str]) -> dict[str, Any]:
    kept = len(set(old) & set(new))
    return {"phrases": len(new), "added": len(new) - kept, "removed": len(old) - kept, "sample": new[:SAMPLE]}
