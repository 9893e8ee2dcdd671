"""Set-based statements: any number of rows in one round trip, with one prepared plan."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects import postgresql
from sqlalchemy.ext.asyncio import AsyncConnection

_ROWS_PER_STATEMENT = 2000  # Encoding more at once would hold up the event loop.


async def insert(
    connection: AsyncConnection,
    table: sa.Table,
    rows: Sequence[Sequence[Any]],
    *,
    replace: bool = False,
) -> None:
    """Each row has a value for every column, in the table's order."""
    for start in range(0, len(rows), _ROWS_PER_STATEMENT):
        columns = tuple(zip(*rows[start : start + _ROWS_PER_STATEMENT], strict=True))
        await connection.exec_driver_sql(_insert_sql(table, replace), columns)


async def select(
    connection: AsyncConnection, table: sa.Table, keys: Collection[str]
) -> Sequence[Any]:
    sql = f"SELECT * FROM {table.fullname} WHERE key = ANY($1::text[])"
    return (await connection.exec_driver_sql(sql, (tuple(keys),))).all()


async def delete(connection: AsyncConnection, table: sa.Table, keys: Collection[str]) -> None:
    sql = f"DELETE FROM {table.fullname} WHERE key = ANY($1::text[])"
    await connection.exec_driver_sql(sql, (tuple(keys),))


@cache
def _insert_sql(table: sa.Table, replace: bool) -> str:
    dialect = postgresql.dialect()  # type: ignore[no-untyped-call]
    names = [f'"{column.name}"' for column in table.columns]
    arrays = [f"${n}::{column.type.compile(dialect)}[]" for n, column in enumerate(table.c, 1)]
    sql = f"INSERT INTO {table.fullname} ({', '.join(names)})"
    sql += f" SELECT * FROM unnest({', '.join(arrays)})"
    if replace:
        updates = ", ".join(f"{name} = EXCLUDED.{name}" for name in names[1:])
        sql += f" ON CONFLICT ({names[0]}) DO UPDATE SET {updates}"
    return sql
