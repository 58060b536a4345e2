"""Fills a new database with the starter list, an empty `custom` list and the default policy."""

from sqlalchemy import Connection, select

from ...lists import starter_allowed, starter_rules
from . import rows
from .policy import Policy
from .schema import DEFAULT_POLICY, SHARED, counter, lists, policies


def seed(connection: Connection) -> None:
    """Does nothing to a database that was ever filled."""
    if connection.scalar(select(counter.c.revision)) is not None:
        return
    connection.execute(counter.insert().values(revision=0))
    new_list = lists.insert().values(tenant=SHARED, description="").returning(lists.c.id)
    starter = connection.execute(new_list.values(name="starter")).scalar_one()
    connection.execute(new_list.values(name="custom"))
    rows.insert_rules(connection, starter, list(dict.fromkeys(map(rows.pack, starter_rules()))))
    rows.insert_phrases(connection, starter, starter_allowed())
    definition = Policy(SHARED, DEFAULT_POLICY, lists=("starter", "custom")).definition()
    connection.execute(policies.insert().values(tenant=SHARED, name=DEFAULT_POLICY, definition=definition))
