"""What a service consists of. The runtime and the HTTP app are built from this alone."""

from collections.abc import Awaitable, Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tr_shared.events.base import Event
from tr_shared.routes import Router
from tr_shared.store.replay import Check
from tr_shared.store.schema import Schema
from tr_shared.store.tables import Row, Table
from tr_shared.store.transaction import Transaction
from tr_shared.store.view import View
from tr_shared.store.writer import Command

Reaction = Callable[[Transaction, Any], Awaitable[None]]
Read = Callable[..., Awaitable[Any]]
"""`await read(query, *arguments)` runs `query(view, *arguments)` on a fresh view."""


@dataclass(frozen=True)
class Timer:
    """What to do when a row's deadline comes. The events it emits must move that deadline.

    `plan` runs outside the write lock, and returns the command to run under it. That command is
    dropped, and the planning done again, if the row has changed in between.
    """

    table: Table[Any]
    plan: Callable[[Read, Any], Awaitable[Command]]

    @classmethod
    def of(cls, table: Table[Row], fire: Callable[[Transaction, Row], Awaitable[None]]) -> "Timer":
        """A timer with nothing slow to do beforehand."""

        async def plan(_read: Read, row: Row) -> Command:
            return lambda tx: fire(tx, row)

        return cls(table, plan)


@dataclass(frozen=True)
class Service:
    summary: str
    schema: Schema
    routers: Sequence[Router]
    reactions: Mapping[type[Event], Reaction] = field(default_factory=dict)
    """To other services' events. Each runs once, after the event has reached the tables, and
    never before an event that its producer had already read."""
    timers: Sequence[Timer] = ()
    on_start: Command | None = None
    before_batch: Command | None = None
    is_sealed: Callable[[View, str], Awaitable[bool]] | None = None
    """Whether staff may see a round's bids. Unset in a service that only knows sealed ones."""
    gauges: Mapping[str, Callable[[View], Awaitable[int]]] = field(default_factory=dict)
    """Figures for `/status` and `/metrics`. Each function's docstring describes its figure."""
    checks: Mapping[type[Event], Check] = field(default_factory=dict)
    """For the audit: whether each of its own events follows from the state before it."""

    @property
    def name(self) -> str:
        return self.schema.service

    def followed(self) -> dict[str, set[str]]:
        """The event types that this service reads, by the log they are in."""
        types: dict[str, set[str]] = {}
        for kind in (*self.schema.folds, *self.reactions):
            if kind.log != self.name:
                types.setdefault(kind.log, set()).add(kind.__name__)
        return types
