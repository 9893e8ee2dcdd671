"""The events of the market as a whole: its clock, rulebook, holidays, zones and advisories."""

from datetime import date, datetime

from pydantic import JsonValue

from tr_shared.events.base import Event
from tr_shared.paths import Zone
from tr_shared.rulebook import Rulebook


class _MarketEvent(Event):
    stream_name = "market"
    public = True


class MarketOpened(_MarketEvent):
    """The market was created, with its first rulebook and zones. This is its first event."""

    sandbox: bool
    """Whether this is a practice market, whose clock the operator can move. It never changes."""
    clock_offset_microseconds: int
    """How far the market's clock is ahead of the database's clock."""
    rulebook: Rulebook
    zones: tuple[Zone, ...]


class ClockMoved(_MarketEvent):
    """The operator moved a sandbox's clock forward."""

    to: datetime
    clock_offset_microseconds: int
    """How far the market's clock is now ahead of the database's clock."""


class RulebookAmended(_MarketEvent):
    """The operator changed some of the rulebook's settings, from a given day on."""

    effective_on: date
    changes: dict[str, JsonValue]
    """The new value of each changed setting, by name."""
    reason: str
    made_at: datetime | None = None
    """When the operator made the amendment. Null in events of release 0.1.0."""


class HolidayChanged(_MarketEvent):
    """A day became a holiday, or stopped being one."""

    day: date
    name: str | None
    """The holiday's name. Null if the day is no longer a holiday."""


class ZoneDefined(_MarketEvent):
    """A zone was added or changed."""

    zone: Zone


class AdvisoryPosted(Event):
    """A notice was posted to all participants.

    The operator can post one at any time. One is also posted just before a round is moved,
    suspended, held, released, retried or cancelled, and before an auction's terms are corrected.
    """

    stream_name = "advisories"
    public = True
    advisory_id: str
    message: str
    auction: str | None
    posted_at: datetime
