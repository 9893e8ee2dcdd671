"""Something that must happen at a given time."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Deadline:
    """A row's `deadline` property. Being part of the row, it is stored and rebuilt with it."""

    at: datetime
    what: str
    correlation_id: str | None = None
    """For the events that the deadline leads to. By default they get a new one."""
