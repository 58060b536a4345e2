"""What would become of rules or allowed phrases that an admin has typed, with the checks that an import gets."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from sqlalchemy import Connection

from ...curation.bare_words import switched_off
from ...curation.lint import Finding, lint
from ...curation.lint.findings import SEVERITIES
from ...limits import MAX_BODY_BYTES, MAX_EDITED_ITEMS
from ...lists.entries import Reading
from ...lists.fields import ITEM_FIELDS
from ...lists.files import phrases_of, rules_of
from ...lists.typed import TYPED, cut_line, read_typed
from ...rules import Rule
from ..errors import ApiError
from . import rows
from .browsing import all_fields, stored_rule
from .database import Database
from .layers import layer_id, layer_ids, only_shared
from .policy_lists import switch_off_warning, words_switched_off

_SHOWN = 100  # findings, warnings, and words that are alike
_MOST_CHARACTERS = 2 * MAX_BODY_BYTES  # more could not be sent back to be added


class TypedText(NamedTuple):
    text: str
    as_written: bool  # whether each line is one entry


def preview_rules(
    database: Database,
    tenant: str,
    name: str,
    typed: TypedText,
    settings: Mapping[str, Any],
    rule_id: int | None,
) -> dict[str, Any]:
    """`rule_id` is that of the rule which is being edited. What that holds already is not read anew."""
    with database.read() as connection:
        own = _own_layer(connection, tenant, name)
        edited = rows.read_rules_by_id(connection, own, [rule_id]) if own and rule_id else {}
        reading = _read_rules(typed, settings, [rows.unpack(*rule) for rule in edited.values()])
        words = {entry.rule.word for entry in reading.listed}
        layers = layer_ids(connection, tenant, name)
        listed = (rows.read_rules(connection, own, words) if own else {}) | edited
        shared = rows.read_rules(connection, layers[-1], words) if layers[-1] != own else {}
        allowed = [phrase for layer in layers for phrase in rows.read_phrases(connection, layer)]
        known = {word for word, _ in edited.values()}
        alike = _alike(connection, layers, words - known, words | known)
    return {
        "rules": [all_fields(rule) for rule in rules_of([reading])],
        "listed": [stored_rule(each, *rule) for each, rule in listed.items()],
        "shared": [all_fields(rows.unpack(*rule)) for rule in shared.values()],
        "alike": [all_fields(rows.unpack(*rule)) for rule in alike],
        **_gravest(lint(reading.listed, allow=allowed, omissions=reading.omissions)),
    }


def preview_phrases(database: Database, tenant: str, name: str, typed: TypedText) -> dict[str, Any]:
    reading = _read(typed, of_phrases=True)
    phrases = phrases_of([reading])
    with database.read() as connection:
        _own_layer(connection, tenant, name)
        layers = layer_ids(connection, tenant, name)
        listed = {phrase for layer in layers for phrase in rows.read_phrases(connection, layer, phrases)}
        switching = words_switched_off(connection, tenant, name, phrases)
    return {
        "phrases": phrases,
        "listed": [phrase for phrase in phrases if phrase in listed],
        "warnings": [_switches_off(*each) for each in islice(switching.items(), _SHOWN)],
        **_gravest(map(Finding.of_omission, reading.omissions)),
    }


def _alike(
    connection: Connection, layers: Iterable[int], words: set[str], named: set[str]
) -> list[rows.PackedRule]:
    """The rules that have one of the words in another form, or as an alias, but for those of the `named` words."""
    found: list[rows.PackedRule] = []
    for layer in layers if words else ():
        spellings = rows.each_spelling(connection, layer)
        skipped = named | {word for word, _ in found}  # a layer's rules hide the shared ones
        others = (word for _, word in switched_off(words, spellings) if word not in skipped)
        found += rows.read_rules(connection, layer, set(islice(others, _SHOWN))).values()
    return found


def _own_layer(connection: Connection, tenant: str, name: str) -> int | None:
    """None if adding would make the layer, and a 404 if there is no such list."""
    return None if only_shared(connection, tenant, name) else layer_id(connection, tenant, name)


def _read(typed: TypedText, *, of_phrases: bool = False) -> Reading:
    reading = read_typed(typed.text, as_written=typed.as_written, of_phrases=of_phrases)
    if len(reading.listed) > MAX_EDITED_ITEMS:
        message = f"the text has more than {MAX_EDITED_ITEMS:,} entries; import it as a file"
        raise ApiError(422, "invalid_request", message, cause="list-too-many-typed", most=MAX_EDITED_ITEMS)
    return reading


def _read_rules(typed: TypedText, settings: Mapping[str, Any], edited: Collection[Rule]) -> Reading:
    """Each word gets the settings, but for those that its own line gives, as in `赌博 B`."""
    kept = {entry for rule in edited for field in ITEM_FIELDS for entry in getattr(rule, field)}

    def cut(entry: str) -> list[str]:
        return [entry] if typed.as_written or entry in kept else cut_line(entry)

    fields = {field: [part for entry in settings[field] for part in cut(entry)] for field in ITEM_FIELDS}
    if any(rule.word == typed.text for rule in edited):
        reading = Reading(TYPED)
        reading.add(1, typed.text)
    else:
        reading = _read(typed)
    common = {**settings, **fields}
    # Every rule repeats the settings, so a small request could otherwise ask for gigabytes.
    if len(reading.listed) * len(str(common)) > _MOST_CHARACTERS:
        message = "the settings are too long for so many words; add fewer at a time"
        raise ApiError(422, "invalid_request", message, cause="rule-settings-too-long")
    listed = [each._replace(rule=Rule(**common | each.rule.to_dict())) for each in reading.listed]
    return replace(reading, listed=listed)


def _gravest(findings: Iterable[Finding]) -> dict[str, Any]:
    ordered = sorted(findings, key=lambda finding: SEVERITIES.index(finding.severity))
    return {"findings": [finding.to_dict() for finding in ordered[:_SHOWN]], "finding_count": len(ordered)}


def _switches_off(phrase: str, word: str) -> dict[str, Any]:
    return {
        "message": switch_off_warning(phrase, word),
        "parameters": {"cause": "list-word-switched-off", "phrase": phrase, "word": word},
    }
