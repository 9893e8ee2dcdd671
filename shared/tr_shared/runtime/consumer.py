"""Following another service's log, so that each event takes effect exactly once."""

from collections.abc import Callable, Collection
from functools import partial

from sqlalchemy.ext.asyncio import AsyncEngine

from tr_shared.events.record import Record
from tr_shared.logs import logger
from tr_shared.runtime import notifications
from tr_shared.runtime.store import Store, is_transient
from tr_shared.service import Service
from tr_shared.store import log
from tr_shared.store.checkpoints import Checkpoint
from tr_shared.store.transaction import Origin, Transaction

BATCH_EVENTS = 500
_ORIGIN = Origin("system", "")


class Halt(Exception):
    """The consumer cannot go on until someone mends the cause."""


class Consumer:
    def __init__(
        self,
        service: Service,
        store: Store,
        producer: str,
        source: AsyncEngine,
        wake: Callable[[str], None],
    ) -> None:
        self.producer = producer
        self.producer_position: int | None = None
        """The end of the producer's log when last read. None while it cannot be reached."""
        self.notifier = notifications.Notifier(service.followed()[producer])
        self._service = service
        self._followed = service.followed()
        self._store = store
        self._source = source
        self._wake = wake
        self._log = logger.bind(service=service.name, producer=producer)

    async def run(self) -> None:
        while True:
            change = self.notifier.next_change()
            try:
                if not await self._catch_up():
                    await notifications.wait(change)
            except Exception as error:
                if self.producer_position is not None or not is_transient(error):
                    self._log.warning("consumer waiting", cause=type(error).__name__)
                self.producer_position = None
                await notifications.wait(self.notifier.next_change())

    async def _catch_up(self) -> bool:
        """Take one step. Returns whether there may be more to do at once."""
        progress = self._store.committed.next_change()
        _, read_to = await self._store.progress()
        start = read_to[self.producer]
        try:
            records, end, blocker = await self._fetch(start, read_to)
            await self._advance(start, records, end)
        except Halt as halt:
            await self._report(start, halt)
            return False
        if blocker:
            self._wake(blocker)
            await notifications.wait(progress)
        return end.position != self.producer_position

    async def _fetch(
        self, start: Checkpoint, read_to: dict[str, Checkpoint]
    ) -> tuple[list[Record], Checkpoint, str | None]:
        """The next events that are ready, the checkpoint after them, and the log awaited if any."""
        name = self.producer
        async with self._source.connect() as connection:
            self.producer_position = end = await log.last_position(connection, name)
            if await log.hash_at(connection, name, start.position) != start.hash:
                raise Halt(_diverged(name, start.position, end))
            if end == start.position:
                return [], start._replace(halted=None), None
            wanted = log.Filter(self._followed[name])
            records = await log.read(
                connection, name, wanted, after=start.position, limit=BATCH_EVENTS
            )
            if len(records) == BATCH_EVENTS:
                end = records[-1].position
            blocker = None
            for index, record in enumerate(records):
                if blocker := unread_cause(record, read_to, self._followed):
                    records, end = records[:index], record.position - 1
                    break
            end_hash = await log.hash_at(connection, name, end)
        return records, Checkpoint(name, end, end_hash or ""), blocker

    async def _advance(self, start: Checkpoint, records: list[Record], end: Checkpoint) -> None:
        if end == start:
            return
        try:
            await self._store.writer.execute(partial(self._consume, start, records, end), _ORIGIN)
        except Exception as error:
            if isinstance(error, Halt) or is_transient(error):
                raise
            if len(records) <= 1:
                raise Halt(_failed(records, error)) from error
            for record in records:  # Take all that come before the one at fault.
                step = Checkpoint(self.producer, record.position, record.hash)
                await self._advance(start, [record], step)
                start = step

    async def _consume(
        self, start: Checkpoint, records: list[Record], end: Checkpoint, tx: Transaction
    ) -> None:
        if tx.checkpoints[self.producer].position != start.position:
            return  # Another replica got there first.
        own_position = tx.position
        for record in records:
            known = record.read_to().get(self._service.name, 0)
            if known > own_position:
                raise Halt(_diverged(self._service.name, known, own_position))
            event = record.event()
            tx.move(Checkpoint(self.producer, record.position, record.hash))
            tx.origin = Origin("system", record.correlation_id, record.id)
            await tx.apply([event])
            if react := self._service.reactions.get(type(event)):
                await react(tx, event)
        tx.move(end)

    async def _report(self, start: Checkpoint, halt: Halt) -> None:
        async def mark(tx: Transaction) -> None:
            tx.move(tx.checkpoints[self.producer]._replace(halted=str(halt)))

        if start.halted != str(halt):
            self._log.error("consumer halted", cause=str(halt), exc_info=halt.__cause__)
            await self._store.writer.execute(mark, _ORIGIN)


def unread_cause(
    record: Record, read_to: dict[str, Checkpoint], followed: Collection[str]
) -> str | None:
    """A log that the record's writer had read further than this service has.

    Logs have no order between them, so an invoice could otherwise arrive before the award that
    caused it. The writer had read those events before it wrote this one, so waiting cannot cycle.
    """
    for name, position in record.read_to().items():
        if name in followed and read_to[name].position < position:
            return name
    return None


def _diverged(name: str, position: int, end: int) -> str:
    if end < position:
        return f"The {name} log is behind: it ends at {end}, but was read up to {position}."
    return f"The {name} log is different: its event {position} is not the one that was read."


def _failed(records: list[Record], error: Exception) -> str:
    what = f"Event {records[0].position} ({records[0].type})" if records else "The checkpoint"
    return f"{what} could not be applied: {type(error).__name__}. The service's log has the trace."
