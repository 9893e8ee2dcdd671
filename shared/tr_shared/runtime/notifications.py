"""Waking tasks when a log grows. Every waiter also polls, so a lost NOTIFY only costs time."""

import asyncio
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from tr_shared.store import database
from tr_shared.store.transaction import channel

POLL_SECONDS = 1.0


class Notifier:
    """Take `next_change()` before looking for work, so that a change in between is not missed."""

    def __init__(self, topics: Collection[str] | None = None) -> None:
        self._topics = topics
        self._next = asyncio.Event()

    def next_change(self) -> asyncio.Event:
        return self._next

    def wake(self) -> None:
        self._next.set()
        self._next = asyncio.Event()

    def notify(self, topics: set[str]) -> None:
        if self._topics is None or not topics.isdisjoint(self._topics):
            self.wake()


async def wait(change: asyncio.Event, seconds: float = POLL_SECONDS) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await change.wait()


async def listen(url: str, notifiers: dict[str, list[Notifier]]) -> None:
    """Pass on the notifications of the logs in one database, reconnecting for ever."""
    by_channel = {channel(log): each for log, each in notifiers.items()}

    def notified(_connection: Any, _pid: int, name: str, payload: object) -> None:
        for notifier in by_channel[name]:
            notifier.notify(set(str(payload).split()))

    while True:
        with suppress(Exception):  # The pollers report an outage; this only has to come back.
            connection = await database.connect(url)
            try:
                for name, listeners in by_channel.items():
                    await connection.add_listener(name, notified)
                    for notifier in listeners:
                        notifier.wake()
                while True:  # A connection that only listens would never notice that it died.
                    await asyncio.sleep(POLL_SECONDS)
                    await connection.execute("SELECT 'listening'", timeout=5)
            finally:
                connection.terminate()
        await asyncio.sleep(POLL_SECONDS / 2)
