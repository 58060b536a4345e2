"""Imports, previews and exports a file of rules. `phrase_files` has the same functions for allowed phrases."""

from collections.abc import Sequence
from typing import Any

from ...curation.lint import lint
from ...curation.lint.findings import SEVERITIES
from ...lists.entries import Reading
from ...lists.writing import to_csv, to_jsonl
from . import rows
from .browsing import all_fields
from .database import Database
from .journal import editing, record
from .keys import Key
from .layers import ListPart, layer_id, layer_ids, layer_to_add_to, only_shared, rewrite, tally
from .rows import PackedRule
from .state import load_rules
from .transfer import SAMPLE, Format, Upload, omitted, parse

_FINDINGS = 200


def import_file(database: Database, key: Key, name: str, upload: Upload) -> dict[str, Any]:
    reading, new = _parse(upload)
    with editing(database) as connection:
        list_id = layer_to_add_to(connection, key.tenant, name)
        old = rows.read_rules(connection, list_id, _words_replaced(upload, new))
        edit = rewrite(connection, list_id, name, old, ListPart(new))
        edit_id = record(connection, key.tenant, key.id, "import", edit)
    return {**_summary(list(old.values()), new), **omitted(reading), "edit": edit_id}


def preview_file(database: Database, key: Key, name: str, upload: Upload) -> dict[str, Any]:
    """What `import_file` would do, and what lint finds in the file."""
    reading, new = _parse(upload)
    with database.read() as connection:
        old = {}
        if not only_shared(connection, key.tenant, name):
            list_id = layer_id(connection, key.tenant, name)
            old = rows.read_rules(connection, list_id, _words_replaced(upload, new))
        layers = layer_ids(connection, key.tenant, name)
        allowed = [phrase for layer in layers for phrase in rows.read_phrases(connection, layer)]
    # The gravest come first, so that a flood of notes cannot push an error out of those shown.
    findings = sorted(
        lint(reading.listed, allow=allowed, omissions=reading.omissions),
        key=lambda it: SEVERITIES.index(it.severity),
    )
    return {
        **_summary(list(old.values()), new),
        **omitted(reading),
        "findings": [finding.to_dict() for finding in findings[:_FINDINGS]],
        "finding_count": len(findings),
    }


def export_file(database: Database, tenant: str, name: str, form: Format) -> bytes:
    with database.read() as connection:
        rules = load_rules(connection, layer_id(connection, tenant, name))
    return to_csv(rules) if form == "csv" else to_jsonl(rules)


def _parse(upload: Upload) -> tuple[Reading, list[PackedRule]]:
    reading = parse(upload, of_phrases=False)
    return reading, list(dict.fromkeys(rows.pack(entry.rule) for entry in reading.listed))


def _words_replaced(upload: Upload, new: Sequence[PackedRule]) -> set[str] | None:
    """The words whose stored rules the upload takes the place of, or None for all."""
    return None if upload.replaces_all else {word for word, _ in new}


def _summary(old: Sequence[PackedRule], new: Sequence[PackedRule]) -> dict[str, Any]:
    sample = [all_fields(rows.unpack(*rule)) for rule in new[:SAMPLE]]
    return {"rules": len(new), **tally(old, new), "sample": sample}
