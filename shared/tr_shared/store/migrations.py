"""Bringing a service's schema up to date, or checking that it is."""

import asyncio
from pathlib import Path
from weakref import WeakKeyDictionary

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory
from sqlalchemy.ext.asyncio import AsyncConnection

from tr_shared.refusal import Refusal
from tr_shared.settings import Settings
from tr_shared.store import dashboard_views, database, rebuild
from tr_shared.store.database_url import url_for
from tr_shared.store.schema import Schema

# Alembic keeps the running migration in module globals, so a process runs one at a time.
_MIGRATION_LOCKS = WeakKeyDictionary[asyncio.AbstractEventLoop, asyncio.Lock]()


async def prepare(settings: Settings, schema: Schema, *, migrate: bool, to: str = "head") -> None:
    """Make sure that the schema is at this release's version, or raise a refusal.

    A schema that is behind is upgraded only if `migrate` is true. `to` names an earlier version at
    which the upgrade stops.
    """
    engine = database.engine(url_for(settings, schema.service), 1, long_running=True)
    try:
        lock = _MIGRATION_LOCKS.setdefault(asyncio.get_running_loop(), asyncio.Lock())
        async with lock, engine.begin() as connection:
            if not settings.durable_without_fsync:
                await _refuse_fsync_off(connection)
            stale = await connection.run_sync(_prepare, schema, migrate, to)
            if stale and to == "head":
                await rebuild.refill(schema, connection, stale)
            if migrate and to == "head":
                await connection.run_sync(dashboard_views.install, schema)
    finally:
        await engine.dispose()


def known_versions(schema: Schema) -> list[str]:
    """The versions of a service's schema, from this release's back to the first."""
    return [each.revision for each in ScriptDirectory.from_config(_config(schema)).walk_revisions()]


def stored_version(connection: sa.Connection, service: str) -> str | None:
    table = f"{service}.alembic_version"
    if connection.scalar(sa.select(sa.func.to_regclass(table))) is None:
        return None
    version: str | None = connection.scalar(sa.text(f"SELECT version_num FROM {table}"))
    return version


async def _refuse_fsync_off(connection: AsyncConnection) -> None:
    if await connection.scalar(sa.text("SHOW fsync")) != "on":
        raise Refusal(
            "not_durable",
            "Postgres runs with fsync off, so a crash could lose bids. If your provider makes "
            "commits durable in another way, set TRMARKET_DURABLE_WITHOUT_FSYNC=true.",
        )


def _prepare(connection: sa.Connection, schema: Schema, migrate: bool, to: str) -> set[str]:
    """Returns the names of the tables that the migrations want filled again."""
    service, stale = schema.service, set[str]()
    config = _config(schema, connection=connection, service=service, refill=stale)
    known = known_versions(schema)

    # Replicas that start together take turns. The later ones find nothing left to do.
    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(sa.func.hashtext(f"tr.{service}"))))
    version = stored_version(connection, service)
    if version == known[0]:
        return stale
    if version is not None and version not in known:
        raise Refusal(
            "schema_too_new",
            f"The {service} schema is at version {version}, newer than this release's "
            f"{known[0]}. Upgrade trmarket.",
        )
    if not migrate:
        raise Refusal(
            "schema_behind",
            f"The {service} schema is {f'at version {version}' if version else 'missing'}, and "
            f"this release needs version {known[0]}. Run `trmarket migrate`.",
        )
    if version is not None:
        # Running replicas take this lock before any other, so the same order avoids a deadlock.
        connection.exec_driver_sql(f"SELECT FROM {service}.head FOR UPDATE")
    elif connection.scalar(sa.select(sa.func.to_regnamespace(service))) is None:
        connection.execute(sa.schema.CreateSchema(service))
    command.upgrade(config, to)
    _shut_out_older_releases(connection, service, schema.version if to == "head" else int(to))
    return stale


def _shut_out_older_releases(connection: sa.Connection, service: str, version: int) -> None:
    """Make Postgres refuse every write of a replica that knows only an earlier schema.

    Such a replica may still be running during an upgrade, and would leave the new tables and
    indexes unfilled. It takes the refusal for an outage, and answers 503.
    """
    connection.exec_driver_sql(
        f"CREATE OR REPLACE FUNCTION {service}.refuse_old_release() RETURNS trigger"
        " LANGUAGE plpgsql AS $$ BEGIN RAISE EXCEPTION"
        " 'this market was upgraded, so upgrade this replica too' USING ERRCODE = '57P03'; END $$"
    )
    # A revision starts with its writer's version of the schema. Release 0.1.0 gave none.
    connection.exec_driver_sql(
        f"CREATE OR REPLACE TRIGGER older_release BEFORE UPDATE OF revision ON {service}.head"
        " FOR EACH ROW WHEN (NEW.revision <> OLD.revision AND"
        f" coalesce(substring(NEW.revision FROM '^([0-9]+)-')::int, 1) < {version})"
        f" EXECUTE FUNCTION {service}.refuse_old_release()"
    )


def _config(schema: Schema, **attributes: object) -> Config:
    config = Config(attributes=attributes)
    config.set_main_option("script_location", _escaped(Path(__file__).with_name("alembic")))
    config.set_main_option("path_separator", "newline")
    config.set_main_option("version_locations", _escaped(schema.migrations))
    return config


def _escaped(path: Path) -> str:
    """Alembic reads `%` in an option as the start of a variable, so a literal one is doubled."""
    return str(path).replace("%", "%%")
