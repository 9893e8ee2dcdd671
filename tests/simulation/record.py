"""The driver's own record of what it asked for, and what it was told."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Literal


@dataclass
class Write:
    id: str
    """Its idempotency key and correlation id, by which its events are found in the log."""
    service: str
    event: str
    effects: list[dict]
    """For each event of that type that the write must leave, some of the event's fields."""
    outcome: Literal["acknowledged", "refused", "abandoned"] = "abandoned"
    answer: Any = None


@dataclass
class Record:
    writes: list[Write] = field(default_factory=list)
    faults: Counter = field(default_factory=Counter)
    blackouts: int = 0
    repeats: int = 0
    retries: int = 0
    months: int = 0
    server_errors: list[str] = field(default_factory=list)
    changed_answers: list[str] = field(default_factory=list)
