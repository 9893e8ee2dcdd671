"""Something that must happen at a given time."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Deadline:
    """What the `deadline` property of a row in a timed table returns.

    A deadline is worked out from its row, so it is stored and rebuilt together with the row.
    """

    at: datetime
    what: str
    correlation_id: str | None = None
    """The correlation id of the events that firing the deadline emits. None gives them a new id."""
