"""Set-based statements: any number of rows in one round trip, with one prepared plan."""

import itertools
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql
from sqlalchemy.ext.asyncio import AsyncConnection

_ROWS_PER_STATEMENT = 2000  # Encoding more at once would hold up the event loop.


class Inserts:
    """Rows for several tables, sent to Postgres in as few statements as their number allows."""

    def __init__(self, connection: AsyncConnection) -> None:
        self._connection = connection
        self._waiting: dict[tuple[sa.Table, bool], Sequence[Sequence[Any]]] = {}

    async def add(
        self, table: sa.Table, rows: Sequence[Sequence[Any]], *, replace: bool = False
    ) -> None:
        """Each row has a value for every column, in the table's order."""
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


async def select(
    connection: AsyncConnection, table: sa.Table, keys: Collection[str]
) -> Sequence[Any]:
    sql = f"SELECT * FROM {table.fullname} WHERE key = ANY($1::text[])"
    return (await connection.exec_driver_sql(sql, (tuple(keys),))).all()


async def delete(connection: AsyncConnection, table: sa.Table, keys: Collection[str]) -> None:
    sql = f"DELETE FROM {table.fullname} WHERE key = ANY($1::text[])"
    await connection.exec_driver_sql(sql, (tuple(keys),))


@lru_cache(maxsize=1000)
def _inserts_sql(tables: tuple[tuple[sa.Table, bool], ...]) -> str:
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
