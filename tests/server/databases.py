"""Databases of earlier schema versions, and how a migrated one differs from the declared tables."""

from pathlib import Path

from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.migration import MigrationContext

from hansieve.server.storage import migrations, schema


def migrate_to(connection, version):
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(migrations.__file__).parent))
    command.upgrade(config, f"{version:04}")


def schema_differences(database):
    with database.read() as connection:
        return compare_metadata(MigrationContext.configure(connection), schema.metadata)
