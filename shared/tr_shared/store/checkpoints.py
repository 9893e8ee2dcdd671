"""How far a service has read each of the other services' logs."""

from typing import NamedTuple

from sqlalchemy.ext.asyncio import AsyncConnection

from tr_shared.events.base import SERVICES
from tr_shared.events.record import GENESIS_HASH
from tr_shared.store.schema import Schema


class Checkpoint(NamedTuple):
    log: str
    position: int = 0
    hash: str = GENESIS_HASH
    """The hash of the event at `position`. It reveals a log that was cut short or replaced."""
    halted: str | None = None
    """Why the consumer of this log cannot go on, or None if it can."""


async def load(connection: AsyncConnection, schema: Schema) -> dict[str, Checkpoint]:
    """A service's checkpoints, by log. A log that it has never read is at position 0."""
    sql = f"SELECT log, position, hash, halted FROM {schema.checkpoints.fullname}"
    stored = map(Checkpoint._make, await connection.exec_driver_sql(sql))
    unread = {log: Checkpoint(log) for log in SERVICES if log != schema.service}
    return unread | {checkpoint.log: checkpoint for checkpoint in stored}
