"""Applying events to tables. Rows change in memory first, and are written together later."""

import asyncio
import time
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from sqlalchemy.ext.asyncio import AsyncConnection

from tr_shared.events.base import Event
from tr_shared.store import bulk
from tr_shared.store.schema import Schema
from tr_shared.store.tables import Row, Table, index_value
from tr_shared.store.view import RowKey, Selection, View

_TURN_SECONDS = {"bids": 0.02}
_OTHER_TURN_SECONDS = 0.001
"""How long a transaction works before it lets others run.

A bid waits for the bids service's lock, so that service gets longer turns while it holds the lock.
"""


def stored_form(table: Table[Any], key: str, row: Any, text: str = "") -> tuple[Any, ...]:
    """The values of a row's SQL columns. Pass `text` if the row is already encoded as JSON."""
    indexed = [index_value(getattr(row, name)) for name in table.indexes]
    due_at = [row.deadline and row.deadline.at] if table.timed else []
    return (key, text or row.model_dump_json(), *indexed, *due_at)


class Projection(View):
    """A view to which events can be applied. Reads see the changes before they are written."""

    def __init__(
        self, connection: AsyncConnection, schema: Schema, database_time: datetime
    ) -> None:
        super().__init__(connection, schema, database_time)
        self.inserts = bulk.Inserts(connection)
        """Rows for any table that the next `write_rows` sends together with the changed rows."""
        self._changed: dict[Table[Any], set[str]] = defaultdict(set)
        self._undo: list[tuple[RowKey, Any]] = []
        self._turn_seconds = _TURN_SECONDS.get(schema.service, _OTHER_TURN_SECONDS)
        self._turn_ends = time.perf_counter() + self._turn_seconds

    async def let_others_run(self) -> None:
        """Work on rows that are all in memory would otherwise hold up every other request."""
        if time.perf_counter() > self._turn_ends:
            await asyncio.sleep(0)
            self._turn_ends = time.perf_counter() + self._turn_seconds

    async def apply(self, events: Iterable[Event]) -> None:
        """Change the rows in memory as the tables' folds say for these events."""
        folds, rows = self.schema.folds, self._rows
        steps = [
            (fold, (fold.table, key), event)
            for event in events
            for fold in folds.get(type(event), ())
            for key in fold.keys(event)
        ]
        if unread := [slot for fold, slot, _ in steps if fold.reads and slot not in rows]:
            await self.preload(unread)
        for fold, slot, event in steps:
            before = rows.get(slot, _UNREAD)
            after = fold.evolve(slot[1], before, event)
            if after is not before:
                self._undo.append((slot, before))
                rows[slot] = after
                self._changed[fold.table].add(slot[1])
        await self.let_others_run()

    @property
    def has_changes(self) -> bool:
        """Whether any row differs from what it was at `keep_changes`."""
        first_values = dict(reversed(self._undo))
        return any(self._rows[key] != before for key, before in first_values.items())

    def keep_changes(self) -> None:
        """Set the point that `undo_changes` goes back to."""
        self._undo.clear()

    def undo_changes(self) -> None:
        """Take back everything applied since `keep_changes`."""
        while self._undo:
            slot, before = self._undo.pop()
            self._rows[slot] = before
            if before is _UNREAD:
                del self._rows[slot]
                self._changed[slot[0]].discard(slot[1])

    async def write_rows(self, encoded: Mapping[int, str] | None = None) -> int:
        """Write the changed rows, and return the total size of their JSON.

        Some tables store an event itself as the row. `encoded` has the JSON of such events by
        `id(event)`, so that they are not encoded twice.
        """
        written, encoded = 0, encoded or {}
        for table, keys in self._changed.items():
            kept, deleted = [], []
            for key in keys:
                if (row := self._rows[table, key]) is None:
                    deleted.append(key)
                else:
                    kept.append(stored_form(table, key, row, encoded.get(id(row), "")))
                await self.let_others_run()
            await self.inserts.add(self.schema.sql[table], kept, replace=True)
            if deleted:
                await bulk.delete(self.connection, self.schema.sql[table], deleted)
            written += sum(len(row[1]) for row in kept)
        await self.inserts.send()
        self._changed.clear()
        return written

    async def spill(self, most_rows: int) -> None:
        """If more than `most_rows` rows are in memory, write the changes and forget every row."""
        self.keep_changes()
        if len(self._rows) > most_rows:
            await self.write_rows()
            self._rows.clear()

    async def _select(
        self, table: Table[Row], selection: Selection, limit: int | None = None
    ) -> dict[str, Row]:
        changed = self._changed.get(table)
        if not changed:
            return await super()._select(table, selection, limit)
        # A row that changed in memory may have started or stopped matching, so Postgres cannot
        # apply the limit.
        keys = changed.union(await super()._select(table, selection))
        rows = ((key, self._rows[table, key]) for key in keys)
        matching = {key: row for key, row in rows if row and selection.matches(key, row)}
        return {key: matching[key] for key in sorted(matching)[:limit]}


_UNREAD = object()
"""Stands for a row that has not been read, as opposed to None for a row that does not exist."""
