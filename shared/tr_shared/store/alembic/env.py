"""Alembic's entry point. `tr_shared.store.migrations` hands it the connection and the schema."""

from alembic import context

context.configure(
    connection=context.config.attributes["connection"],
    version_table_schema=context.config.attributes["service"],
)
context.run_migrations()
