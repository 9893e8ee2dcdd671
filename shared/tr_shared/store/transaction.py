"""A write transaction: the head lock, the events emitted under it, and their commit."""

import asyncio
import os
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sqlalchemy.ext.asyncio import AsyncConnection

from tr_shared.events.base import Event
from tr_shared.events.record import Record, chain_hash, seen_text
from tr_shared.market import Market
from tr_shared.market_time import EST
from tr_shared.settings import Settings
from tr_shared.store import checkpoints, log
from tr_shared.store.checkpoints import Checkpoint
from tr_shared.store.directory import MARKET, MARKET_KEY
from tr_shared.store.projection import Projection
from tr_shared.store.schema import Schema, events_table
from tr_shared.store.view import Slot

DEADLINES = "@deadlines"
"""A topic of a commit, beside its event types: some deadline, or the clock, has changed."""

_MEMORY_BYTES = 32 * 2**20
_EVENTS_BETWEEN_PAUSES = 200


def new_id() -> str:
    return os.urandom(16).hex()


class Origin(NamedTuple):
    """Who or what caused the events being emitted."""

    actor: str
    correlation_id: str
    causation_id: str = ""


class Head(NamedTuple):
    position: int
    hash: str
    revision: str
    """Random, and new with every commit that changes anything."""
    latest_time: datetime
    alive_at: datetime
    database_time: datetime


async def lock_head(connection: AsyncConnection, service: str) -> Head:
    """Take the lock that every write of this service takes, on whichever replica.

    Holding it from before the first read until the commit is what keeps positions free of holes
    and in commit order, stops two bids from passing one limit, and puts each bid wholly before
    or after the sealing of its book. The clock is read after the wait for the lock.
    """
    sql = (
        "WITH locked AS MATERIALIZED (SELECT position, hash, revision, latest_time, alive_at"
        f" FROM {service}.head FOR UPDATE) SELECT *, clock_timestamp() FROM locked"
    )
    return Head._make((await connection.exec_driver_sql(sql)).one())


@dataclass
class Memory:
    """What the last transaction knew. It holds for the next if the revision is still the same."""

    revision: str
    checkpoints: dict[str, Checkpoint]
    rows: dict[Slot, Any] = field(default_factory=dict)
    stream_versions: dict[str, int] = field(default_factory=dict)
    size_bytes: int = 0


class Transaction(Projection):
    """What a command, reaction or deadline works with: read the state, then `emit` events."""

    def __init__(
        self,
        connection: AsyncConnection,
        schema: Schema,
        settings: Settings,
        head: Head,
        memory: Memory,
    ) -> None:
        super().__init__(connection, schema, head.database_time)
        self.settings = settings
        self.memory = memory
        self.checkpoints = memory.checkpoints
        self.origin = Origin("system", "")
        self._head = head
        self._rows = memory.rows
        self._emitted: list[tuple[Event, datetime, Origin, dict[str, Checkpoint]]] = []
        self._kept = (0, self.checkpoints)
        self._now_by: Market | None = None
        self._now = head.latest_time

    @classmethod
    async def begin(
        cls, connection: AsyncConnection, schema: Schema, settings: Settings, memory: Memory | None
    ) -> "Transaction":
        head = await lock_head(connection, schema.service)
        if memory is None or memory.revision != head.revision or memory.size_bytes > _MEMORY_BYTES:
            memory = Memory(head.revision, await checkpoints.load(connection, schema))
        transaction = cls(connection, schema, settings, head, memory)
        await transaction.get(MARKET, MARKET_KEY)
        return transaction

    @property
    def now(self) -> datetime:
        """Market time. It never goes backwards, even if the database's clock does."""
        market = self.market
        if market is not self._now_by:  # Within a transaction, only a sandbox's clock can move.
            clock = self.database_time + market.clock_offset
            self._now_by, self._now = market, max(clock, self._head.latest_time).astimezone(EST)
        return self._now

    @property
    def position(self) -> int:
        """Of the last event emitted."""
        return self._head.position + len(self._emitted)

    @property
    def silence(self) -> timedelta:
        """Real time since any replica last committed. A running one does every few seconds."""
        return self.database_time - self._head.alive_at

    def next_id(self, prefix: str) -> str:
        """Named for the position of its event, so that ids are unique and sort by age."""
        return f"{prefix}-{self.position + 1:08d}"

    async def emit(self, *events: Event) -> None:
        """Append events to the log. Reads that follow see their effect."""
        for event in events:
            if event.log != self.schema.service:
                raise TypeError(f"{self.schema.service} cannot emit {type(event).__name__}")
        await self.apply(events)
        now = self.now
        self._emitted += [(event, now, self.origin, self.checkpoints) for event in events]

    def move(self, checkpoint: Checkpoint) -> None:
        self.checkpoints = self.checkpoints | {checkpoint.log: checkpoint}

    def keep_changes(self) -> None:
        super().keep_changes()
        self._kept = (len(self._emitted), self.checkpoints)

    def undo_changes(self) -> None:
        super().undo_changes()
        count, self.checkpoints = self._kept
        del self._emitted[count:]

    async def write(self) -> set[str] | None:
        """Write everything, short of the commit. Returns the topics, or None if nothing changed."""
        service, memory = self.schema.service, self.memory
        moved = set(self.checkpoints.values()) - set(memory.checkpoints.values())
        changed = bool(moved or self._emitted or self._changed)
        topics = {type(event).__name__ for event, *_ in self._emitted}
        if any(table.timed or table is MARKET for table in self._changed):
            topics.add(DEADLINES)

        records = await self._records()
        await self.inserts.add(events_table(service), records)
        await self.inserts.add(self.schema.checkpoints, list(moved), replace=True)
        emitted = zip(self._emitted, records, strict=True)
        encoded = {id(event): record.data for (event, *_), record in emitted}
        memory.size_bytes += await self.write_rows(encoded) + self._bytes_read
        memory.checkpoints = self.checkpoints
        if changed:
            memory.revision = new_id()
        await self.connection.exec_driver_sql(
            f"WITH updated AS (UPDATE {service}.head SET position = $1, hash = $2, revision = $3,"
            " latest_time = $4, alive_at = clock_timestamp()) SELECT pg_notify($5, $6) WHERE $7",
            (
                self.position,
                records[-1].hash if records else self._head.hash,
                memory.revision,
                self.now if self.is_open else self._head.latest_time,
                channel(service),
                " ".join(topics),
                changed,
            ),
        )
        return topics if changed else None

    async def _records(self) -> list[Record]:
        versions = self.memory.stream_versions
        labels = [event.labels() for event, *_ in self._emitted]
        if unknown := {stream for stream, _, _ in labels if stream not in versions}:
            versions |= await log.stream_versions(self.connection, self.schema.service, unknown)
        records: list[Record] = []
        position, previous = self._head.position, self._head.hash
        last_read_to, seen = None, ""
        for (event, time, origin, read_to), (stream, participant, auction) in zip(
            self._emitted, labels, strict=True
        ):
            if read_to is not last_read_to:  # Most events of a batch share their checkpoints.
                last_read_to = read_to
                seen = seen_text({name: each.position for name, each in read_to.items()})
            position += 1
            versions[stream] += 1
            fields = (
                *(position, new_id(), stream, versions[stream]),
                *(type(event).__name__, event.schema_version, time, *origin),
                *(participant or "", auction or "", seen, new_id()),
                event.model_dump_json(),
            )
            previous = chain_hash(previous, fields)
            records.append(Record._make((*fields, previous)))
            if len(records) % _EVENTS_BETWEEN_PAUSES == 0:
                await asyncio.sleep(0)  # Let other services in this process answer.
        return records


def channel(service: str) -> str:
    return f"trmarket_{service}"
