"""The SQL tables in one service's schema, as the latest migration leaves them."""

import copy
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from tr_shared.events.base import Event
from tr_shared.store import directory
from tr_shared.store.tables import Fold, Table

_TIME = sa.DateTime(timezone=True)


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text) for name in names]


@cache
def events_table(service: str, shared: bool = False) -> sa.Table:
    """A service's log, which is all of its schema that other services may read.

    With `shared`, it is the log as those services get it. The bids log is then read through a view,
    in which an event that would reveal an unsealed bid has empty `salt` and `data`.
    """
    return sa.Table(
        "shared_events" if shared and service == "bids" else "events",
        sa.MetaData(schema=service),
        sa.Column("position", sa.BigInteger, primary_key=True),
        *_texts("id", "stream"),
        sa.Column("stream_version", sa.BigInteger),
        *_texts("type"),
        sa.Column("schema_version", sa.Integer),
        sa.Column("time", _TIME),
        *_texts("actor", "correlation_id", "causation_id", "participant", "auction"),
        *_texts("seen", "salt", "data", "hash"),
    )


class Schema:
    """A service's tables of market state, and its bookkeeping tables.

    The state tables can be rebuilt from the logs. The bookkeeping tables cannot: they are `head`,
    `checkpoints`, `answers`, `webhooks` and `held_requests`.
    """

    def __init__(self, service: str, tables: Sequence[Table[Any]], migrations: Path) -> None:
        self.service = service
        self.tables: tuple[Table[Any], ...] = (*directory.TABLES, *tables)
        self.migrations = migrations
        self.version = max(int(file.name[:4]) for file in migrations.glob("[0-9]*.py"))
        """The number of the latest migration."""
        self.folds = _folds_by_event(self.tables)

        self.metadata = sa.MetaData(schema=service)
        self.sql = {table: self._state_table(table) for table in self.tables}
        self.head = sa.Table(
            "head",
            self.metadata,
            sa.Column("one", sa.Boolean, primary_key=True),
            sa.Column("position", sa.BigInteger),
            *_texts("hash", "revision"),
            sa.Column("latest_time", _TIME),
            sa.Column("alive_at", _TIME),
        )
        self.checkpoints = sa.Table(
            "checkpoints",
            self.metadata,
            sa.Column("log", sa.Text, primary_key=True),
            sa.Column("position", sa.BigInteger),
            *_texts("hash", "halted"),
        )
        self.answers = sa.Table(
            "answers",
            self.metadata,
            sa.Column("key", sa.Text, primary_key=True),
            *_texts("fingerprint"),
            sa.Column("refused_with", sa.Integer),
            sa.Column("position", sa.BigInteger),
            sa.Column("body", sa.LargeBinary),
        )
        self.webhooks = sa.Table(
            "webhooks",
            self.metadata,
            sa.Column("webhook_id", sa.Text, primary_key=True),
            *_texts("key_id", "url", "secret"),
            sa.Column("types", sa.ARRAY(sa.Text)),
            sa.Column("position", sa.BigInteger),
            sa.Column("failures", sa.Integer),
            *_texts("last_error"),
            sa.Column("next_attempt_at", _TIME),
        )
        self.held_requests = sa.Table(
            "held_requests",
            self.metadata,
            sa.Column("approval_id", sa.Text, primary_key=True),
            *_texts("path", "query", "correlation_id"),
            sa.Column("content", sa.LargeBinary),
        )

    def only(self, names: Collection[str]) -> "Schema":
        """The schema as if it had no tables of market state but these."""
        part = copy.copy(self)
        part.tables = tuple(table for table in self.tables if table.name in names)
        part.sql = {table: self.sql[table] for table in part.tables}
        part.folds = _folds_by_event(part.tables)
        return part

    def _state_table(self, table: Table[Any]) -> sa.Table:
        return sa.Table(
            table.name,
            self.metadata,
            sa.Column("key", sa.Text, primary_key=True),
            *_texts("data", *table.indexes),
            *([sa.Column("due_at", _TIME)] if table.timed else []),
        )


def _folds_by_event(tables: Sequence[Table[Any]]) -> dict[type[Event], list[Fold]]:
    folds: dict[type[Event], list[Fold]] = defaultdict(list)
    for table in tables:
        for kind, fold in table.folds:
            folds[kind].append(fold)
    return folds
