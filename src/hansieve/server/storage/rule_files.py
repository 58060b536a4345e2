"""Imports, previews and exports a file of rules. `phrase_files` has the same functions for allowed phrases."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection

from ...curation.lint import lint
from ...curation.lint.findings import SEVERITIES
from ...lists.entries import Reading
from ...lists.writing import to_csv, to_jsonl
from . import differences, rows
from .browsing import all_fields
from .database import Database
from .imports import check_import, preview_version, record_import
from .journal import editing
from .keys import Key
from .layers import ListPart, layer_id, layer_ids, layer_to_add_to, only_shared, rewrite
from .rows import PackedRule
from .state import load_rules
from .transfer import SAMPLE, Format, Upload, omitted, parse

_FINDINGS = 200


def import_file(database: Database, key: Key, name: str, upload: Upload) -> dict[str, Any]:
    reading, new = _parse(upload)
    with editing(database) as connection:
        check_import(connection, key.tenant, name, upload)
        list_id = layer_to_add_to(connection, key.tenant, name)
        old = rows.read_rules(connection, list_id, _words_replaced(upload, new))
        edit = rewrite(connection, list_id, name, old, ListPart(new))
        edit_id = record_import(connection, key, upload, edit)
    return {**_summary(list(old.values()), new), **omitted(reading), "edit": edit_id}


def preview_file(database: Database, key: Key, name: str, upload: Upload) -> dict[str, Any]:
    """What `import_file` would do, and what lint finds in the file."""
    reading, new = _parse(upload)
    with database.read() as connection:
        version = preview_version(connection, key.tenant, name, upload)
        own = None if only_shared(connection, key.tenant, name) else layer_id(connection, key.tenant, name)
        old = list(rows.read_rules(connection, own, _words_replaced(upload, new)).values()) if own else []
        layers = layer_ids(connection, key.tenant, name)
        hidden = _newly_hidden(connection, layers[-1], old, new) if layers[-1] != own else []
        allowed = [phrase for layer in layers for phrase in rows.read_phrases(connection, layer)]
    # The gravest come first, so that a flood of notes cannot push an error out of those shown.
    findings = sorted(
        lint(reading.listed, allow=allowed, omissions=reading.omissions),
        key=lambda it: SEVERITIES.index(it.severity),
    )
    losses = [
        each for each in differences.of_list_parts(ListPart(old + hidden), ListPart(new)) if each.before
    ]
    return {
        **_summary(old, new),
        **omitted(reading),
        "version": version,
        "unchanged": len(set(old) & set(new)),
        "hidden": len(set(hidden) - set(new)),
        "losses": [each.to_dict() for each in losses[:SAMPLE]],
        "findings": [finding.to_dict() for finding in findings[:_FINDINGS]],
        "finding_count": len(findings),
    }


def export_file(database: Database, tenant: str, name: str, form: Format) -> bytes:
    with database.read() as connection:
        rules = load_rules(connection, layer_id(connection, tenant, name))
    return to_csv(rules) if form == "csv" else to_jsonl(rules)


def _parse(upload: Upload) -> tuple[Reading, list[PackedRule]]:
    reading = parse(upload)
    return reading, list(dict.fromkeys(rows.pack(entry.rule) for entry in reading.listed))


def _words_replaced(upload: Upload, new: Sequence[PackedRule]) -> set[str] | None:
    """The words whose stored rules the upload takes the place of, or None for all."""
    return None if upload.mode == "replace" else {word for word, _ in new}


def _newly_hidden(
    connection: Connection, shared_id: int, old: Sequence[PackedRule], new: Sequence[PackedRule]
) -> list[PackedRule]:
    """The shared rules that apply now, and will not once the tenant has its own for their words."""
    words = {word for word, _ in new} - {word for word, _ in old}
    return list(rows.read_rules(connection, shared_id, words).values())


def _summary(old: Sequence[PackedRule], new: Sequence[PackedRule]) -> dict[str, Any]:
    """Where one rule takes the place of a word's 17, it replaces one, and 16 are removed."""
    old_words, new_words = (Counter(word for word, _ in rules) for rules in (old, new))
    replaced = sum(word in old_words for word, _ in new)
    return {
        "rules": len(new),
        "added": len(new) - replaced,
        "replaced": replaced,
        "removed": (old_words - new_words).total(),
        "sample": [all_fields(rows.unpack(*rule)) for rule in new[:SAMPLE]],
    }
