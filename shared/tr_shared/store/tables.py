"""Tables of market state. Each is a pure fold of one log, so replay needs no order among logs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from types import UnionType
from typing import Any, Generic, TypeVar, get_args

from tr_shared.events.base import Event
from tr_shared.models import Model

Row = TypeVar("Row", bound=Model)
E = TypeVar("E", bound=Event)
Events = type[Event] | UnionType


@dataclass(frozen=True, slots=True)
class Fold:
    """How one kind of event changes one table."""

    table: "Table[Any]"
    keys: Callable[[Any], Iterable[str]]
    evolve: Callable[[str, Any, Any], Any]
    reads: bool
    """Whether `evolve` needs the row as it was."""


class Table(Generic[Row]):
    """Rows of one model under text keys, in key order.

    `indexes` names attributes of the model to find rows by. In a `timed` table the model has a
    `deadline` property. A `key` below is a template over the event's fields, such as
    `"{round}/{participant}"`. An `evolve` that returns None deletes the row.
    """

    def __init__(
        self, name: str, model: type[Row], *, indexes: Sequence[str] = (), timed: bool = False
    ) -> None:
        self.name = name
        self.model = model
        self.indexes = tuple(indexes)
        self.timed = timed
        self.folds: list[tuple[type[Event], Fold]] = []

    @property
    def log(self) -> str:
        return self.folds[0][0].log

    def create(self, events: Events, key: str, make: Callable[[E], Row | None]) -> None:
        """The event alone gives the row."""
        self._add(events, _one(key), lambda _key, _row, event: make(event), reads=False)

    def keep(self, events: Events, key: str) -> None:
        """The event is the row."""
        self._add(events, _one(key), lambda _key, _row, event: event, reads=False)

    def delete(self, events: Events, key: str) -> None:
        self._add(events, _one(key), lambda _key, _row, _event: None, reads=False)

    def update(self, events: Events, key: str, evolve: Callable[[Row, E], Row | None]) -> None:
        """The event changes a row that must exist."""

        def existing(row_key: str, row: Row | None, event: E) -> Row | None:
            if row is None:
                raise LookupError(f"{type(event).__name__} is about {row_key}, not in {self.name}")
            return evolve(row, event)

        self._add(events, _one(key), existing, reads=True)

    def upsert(
        self, events: Events, key: str, evolve: Callable[[Row | None, E], Row | None]
    ) -> None:
        """The event changes a row that may not exist yet."""
        self._add(events, _one(key), lambda _key, row, event: evolve(row, event), reads=True)

    def update_many(
        self,
        events: Events,
        keys: Callable[[E], Iterable[str]],
        evolve: Callable[[str, Row | None, E], Row | None],
    ) -> None:
        """The event changes any number of rows."""
        self._add(events, keys, evolve, reads=True)

    def _add(
        self,
        events: Events,
        keys: Callable[[Any], Iterable[str]],
        evolve: Callable[[str, Any, Any], Any],
        *,
        reads: bool,
    ) -> None:
        fold = Fold(self, keys, evolve, reads)
        for kind in get_args(events) or (events,):
            self.folds.append((kind, fold))
            if kind.log != self.log:
                raise TypeError(f"{self.name} cannot follow both {self.log} and {kind.log}")


def _one(template: str) -> Callable[[Event], tuple[str]]:
    return lambda event: (template.format_map(vars(event)),)


def index_value(value: object) -> str | None:
    return None if value is None else str(value)
