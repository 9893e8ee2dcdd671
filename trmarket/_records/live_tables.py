"""Checking that a service's live tables hold the same rows as a replay of the logs."""

from collections.abc import AsyncIterator
from typing import Any

import sqlalchemy as sa
from pydantic import ValidationError
from sqlalchemy.ext.asyncio import AsyncConnection

from tr_shared.store.projection import stored_form
from tr_shared.store.replay import Replay
from tr_shared.store.schema import Schema
from tr_shared.store.tables import Table


async def faults(connection: AsyncConnection, schema: Schema, state: Replay) -> AsyncIterator[str]:
    for table, sql in schema.sql.items():
        if not await connection.scalar(sa.select(sa.func.to_regclass(sql.fullname))):
            yield f"Table {table.name} is missing."
            continue
        replayed = dict(state.rows(table))
        async for stored in await connection.stream(sql.select()):
            key = stored[0]
            if (row := replayed.pop(key, None)) is None:
                yield f"Table {table.name} has a row {key} that no event made."
            elif not _same(table, tuple(stored), stored_form(table, key, row)):
                yield f"Row {key} of table {table.name} is not what the events make it."
        for key in replayed:
            yield f"Table {table.name} lacks the row {key}."


def _same(table: Table[Any], stored: tuple[Any, ...], replayed: tuple[Any, ...]) -> bool:
    """Whether two rows, each given as its SQL columns, are equal.

    Equal rows can have different JSON: a time may be in another zone, or a field with a default may
    be left out. So JSON that differs is parsed and compared again.
    """
    parse = table.model.model_validate_json
    try:
        return stored[2:] == replayed[2:] and (
            stored[1] == replayed[1] or parse(stored[1]) == parse(replayed[1])
        )
    except ValidationError:
        return False
