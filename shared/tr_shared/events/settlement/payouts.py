"""What happened on the interties, and what rights earned from it."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import WithJsonSchema

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import Money

Figure = Annotated[Decimal, WithJsonSchema({"type": "string", "examples": ["12.50"]})]
Hours = tuple[Figure | None, ...]
"""A value for each of the hours ending 1 to 24. Null is missing, which is not zero."""

Measure = Literal[
    "external_congestion",
    "intertie_lmp",
    "real_time_price",
    "real_time_congestion",
    "scheduled_imports",
    "scheduled_exports",
    "actual_flow",
    "capability",
]
FileKind = Literal["prices", "administered_prices", "flows", "capability", "outages"]
Method = Literal["real-time", "day-ahead"]


class FileLoaded(Event):
    """A file was read. The same bytes are not read again."""

    stream_name = "files"
    kind: FileKind
    name: str
    sha256: str


class _DayEvent(Event):
    stream_name = "day/{day}"
    public = True
    day: date


class _Loaded(_DayEvent):
    created_at: datetime | None
    """When the report was made, if it says."""
    administered: bool
    series: dict[Measure, dict[str, Hours]]
    """By pricing location for day-ahead prices, by path for capability, and otherwise by zone."""


class PricesLoaded(_Loaded):
    """One file's prices for a day, in $/MWh."""


class FlowsLoaded(_Loaded):
    """One file's scheduled and actual flows for a day, in MW. Exports flow positive."""


class CapabilityLoaded(_Loaded):
    """One file's hourly transfer capability for a day, in MW."""


class DayAheadFailureDeclared(_DayEvent):
    """The day-ahead market failed, so rights pay nothing unless prices are administered."""

    reason: str


class DayAheadFailureWithdrawn(_DayEvent):
    """The declaration was a mistake, and market prices count again."""

    reason: str


class _OutageEvent(Event):
    stream_name = "outages/{path}"
    public = True
    outage: str
    path: str
    start: datetime
    end: datetime | None
    capability_mw: int
    """What the path can still carry. Only zero stops payouts."""
    reason: str | None


class OutageRecorded(_OutageEvent):
    """A path lost some or all of its capability."""


class OutageRevised(_OutageEvent):
    """An outage ended, or its record was corrected."""


class OutageWithdrawn(_OutageEvent):
    """The outage did not happen."""


class DayTerms(Model):
    """The settings that a trading day runs under, fixed when it is first settled."""

    method: Method
    price_cap: Money
    """Applies under the real-time method only."""
    locations: dict[str, str]
    """By zone."""


class DaySettled(_DayEvent):
    """What one MW earns on each path in each hour. A correction settles the day again."""

    terms: DayTerms
    rates: dict[str, Hours]


class RentsBooked(Event):
    """A day's congestion rents, by path."""

    stream_name = "rents/{day}"
    day: date
    month: str
    rents: dict[str, Money]
    changes: dict[str, Money]
    """Against what was booked for the day before."""


class PayoutsAccrued(Event):
    """A participant's payouts for a month moved, through new days or a correction."""

    stream_name = "payouts/{participant}/{month}"
    participant: str
    month: str
    changes: dict[str, Money]
    """By path."""
    total: Money
    """For the month so far."""
