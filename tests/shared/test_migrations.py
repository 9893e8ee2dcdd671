import asyncio
from itertools import pairwise

import asyncpg
import pytest

from tests.support import databases
from tests.support.market import hosted_market
from tests.support.replicas import blocked_sessions, head_locked, until
from tr_shared.events.base import SERVICES
from tr_shared.refusal import Refusal
from tr_shared.settings import Settings
from tr_shared.store import migrations
from tr_shared.store.schema import events_table
from trmarket._host import services


@pytest.mark.parametrize("name", SERVICES)
async def test_the_migrations_make_the_columns_that_the_code_expects(database_url, name):
    query = (
        "SELECT table_name::text, array_agg(column_name::text ORDER BY ordinal_position)"
        " FROM information_schema.columns WHERE table_schema = $1"
        " AND NOT starts_with(table_name, 'dashboard_') GROUP BY 1"
    )
    made = dict(await databases.sql(database_url, query, name))
    del made["alembic_version"]
    expected = [*services.load(name).schema.metadata.tables.values(), events_table(name)]
    expected.append(events_table(name, shared=True))
    assert made == {table.name: table.columns.keys() for table in expected}


async def test_a_service_refuses_a_schema_newer_than_its_own(settings):
    await databases.sql(
        settings.database_url, "UPDATE bids.alembic_version SET version_num = '9999'"
    )
    with pytest.raises(Refusal, match="bids schema is at version 9999"):
        async with hosted_market(settings):
            pass


async def test_a_service_told_not_to_migrate_says_what_to_run(cluster):
    empty = Settings(database_url=cluster.url(await databases.create_database(cluster)))
    with pytest.raises(Refusal, match="trmarket migrate"):
        await migrations.prepare(empty, services.load("bids").schema, migrate=False)


async def test_only_a_market_created_as_a_sandbox_has_a_clock_that_moves(settings):
    async with hosted_market(settings.model_copy(update={"sandbox": False})) as market:
        problem = await market.operator.refused("POST", "clearing/clock/move", {"to": "2099-01-01"})
        assert problem["code"] == "not_a_sandbox"
    with pytest.raises(Refusal, match="real market"):
        async with hosted_market(settings):
            pass


async def test_a_migration_does_not_deadlock_with_a_replica_that_is_writing(cluster):
    url = cluster.url(await databases.create_database(cluster))
    settings, schema = Settings(database_url=url), services.load("bids").schema
    await migrations.prepare(settings, schema, migrate=True, to="0004")
    async with head_locked(url, "bids") as replica:
        migrating = asyncio.ensure_future(migrations.prepare(settings, schema, migrate=True))
        await until(lambda: blocked_sessions(url))
        assert await replica.fetch("TABLE bids.windows") == []
    await migrating


async def test_every_migration_stops_the_replicas_that_do_not_know_it(cluster):
    """One that went on writing would leave a new index unfilled, and an outage would be paid."""
    url = cluster.url(await databases.create_database(cluster))
    settings, schema = Settings(database_url=url), services.load("settlement").schema

    async def commit_as_a_replica_of(version):
        await databases.sql(url, f"UPDATE settlement.head SET revision = '{version}-' || random()")

    for older, newer in pairwise(reversed(migrations.known_versions(schema))):
        await migrations.prepare(settings, schema, migrate=True, to=older)
        await commit_as_a_replica_of(older)
        await migrations.prepare(settings, schema, migrate=True, to=newer)
        with pytest.raises(asyncpg.CannotConnectNowError, match="upgrade this replica"):
            await commit_as_a_replica_of(older)
    await commit_as_a_replica_of(schema.version)
