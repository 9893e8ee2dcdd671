"""One running replica of a service."""

import asyncio
import itertools
import time
from collections import defaultdict
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from contextlib import suppress
from typing import Any

from tr_shared.logs import logger
from tr_shared.refusal import Unavailable
from tr_shared.runtime import notifications
from tr_shared.runtime.consumer import Consumer
from tr_shared.runtime.deadlines import Deadlines
from tr_shared.runtime.store import Store, is_transient, uninterrupted
from tr_shared.runtime.webhooks import Webhooks
from tr_shared.service import Service
from tr_shared.settings import Settings
from tr_shared.store import database, log, migrations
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
        """Set on shutdown, to end live streams and waits while other requests finish."""
        self._urls = {name: database.url_for(settings, name) for name in service.followed()}
        self._sources = {
            name: database.engine(url, 1, snapshots=True) for name, url in self._urls.items()
        }
        self.consumers = {
            name: Consumer(service, self.store, name, source, self._wake)
            for name, source in self._sources.items()
        }
        self._tasks: list[asyncio.Task[None]] = []
        self._reached: dict[str, int] = defaultdict(int)
        self._halted: set[str] = set()
        self._looking = asyncio.Lock()
        self._looked_at = 0.0

    async def start(self) -> None:
        """Return once ready. Waits out an absent database; raises what waiting cannot cure."""
        await self._patiently(
            lambda: migrations.prepare(
                self.store.url, self.service.schema, migrate=self.settings.migrate
            )
        )
        self._spawn(self.store.writer.run())
        self._listen()
        for consumer in self.consumers.values():
            self._spawn(consumer.run())
        await self._patiently(
            lambda: self.store.writer.execute(self._on_start, Origin("system", new_id()))
        )
        self._spawn(Deadlines(self.service, self.store).run())
        self._spawn(Webhooks(self.service, self.store, self.settings).run())
        self._spawn(self._beat())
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
        for source in self._sources.values():
            await source.dispose()

    async def reach(self, positions: Mapping[str, int]) -> None:
        """Wait until this service has taken in each log up to a position."""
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
        """Wait until this service has taken in all that another has written so far."""
        if producer in self._sources:
            async with self._sources[producer].connect() as connection:
                end = await log.last_position(connection, producer)
            await self.reach({producer: end})

    async def _catch_up(self, wanted: Mapping[str, int]) -> None:
        while not self.draining:
            change = self.store.committed.next_change()
            await uninterrupted(self._look(time.monotonic()))
            behind = self._behind(wanted)
            if not behind or self._halted.intersection(behind):
                return
            for name in behind:
                self._wake(name)
            await notifications.wait(change)

    async def _look(self, since: float) -> None:
        """However many requests are waiting, one query answers all that asked before it began."""
        async with self._looking:
            if self._looked_at > since:
                return
            began = time.monotonic()
            end, read_to = await self.store.progress()
            self._reached |= {name: each.position for name, each in read_to.items()}
            self._reached[self.service.name] = end
            self._halted = {name for name, each in read_to.items() if each.halted}
            self._looked_at = began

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

    async def _on_start(self, tx: Transaction) -> None:
        if self.service.on_start:
            await self.service.on_start(tx)
        tx.market  # noqa: B018 - raises until this service has heard that the market is open

    async def _beat(self) -> None:
        """Commit now and then, so that a gap between commits means that the service was down."""

        async def nothing(_: Transaction) -> None:
            return

        while True:
            await asyncio.sleep(HEARTBEAT_SECONDS)
            with suppress(Exception):  # A missed beat is its own report.
                await self.store.writer.execute(nothing, Origin("system", "heartbeat"))

    async def _patiently(self, step: Callable[[], Awaitable[object]]) -> None:
        for attempt in itertools.count():
            change = self.store.committed.next_change()
            try:
                await step()
            except Exception as error:
                if not is_transient(error):
                    raise
                if attempt % 30 == 3:
                    logger.warning("waiting to start", service=self.service.name, cause=str(error))
                await notifications.wait(change)
            else:
                return

    def _spawn(self, work: Coroutine[Any, Any, None]) -> None:
        self._tasks.append(asyncio.create_task(work))
