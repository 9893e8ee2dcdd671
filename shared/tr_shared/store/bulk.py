"""Inserting, reading and deleting many rows in one round trip to Postgres.

Each column is sent as one array. The SQL text therefore does not depend on the number of rows, and
a prepared statement can be used again.
"""

import itertools
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql
from sqlalchemy.ext.asyncio import AsyncConnection

_ROWS_PER_STATEMENT = 2000  # Encoding more at once would hold up the event loop.


class Inserts:
    """Collects rows for several tables, and inserts them all with one statement.

    More statements are used only if thousands of rows are added, or if one table is added twice.
    """

    def __init__(self, connection: AsyncConnection) -> None:
        self._connection = connection
        self._waiting: dict[tuple[sa.Table, bool], Sequence[Sequence[Any]]] = {}

    async def add(
        self, table: sa.Table, rows: Sequence[Sequence[Any]], *, replace: bool = False
    ) -> None:
        """Queue rows for `send`. This may already send rows, if many are waiting.

        Each row has a value for every column, in the table's order. With `replace`, a row
        overwrites the stored row that has the same value in the first column.
        """
        for start in range(0, len(rows), _ROWS_PER_STATEMENT):
            if (table, replace) in self._waiting:
                await self.send()
            self._waiting[table, replace] = rows[start : start + _ROWS_PER_STATEMENT]
            if sum(map(len, self._waiting.values())) >= _ROWS_PER_STATEMENT:
                await self.send()

    async def send(self) -> None:
        waiting, self._waiting = self._waiting, {}
        if waiting:
            columns = [column for rows in waiting.values() for column in zip(*rows, strict=True)]
            await self._connection.exec_driver_sql(_inserts_sql(tuple(waiting)), tuple(columns))


async def select_data(
    connection: AsyncConnection, wanted: Sequence[tuple[sa.Table, Collection[str]]]
) -> list[list[tuple[str, str]]]:
    """For each table of state, the key and the data of its rows that have these keys."""
    sql = " UNION ALL ".join(
        f"SELECT {n}, key, data FROM {table.fullname} WHERE key = ANY(${n + 1}::text[])"
        for n, (table, _) in enumerate(wanted)
    )
    found: list[list[tuple[str, str]]] = [[] for _ in wanted]
    rows: Any = await connection.exec_driver_sql(sql, tuple(tuple(keys) for _, keys in wanted))
    for n, key, data in rows:
        found[n].append((key, data))
    return found


async def delete(connection: AsyncConnection, table: sa.Table, keys: Collection[str]) -> None:
    sql = f"DELETE FROM {table.fullname} WHERE key = ANY($1::text[])"
    await connection.exec_driver_sql(sql, (tuple(keys),))


@lru_cache(maxsize=1000)
def _inserts_sql(tables: tuple[tuple[sa.Table, bool], ...]) -> str:
    """One statement that inserts into several tables. All inserts but the last go in a WITH."""
    numbers = itertools.count(1)
    inserts = [_insert_sql(table, replace, numbers) for table, replace in tables]
    earlier = ", ".join(f"insert_{n} AS ({sql})" for n, sql in enumerate(inserts[:-1]))
    return f"WITH {earlier} {inserts[-1]}" if earlier else inserts[-1]


def _insert_sql(table: sa.Table, replace: bool, numbers: Iterator[int]) -> str:
    dialect = postgresql.dialect()  # type: ignore[no-untyped-call]
    names = [f'"{column.name}"' for column in table.columns]
    arrays = [f"${next(numbers)}::{column.type.compile(dialect)}[]" for column in table.columns]
    sql = f"INSERT INTO {table.fullname} ({', '.join(names)})"
    sql += f" SELECT * FROM unnest({', '.join(arrays)})"
    if replace:
        updates = ", ".join(f"{name} = EXCLUDED.{name}" for name in names[1:])
        sql += f" ON CONFLICT ({names[0]}) DO UPDATE SET {updates}"
    return sql
