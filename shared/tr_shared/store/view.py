"""Reading a service's tables and its own log."""

import asyncio
import operator
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from functools import lru_cache
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncConnection

from tr_shared.events.record import Record
from tr_shared.market import Market
from tr_shared.market_time import EST, day_of
from tr_shared.models import Page
from tr_shared.refusal import NotFound, Unavailable
from tr_shared.rulebook import Rulebook
from tr_shared.store import bulk, log
from tr_shared.store.directory import KEYS, MARKET, MARKET_KEY
from tr_shared.store.schema import Schema
from tr_shared.store.tables import Row, Table, index_value

RowKey = tuple[Table[Any], str]
"""Names one row: its table and its key."""
_LARGE_BYTES = 200_000
"""More JSON than this is parsed in a thread, so that the event loop is not held up."""
_market_from = lru_cache(maxsize=4)(Market.model_validate_json)
"""Every read needs the market, which seldom changes."""
_COMPARE = {"=": operator.eq, ">=": operator.ge}


class AtLeast(NamedTuple):
    """As a value for `View.find`, it selects the rows whose attribute sorts no earlier, as text."""

    value: object


class Selection:
    """A condition on a table's rows. It can be tested in SQL, or in Python on unwritten rows."""

    def __init__(
        self, prefix: str, first: str, last: str | None, indexed: dict[str, object]
    ) -> None:
        self._first = max(first, prefix)
        ends = [end for end in (last, prefix + "\U0010ffff") if end is not None]
        self._last = min(ends)
        self._tests: list[tuple[str, str, str]] = []
        for name, wanted in indexed.items():
            if isinstance(wanted, AtLeast):
                self._tests.append((name, ">=", str(wanted.value)))
            elif wanted is not None:
                self._tests.append((name, "=", str(wanted)))

    def sql(self) -> tuple[str, tuple[str, ...]]:
        """The condition and its arguments, as text: building a query costs more than running it."""
        tests = [f'"{name}" {sign} ${n}' for n, (name, sign, _) in enumerate(self._tests, 3)]
        condition = " AND ".join(["key BETWEEN $1 AND $2", *tests])
        return condition, (self._first, self._last, *(value for *_, value in self._tests))

    def matches(self, key: str, row: object) -> bool:
        return self._first <= key <= self._last and all(
            (own := index_value(getattr(row, name))) is not None and _COMPARE[sign](own, value)
            for name, sign, value in self._tests
        )


class View:
    """Reads a service's state over one connection. A row stays the same once it has been read."""

    def __init__(
        self, connection: AsyncConnection, schema: Schema, database_time: datetime
    ) -> None:
        self.connection = connection
        self.schema = schema
        self.database_time = database_time
        self._rows: dict[RowKey, Any] = {}
        """The rows read so far. None marks a row that is known not to exist."""
        self._bytes_read = 0

    @classmethod
    async def open(cls, connection: AsyncConnection, schema: Schema, key_id: str = "") -> "View":
        """Read the time and the market, and in the same round trip the caller's API key."""
        sql = (
            f"SELECT clock_timestamp(), (SELECT data FROM {schema.service}.{MARKET.name}),"
            f" (SELECT data FROM {schema.service}.{KEYS.name} WHERE key = $1)"
        )
        now, market, key = tuple((await connection.exec_driver_sql(sql, (key_id,))).one())
        view = View(connection, schema, now)
        view._rows[MARKET, MARKET_KEY] = market and _market_from(market)
        view._rows[KEYS, key_id] = key and KEYS.model.model_validate_json(key)
        return view

    @property
    def is_open(self) -> bool:
        """Whether this service has applied `MarketOpened`, the market's first event."""
        return self._rows[MARKET, MARKET_KEY] is not None

    @property
    def market(self) -> Market:
        market: Market | None = self._rows[MARKET, MARKET_KEY]
        if market is None:
            raise Unavailable("starting", "The clearing service has not opened the market yet.")
        return market

    @property
    def now(self) -> datetime:
        return (self.database_time + self.market.clock_offset).astimezone(EST)

    @property
    def today(self) -> date:
        return day_of(self.now)

    @property
    def rulebook(self) -> Rulebook:
        """The settings in force today."""
        return self.market.rulebook(self.today)

    async def get(self, table: Table[Row], key: str) -> Row | None:
        if (table, key) not in self._rows:
            await self.preload([(table, key)])
        row: Row | None = self._rows[table, key]
        return row

    async def require(self, table: Table[Row], key: str, what: str) -> Row:
        """Return the row, or raise `NotFound`. `what` is the noun for the message: "round", say."""
        row = await self.get(table, key)
        if row is None:
            raise NotFound(what, key)
        return row

    async def get_many(self, table: Table[Row], keys: Iterable[str]) -> dict[str, Row]:
        """The rows under these keys, by key. A key that has no row is left out."""
        slots = [(table, key) for key in keys]
        await self.preload(slots)
        return {slot[1]: row for slot in slots if (row := self._rows[slot]) is not None}

    async def preload(self, slots: Iterable[RowKey]) -> None:
        """Read many rows with one query, so that a later `get` needs no query."""
        wanted: dict[Table[Any], set[str]] = defaultdict(set)
        for slot in slots:
            if slot not in self._rows:
                wanted[slot[0]].add(slot[1])
        if not wanted:
            return
        in_sql = [(self.schema.sql[table], keys) for table, keys in wanted.items()]
        found = await bulk.select_data(self.connection, in_sql)
        for (table, keys), rows in zip(wanted.items(), found, strict=True):
            await self._parse(table, rows)
            for key in keys:
                self._rows.setdefault((table, key), None)

    async def find(
        self,
        table: Table[Row],
        *,
        prefix: str = "",
        first: str = "",
        last: str | None = None,
        **indexed: object,
    ) -> list[Row]:
        """The rows that meet every condition given, in key order.

        `prefix` is the start of the key. `first` and `last` are bounds on the key, both included.
        Any other keyword gives the value of an indexed attribute, or an `AtLeast` for it. It is
        ignored if it is None.
        """
        rows = await self._select(table, Selection(prefix, first, last, indexed))
        return list(rows.values())

    async def page(
        self,
        table: Table[Row],
        cursor: str | None,
        limit: int,
        *,
        prefix: str = "",
        first: str = "",
        last: str | None = None,
        **indexed: object,
    ) -> Page[Row]:
        """One page of the rows that `find` returns. A cursor is the key of a page's first row."""
        selection = Selection(prefix, max(first, cursor or ""), last, indexed)
        rows = await self._select(table, selection, limit + 1)
        return Page(items=list(rows.values())[:limit], next=next(iter(list(rows)[limit:]), None))

    async def stored_json(self, table: Table[Any], prefix: str) -> dict[str, str]:
        """The committed rows under a prefix, by key and in key order, but not parsed."""
        return dict(await self._stored(table, Selection(prefix, "", None, {})))

    async def next_deadline(self, table: Table[Any]) -> datetime | None:
        """The earliest deadline among a timed table's committed rows."""
        earliest = sa.select(sa.func.min(self.schema.sql[table].c.due_at))
        due_at: datetime | None = await self.connection.scalar(earliest)
        return due_at

    async def events(self, where: log.Filter, **bounds: Any) -> list[Record]:
        """Committed records of this service's own log. `bounds` are passed on to `log.read`."""
        return await log.read(self.connection, self.schema.service, where, **bounds)

    async def _select(
        self, table: Table[Row], selection: Selection, limit: int | None = None
    ) -> dict[str, Row]:
        found = await self._stored(table, selection, limit)
        await self._parse(table, found)
        return {key: self._rows[table, key] for key, _ in found}

    async def _stored(
        self, table: Table[Any], selection: Selection, limit: int | None = None
    ) -> Sequence[Any]:
        condition, arguments = selection.sql()
        sql = (
            f"SELECT key, data FROM {self.schema.sql[table].fullname} WHERE {condition}"
            f" ORDER BY key LIMIT ${len(arguments) + 1}"
        )
        return (await self.connection.exec_driver_sql(sql, (*arguments, limit))).all()

    async def _parse(self, table: Table[Any], found: Sequence[Any]) -> None:
        unread = [(row[0], row[1]) for row in found if (table, row[0]) not in self._rows]
        size = sum(len(data) for _, data in unread)
        self._bytes_read += size

        def parse() -> dict[RowKey, Any]:
            return {(table, key): table.model.model_validate_json(data) for key, data in unread}

        self._rows.update(await asyncio.to_thread(parse) if size > _LARGE_BYTES else parse())
