"""Rebuilding a service's tables from the logs. No event is emitted, and no checkpoint moves."""

from collections.abc import Collection, Mapping

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from tr_shared.events.base import SERVICES
from tr_shared.refusal import Refusal
from tr_shared.store import checkpoints, dashboard_views, log
from tr_shared.store.migration_steps import table_statements
from tr_shared.store.projection import Projection
from tr_shared.store.schema import Schema
from tr_shared.store.transaction import Head, lock_head, new_revision

_ROWS_IN_MEMORY = 20_000


async def rebuild(schema: Schema, connections: Mapping[str, AsyncConnection]) -> int:
    """Empty a service's tables, refill them from the logs, and return the number of events used.

    `connections` has a connection for each log. The caller commits the service's own connection.
    Until then, the head lock makes writers wait, and readers see the old rows.
    """
    own = connections[schema.service]
    head = await lock_head(own, schema.service)
    end, read_to = await checkpoints.progress(own, schema)
    read_to[schema.service] = end
    for name in {kind.log_for(schema.service) for kind in schema.folds}:
        through = read_to[name].position
        if (
            await log.hash_at(connections[name], name, through, shared=name != schema.service)
            != read_to[name].hash
        ):
            raise Refusal(
                "log_diverged",
                f"The {name} log no longer has the event {through} that {schema.service} read.",
            )
    ends = {name: at.position for name, at in read_to.items()}
    count = await _fill(schema, connections, head, ends)
    await own.run_sync(dashboard_views.install, schema)  # A dropped table takes its views with it.
    return count


async def refill(schema: Schema, connection: AsyncConnection, names: Collection[str]) -> None:
    """Rebuild only some tables, for a migration. They must all follow the service's own log."""
    service, head = schema.service, await lock_head(connection, schema.service)
    await _fill(schema.only(names), {service: connection}, head, {service: head.position})


async def _fill(
    schema: Schema,
    connections: Mapping[str, AsyncConnection],
    head: Head,
    through: Mapping[str, int],
) -> int:
    own = connections[schema.service]
    await _empty_tables(own, schema)
    projection, count = Projection(own, schema, head.database_time), 0
    for name in SERVICES:
        if types := [
            each.__name__ for each in schema.folds if each.log_for(schema.service) == name
        ]:
            wanted, shared = log.Filter(types), name != schema.service
            async for chunk in log.scan(
                connections[name], name, wanted, through=through[name], shared=shared
            ):
                await projection.apply([record.event() for record in chunk])
                await projection.spill(_ROWS_IN_MEMORY)
                count += len(chunk)
    await projection.write_rows()
    # A new revision makes running replicas drop the rows that they have cached.
    await own.execute(schema.head.update().values(revision=new_revision(schema)))
    return count


async def _empty_tables(connection: AsyncConnection, schema: Schema) -> None:
    """Delete every row of market state, and create any state table that is missing."""
    for table, sql in schema.sql.items():
        if await connection.scalar(sa.select(sa.func.to_regclass(sql.fullname))):
            await connection.execute(sql.delete())
            continue
        for statement in table_statements(schema.service, table.name, table.indexes, table.timed):
            await connection.exec_driver_sql(statement)
