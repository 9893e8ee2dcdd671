"""Firing the deadlines of stored rows, in time order and once each.

A deadline that passes while every replica is down fires when a replica starts again.
"""

import asyncio
import time
from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple

from tr_shared.deadline import Deadline
from tr_shared.logs import logger
from tr_shared.runtime import notifications
from tr_shared.runtime.store import Store, is_transient
from tr_shared.service import Service, Timer
from tr_shared.store.transaction import Origin, Transaction, new_id
from tr_shared.store.view import View

_BATCH_DEADLINES = 200
_RETRY_SECONDS = 5


class Pending(NamedTuple):
    """A deadline that has not fired yet, and the key of its row."""

    at: datetime
    timer: Timer
    key: str


async def pending(view: View, service: Service, limit: int) -> list[Pending]:
    """The service's earliest deadlines, whether or not they are due yet."""
    earliest_of_each = " UNION ALL ".join(
        f"(SELECT due_at, {index}, key FROM {view.schema.sql[timer.table].fullname}"
        " WHERE due_at IS NOT NULL ORDER BY due_at, key LIMIT $1)"
        for index, timer in enumerate(service.timers)
    )
    sql = f"SELECT * FROM ({earliest_of_each}) AS pending ORDER BY 1, 2, 3 LIMIT $1"
    rows: Iterable[Any] = await view.connection.exec_driver_sql(sql, (limit,))
    return [Pending(at, service.timers[index], key) for at, index, key in rows]


class Deadlines:
    def __init__(self, service: Service, store: Store) -> None:
        self._service = service
        self._store = store
        self._retry_at: dict[Pending, float] = {}
        """For each deadline that failed to fire, when to try again.

        Until then, later deadlines go ahead, and the metrics show this deadline as late.
        """

    async def run(self) -> None:
        while True:
            change = self._store.deadlines_changed.next_change()
            try:
                due, seconds = await self._store.read_in_background(self._next)
                await asyncio.gather(*(self._fire(each, row) for each, row in due))
            except Exception as error:
                seconds = notifications.POLL_SECONDS
                if not is_transient(error):
                    logger.exception("deadlines unreadable", service=self._service.name)
            if seconds > 0:
                await notifications.wait(change, min(seconds, notifications.POLL_SECONDS))

    async def _next(self, view: View) -> tuple[list[tuple[Pending, Any]], float]:
        """The deadlines to fire now, each with its row, and the seconds to wait afterwards.

        Only deadlines that share the earliest time are returned, which keeps firing in time order.
        """
        self._retry_at = {each: at for each, at in self._retry_at.items() if at > time.monotonic()}
        listed = await pending(view, self._service, _BATCH_DEADLINES + len(self._retry_at))
        waiting = [each for each in listed if each not in self._retry_at]
        if not waiting:
            return [], notifications.POLL_SECONDS
        if (seconds := (waiting[0].at - view.now).total_seconds()) > 0:
            return [], seconds
        first = [each for each in waiting if each.at == waiting[0].at]
        await view.preload((each.timer.table, each.key) for each in first)
        return [(each, await view.get(each.timer.table, each.key)) for each in first], 0

    async def _fire(self, due: Pending, row: Any) -> None:
        deadline: Deadline | None = row and row.deadline
        if deadline is None or deadline.at != due.at:
            return  # Another replica has just fired or moved the deadline.

        async def fire(tx: Transaction) -> None:
            if await tx.get(due.timer.table, due.key) != row or tx.now < due.at:
                return
            await command(tx)
            after = await tx.get(due.timer.table, due.key)
            if after is not None and after.deadline == deadline:
                raise RuntimeError(f"firing {deadline.what!r} left it due")

        origin = Origin("system", deadline.correlation_id or new_id())
        try:
            command = await due.timer.plan(self._store.read, row)
            await self._store.writer.execute(fire, origin)
        except Exception as error:
            if is_transient(error):
                raise
            self._retry_at[due] = time.monotonic() + _RETRY_SECONDS
            logger.exception(
                "deadline failed",
                service=self._service.name,
                what=deadline.what,
                correlation_id=origin.correlation_id,
            )
