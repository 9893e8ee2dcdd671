"""The market as a whole: its clock, rulebook, holidays, zones and advisories."""

from datetime import date, datetime

from pydantic import JsonValue

from tr_shared.events.base import Event
from tr_shared.paths import Zone
from tr_shared.rulebook import Rulebook


class _MarketEvent(Event):
    stream_name = "market"
    public = True


class MarketOpened(_MarketEvent):
    """The first event of a market. It fixes the defaults, and whether this is a sandbox."""

    sandbox: bool
    clock_offset_microseconds: int
    rulebook: Rulebook
    zones: tuple[Zone, ...]


class ClockMoved(_MarketEvent):
    """The operator moved a sandbox's clock forward."""

    to: datetime
    clock_offset_microseconds: int


class RulebookAmended(_MarketEvent):
    """Some settings change from a given day."""

    effective_on: date
    changes: dict[str, JsonValue]
    reason: str


class HolidayChanged(_MarketEvent):
    """A day became a holiday or, with no name, stopped being one."""

    day: date
    name: str | None


class ZoneDefined(_MarketEvent):
    """A zone was added or changed."""

    zone: Zone


class AdvisoryPosted(Event):
    """A notice to all participants. One comes before every hold, release and cancellation."""

    stream_name = "advisories"
    public = True
    advisory_id: str
    message: str
    auction: str | None
    posted_at: datetime
