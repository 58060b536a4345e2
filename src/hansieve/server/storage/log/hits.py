"""Converts a record of the hit log to and from its row, and fetches one."""

import json
from dataclasses import fields
from typing import Any

from sqlalchemy import Connection, Row, select

from ....markup.reader import read
from ....textio.searching import searched_text
from .hit_record import Record
from .hit_schema import hits

_OWN_COLUMNS = [field.name for field in fields(Record) if field.name in hits.c]

SELECT_RECORDS = select(hits.c.content, *(hits.c[name] for name in _OWN_COLUMNS))


def fetch(connection: Connection, tenant: str, hit_id: str) -> Record | None:
    row = connection.execute(SELECT_RECORDS.where(hits.c.id == hit_id, hits.c.tenant == tenant)).first()
    return from_row(row) if row else None


def to_row(record: Record) -> dict[str, Any]:
    return {name: getattr(record, name) for name in _OWN_COLUMNS} | {
        "content": json.dumps({"text": record.text, "matches": record.matches}, ensure_ascii=False),
        "risk": record.risk and json.dumps(record.risk),
        "searched": searched_of(record),
    }


def from_row(row: Row[*tuple[Any, ...]]) -> Record:
    """The record in a row of `SELECT_RECORDS`."""
    columns = row._asdict()
    content, risk = json.loads(columns.pop("content")), columns.pop("risk")
    return Record(**columns, **content, risk=risk and json.loads(risk))


def searched_of(record: Record) -> str:
    return searched_text(_texts(record), record.categories)


def _texts(record: Record) -> list[str]:
    """The message, if it is stored, and of HTML also what a reader sees."""
    if record.text is None:
        return []
    return [record.text, *(visible.text for visible in read(record.text))] if record.markup else [record.text]
