"""A write transaction: taking the service's write lock, emitting events and writing them."""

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
from tr_shared.store.view import RowKey

DEADLINES = "@deadlines"
"""The topic that a commit announces if it changed a timed table or the market's own row.

The market's row holds the clock, so either change can move a deadline. A commit's other topics are
the types of its events.
"""

_CACHE_BYTES = 8 * 2**20


def new_id() -> str:
    return os.urandom(16).hex()


def new_revision(schema: Schema) -> str:
    """It starts with the schema's version, by which Postgres refuses an older release's writes."""
    return f"{schema.version}-{new_id()}"


class Origin(NamedTuple):
    """Who or what caused the events being emitted."""

    actor: str
    correlation_id: str
    causation_id: str = ""
    """The id of the event that a reaction answers, or of the approval that allows a write."""

    @property
    def is_approved(self) -> bool:
        return bool(self.causation_id) and self.actor != "system"


class Head(NamedTuple):
    """The single row of a service's `head` table, with the database's time when it was locked.

    `position` and `hash` are those of the log's last event.
    """

    position: int
    hash: str
    revision: str
    """A random value that is replaced by every commit that changes the service's state."""
    latest_time: datetime
    """The market time of the last commit."""
    alive_at: datetime
    """The database's time at the last commit, even one that changed nothing."""
    database_time: datetime
    has_standby: bool
    """Whether Postgres makes a commit wait for a synchronous standby."""


async def lock_head(connection: AsyncConnection, service: str) -> Head:
    """Take the service's write lock, which is the lock on its head row. All replicas share it.

    A transaction holds the lock from before its first read until its commit. This keeps positions
    in commit order and free of gaps. It stops two bids from both using the same room under a limit.
    It also puts each bid wholly before or wholly after the sealing of its book.

    The clock is read only once the lock is held, so the time is not stale after a long wait.
    """
    sql = (
        "WITH locked AS MATERIALIZED (SELECT position, hash, revision, latest_time, alive_at"
        f" FROM {service}.head FOR UPDATE) SELECT *, clock_timestamp(),"
        " current_setting('synchronous_standby_names') <> '' FROM locked"
    )
    return Head._make((await connection.exec_driver_sql(sql)).one())


@dataclass
class Cache:
    """What this replica's earlier transactions read and wrote, kept for its next transaction.

    The cache is valid only while the head has the same `revision`. A different revision means that
    another replica, or a rebuild, has written since.
    """

    revision: str
    checkpoints: dict[str, Checkpoint]
    rows: dict[RowKey, Any] = field(default_factory=dict)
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
        cache: Cache,
    ) -> None:
        super().__init__(connection, schema, head.database_time)
        self.settings = settings
        self.cache = cache
        self.checkpoints = cache.checkpoints
        self.origin = Origin("system", "")
        self.warnings: list[str] = []
        """What the running command wants its caller to know."""
        self.new_ids: list[str] = []
        """The ids that the running command has made up. Another run would make up others."""
        self.running_for = timedelta(0)
        """The real time since this replica started."""
        self.has_standby = head.has_standby
        self._head = head
        self._rows = cache.rows
        self._emitted: list[tuple[Event, datetime, Origin, dict[str, Checkpoint]]] = []
        self._savepoint = (0, self.checkpoints)
        self._now_for_market: Market | None = None
        self._now = head.latest_time

    @classmethod
    async def begin(
        cls, connection: AsyncConnection, schema: Schema, settings: Settings, cache: Cache | None
    ) -> "Transaction":
        head = await lock_head(connection, schema.service)
        if cache is None or cache.revision != head.revision or cache.size_bytes > _CACHE_BYTES:
            cache = Cache(head.revision, (await checkpoints.progress(connection, schema)).read_to)
        transaction = cls(connection, schema, settings, head, cache)
        await transaction.get(MARKET, MARKET_KEY)
        return transaction

    @property
    def now(self) -> datetime:
        """Market time. It never goes backwards, even if the database's clock does."""
        market = self.market
        # Within a transaction, the time changes only if a sandbox's clock is moved.
        if market is not self._now_for_market:
            clock = self.database_time + market.clock_offset
            self._now = max(clock, self._head.latest_time).astimezone(EST)
            self._now_for_market = market
        return self._now

    @property
    def position(self) -> int:
        """The position of the log's last event, counting those emitted but not yet written."""
        return self._head.position + len(self._emitted)

    @property
    def time_since_last_commit(self) -> timedelta:
        """The real time since any replica of this service last committed.

        A running replica commits every few seconds, so a long silence means downtime.
        """
        return self.database_time - self._head.alive_at

    def next_id(self, prefix: str) -> str:
        """An id made from the next event's position, so that ids are unique and sort by age."""
        self.new_ids.append(f"{prefix}-{self.position + 1:08d}")
        return self.new_ids[-1]

    def random_id(self) -> str:
        self.new_ids.append(new_id()[:16])
        return self.new_ids[-1]

    async def emit(self, *events: Event) -> None:
        """Add events to the log, to be written at the commit. Later reads see their effect."""
        service = self.schema.service
        for event in events:
            if event.log_for(service) != service:
                raise TypeError(f"{service} cannot emit {type(event).__name__}")
        await self.apply(events)
        now = self.now
        self._emitted += [(event, now, self.origin, self.checkpoints) for event in events]

    def emitted_since(self, position: int) -> list[Event]:
        """The events that this transaction has emitted after a position."""
        return [event for event, *_ in self._emitted[max(position - self._head.position, 0) :]]

    def warn(self, *sentences: str) -> None:
        """Add warnings to the answer. A warning never stops a write."""
        self.warnings += sentences

    def move(self, checkpoint: Checkpoint) -> None:
        """Record how far this service has read another service's log."""
        self.checkpoints = self.checkpoints | {checkpoint.log: checkpoint}

    def keep_changes(self) -> None:
        super().keep_changes()
        self.new_ids.clear()
        self.warnings.clear()
        self._savepoint = (len(self._emitted), self.checkpoints)

    def undo_changes(self) -> None:
        super().undo_changes()
        self.new_ids.clear()
        self.warnings.clear()
        count, self.checkpoints = self._savepoint
        del self._emitted[count:]

    async def write(self) -> set[str] | None:
        """Write the events, rows, checkpoints and head, but do not commit.

        Returns the topics that the commit will announce, or None if nothing changed.
        """
        service, cache = self.schema.service, self.cache
        moved = set(self.checkpoints.values()) - set(cache.checkpoints.values())
        changed = bool(moved or self._emitted or self._changed)
        topics = {type(event).__name__ for event, *_ in self._emitted}
        if any(table.timed or table is MARKET for table in self._changed):
            topics.add(DEADLINES)

        records = await self._records()
        await self.inserts.add(events_table(service), records)
        await self.inserts.add(self.schema.checkpoints, list(moved), replace=True)
        emitted = zip(self._emitted, records, strict=True)
        encoded = {id(event): record.data for (event, *_), record in emitted}
        cache.size_bytes += await self.write_rows(encoded) + self._bytes_read
        cache.checkpoints = self.checkpoints
        if changed:
            cache.revision = new_revision(self.schema)
        await self.connection.exec_driver_sql(
            f"WITH updated AS (UPDATE {service}.head SET position = $1, hash = $2, revision = $3,"
            " latest_time = $4, alive_at = clock_timestamp()) SELECT pg_notify($5, $6) WHERE $7",
            (
                self.position,
                records[-1].hash if records else self._head.hash,
                cache.revision,
                self.now if self.is_open else self._head.latest_time,
                channel(service),
                " ".join(topics),
                changed,
            ),
        )
        return topics if changed else None

    async def _records(self) -> list[Record]:
        """Give each emitted event its position, its stream version and its chained hash."""
        versions = self.cache.stream_versions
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
            await self.let_others_run()
        return records


def channel(service: str) -> str:
    """The Postgres NOTIFY channel on which a service announces its commits."""
    return f"trmarket_{service}"
