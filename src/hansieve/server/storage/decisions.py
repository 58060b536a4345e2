"""Reviewers' decisions on the records of the hit log."""

from sqlalchemy import Connection, update

from . import hit_ids
from .hit_record import Status
from .hit_schema import hits


def decide(connection: Connection, hit_id: str, status: Status, reviewer: str) -> None:
    decision = {"status": status, "reviewer": reviewer, "decided": hit_ids.now()}
    connection.execute(update(hits).where(hits.c.id == hit_id).values(decision))
