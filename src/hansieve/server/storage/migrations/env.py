"""Alembic runs this file. `Database.prepare` supplies the connection, with its transaction and lock."""

from alembic import context

if __name__ == "env_py":  # Alembic's name for it; an ordinary import must do nothing
    context.configure(connection=context.config.attributes["connection"], transactional_ddl=True)
    context.run_migrations()
