"""One running copy of a service: starting and stopping its tasks, and waiting for positions."""

import asyncio
import itertools
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from contextlib import suppress
from typing import Any

from tr_shared.events.clearing import RulebookAmended
from tr_shared.logs import logger
from tr_shared.refusal import Unavailable
from tr_shared.runtime import frozen_replicas, notifications
from tr_shared.runtime.consumer import Consumer
from tr_shared.runtime.deadlines import Deadlines
from tr_shared.runtime.store import Store, is_transient, uninterrupted
from tr_shared.runtime.webhooks import Webhooks
from tr_shared.service import Service
from tr_shared.settings import Settings
from tr_shared.store import database, log, migrations
from tr_shared.store.database_url import url_for
from tr_shared.store.transaction import Origin, Transaction, new_id

HEARTBEAT_SECONDS = 2
WAIT_SECONDS = 20


class Replica:
    def __init__(self, service: Service, settings: Settings) -> None:
        self.service = service
        self.settings = settings
        self.store = Store(service, settings)
        self.ready = False
        self.draining = False
        """True during shutdown. Live streams and waits then end, while other requests finish."""
        self._urls = {name: url_for(settings, name) for name in service.followed()}
        self.sources = {
            name: database.engine(url, 1, isolation="AUTOCOMMIT")
            for name, url in self._urls.items()
        }
        self.consumers = {
            name: Consumer(service, self.store, name, source, self._wake)
            for name, source in self.sources.items()
        }
        self._tasks: list[asyncio.Task[None]] = []
        self._reached: dict[str, int] = defaultdict(int)
        self._halted: set[str] = set()
        self._progress_lock = asyncio.Lock()
        self._progress_read_at = 0.0

    async def start(self) -> None:
        """Migrate or check the schema, start the background tasks, and return once ready.

        This waits for as long as the database is unreachable or the market is not open. An error
        that waiting cannot fix is raised.
        """
        self._listen()  # First, because it is what notices a primary that freezes during the start.
        await self._retry_while_transient(
            lambda: migrations.prepare(
                self.settings, self.service.schema, migrate=self.settings.migrate
            )
        )
        await self._refuse_unusable_sources()
        self._spawn(self.store.writer.run())
        self._spawn(frozen_replicas.watch(self.store))
        for consumer in self.consumers.values():
            self._spawn(consumer.run())
        await self._retry_while_transient(
            lambda: self.store.writer.execute(self._on_start, Origin("system", new_id()))
        )
        self._spawn(Deadlines(self.service, self.store).run())
        self._spawn(Webhooks(self.service, self.store, self.settings).run())
        self._spawn(self._heartbeat())
        for task in self.service.tasks:
            self._spawn(task(self))
        self.ready = True

    def drain(self) -> None:
        self.draining = True
        self.store.committed.wake()

    async def stop(self) -> None:
        self.ready = False
        running = set(self._tasks)
        while running:  # A database driver that is cleaning up can swallow one cancellation.
            for task in running:
                task.cancel()
            _, running = await asyncio.wait(running, timeout=1)
        await self.store.close()
        for source in self.sources.values():
            await source.dispose()

    async def reach(self, positions: Mapping[str, int]) -> None:
        """Wait until this service has applied each log's events up to the given position.

        Logs that the service neither owns nor follows are ignored. Raises `Unavailable` if the time
        runs out, if the consumer has halted, or if the replica is shutting down.
        """
        known = (self.service.name, *self.consumers)
        wanted = {name: position for name, position in positions.items() if name in known}
        if not self._behind(wanted):
            return
        with suppress(TimeoutError):
            async with asyncio.timeout(WAIT_SECONDS):
                await self._catch_up(wanted)
        if behind := self._behind(wanted):
            raise Unavailable(
                "position_not_reached",
                f"{self.service.name} has not yet read that far in the log of {', '.join(behind)}.",
                reached={name: self._reached[name] for name in behind},
            )

    async def reach_end(self, producer: str) -> None:
        """Wait until this service has applied everything that `producer` has written so far."""
        if producer in self.sources:
            async with self.sources[producer].connect() as connection:
                end = await log.last_position(connection, producer, shared=True)
            await self.reach({producer: end})

    async def reach_controls(self) -> None:
        """Wait until this service knows whether the second approval is on.

        Otherwise one operator could slip a write in just after the setting was switched on. If the
        clearing log cannot be reached, the service goes by what it last read there.
        """
        name, amendments = RulebookAmended.log, log.Filter([RulebookAmended.__name__])
        if name not in self.sources:
            return
        try:
            async with self.sources[name].connect() as connection:
                unread = await log.read(connection, name, amendments, after=self._reached[name])
        except Exception as error:
            if not is_transient(error):
                raise
            return
        if switches := [each.position for each in unread if '"second_approval":' in each.data]:
            await self.reach({name: switches[-1]})

    async def _catch_up(self, wanted: Mapping[str, int]) -> None:
        while not self.draining:
            change = self.store.committed.next_change()
            await uninterrupted(self._refresh_progress(time.monotonic()))
            behind = self._behind(wanted)
            if not behind or self._halted.intersection(behind):
                return
            for name in behind:
                self._wake(name)
            await notifications.wait(change)

    async def _refresh_progress(self, since: float) -> None:
        """Read how far this service has got in each log, unless a read began after `since`.

        Many requests may be waiting for positions, and this lets them share one query.
        """
        async with self._progress_lock:
            if self._progress_read_at > since:
                return
            began = time.monotonic()
            end, read_to = await self.store.progress()
            self._reached |= {name: each.position for name, each in read_to.items()}
            self._reached[self.service.name] = end.position
            self._halted = {name for name, each in read_to.items() if each.halted}
            self._progress_read_at = began

    def _behind(self, wanted: Mapping[str, int]) -> list[str]:
        return [name for name, position in wanted.items() if self._reached[name] < position]

    def _wake(self, producer: str) -> None:
        if consumer := self.consumers.get(producer):
            consumer.notifier.wake()

    def _listen(self) -> None:
        by_url: dict[str, dict[str, list[notifications.Notifier]]] = defaultdict(dict)
        own = [self.store.committed, self.store.deadlines_changed]
        by_url[self.store.url][self.service.name] = own
        for name, consumer in self.consumers.items():
            by_url[self._urls[name]][name] = [consumer.notifier]
        for url, logs in by_url.items():
            self._spawn(notifications.listen(url, logs))

    async def _refuse_unusable_sources(self) -> None:
        """A log that is only out of reach does not stop the start, but a wrong URL does."""
        for url in set(self._urls.values()) - {self.store.url}:
            try:
                (await database.connect(url)).terminate()
            except database.Unusable:
                raise
            except database.Unreachable as error:
                logger.warning("log out of reach", service=self.service.name, cause=str(error))

    async def _on_start(self, tx: Transaction) -> None:
        if self.service.on_start:
            await self.service.on_start(tx)
        tx.market  # noqa: B018 - raises until this service has applied `MarketOpened`

    async def _heartbeat(self) -> None:
        """Commit every few seconds, so that a long gap between commits proves downtime."""
        reported = ""
        while True:
            await asyncio.sleep(HEARTBEAT_SECONDS)
            try:
                await self.store.writer.heartbeat()
                if reported:
                    logger.warning("committing again", service=self.service.name)
                reported = ""
            except Exception as error:
                # Whoever sent a write learns only that the database failed, so say why here.
                cause = database.cause_of(error)
                if cause != reported:
                    logger.warning("cannot commit", service=self.service.name, cause=cause)
                reported = cause

    async def _retry_while_transient(self, step: Callable[[], Awaitable[object]]) -> None:
        for attempt in itertools.count():
            change = self.store.committed.next_change()
            try:
                await step()
            except Exception as error:
                if isinstance(error, database.Unusable) or not is_transient(error):
                    raise
                if attempt % 30 == (0 if isinstance(error, database.Unreachable) else 3):
                    cause = database.cause_of(error)
                    logger.warning("waiting to start", service=self.service.name, cause=cause)
                await notifications.wait(change)
            else:
                return

    def _spawn(self, work: Coroutine[Any, Any, None]) -> None:
        self._tasks.append(asyncio.create_task(work))
