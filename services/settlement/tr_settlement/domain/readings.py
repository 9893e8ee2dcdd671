"""Which value counts for an hour when several files give prices, flows or capability for it.

Every load is kept, and the choice is made hour by hour. So a correction needs to hold only the
hours that it changes, and an empty cell never erases an earlier value.
"""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from tr_shared.events.settlement import (
    CapabilityLoaded,
    DayAheadFailureDeclared,
    DayAheadFailureWithdrawn,
    FlowsLoaded,
    Hours,
    Measure,
    PricesLoaded,
)
from tr_shared.market_time import HOURS, ONE_DAY
from tr_shared.models import Model
from tr_shared.refusal import Invalid

Loaded = PricesLoaded | FlowsLoaded | CapabilityLoaded
FailureEvent = DayAheadFailureDeclared | DayAheadFailureWithdrawn
NO_HOURS: Hours = (None,) * len(HOURS)


class Load(Model):
    """What one file says about one day."""

    day: date
    created_at: datetime | None = None
    """When the report was made, if the file states that."""
    administered: bool = False
    """The values are administered prices, which replace the market's own."""
    series: dict[Measure, dict[str, Hours]]
    """The hourly values, by measure and then by place: a zone, a pricing location or a path."""

    def replaces(self, earlier: "Load") -> bool:
        """Whether this load's values override those of a load that was recorded before it.

        Administered prices override market prices, whichever was loaded first. Between two loads of
        the same kind, the report that was created later wins. If the creation times are equal, or
        either is unknown, the later load wins.
        """
        if self.administered != earlier.administered:
            return self.administered
        if self.created_at and earlier.created_at:
            return self.created_at >= earlier.created_at
        return True


class Reading(NamedTuple):
    """The value that counts for an hour, with what it measures and the load that it came from."""

    value: Decimal
    quantity: Measure
    load: Load


class DayReadings(Model):
    """Everything that has been loaded for one day's prices, or its flows, or its capability."""

    day: date
    loads: tuple[Load, ...] = ()
    """In the order loaded."""
    failed: bool = False
    """The day-ahead market failed, so only administered prices count."""

    def readings(self, place: str, *quantities: Measure) -> list[Reading | None]:
        """For each hour, the reading that counts at a place, or None if no load has a value.

        Several quantities are treated as alternatives. If one load has more than one of them for an
        hour, the quantity named last wins.
        """
        best: list[Reading | None] = [None] * len(HOURS)
        for load in self._counted():
            for quantity in quantities:
                for index, value in enumerate(load.series.get(quantity, {}).get(place, ())):
                    current = best[index]
                    if value is not None and (current is None or load.replaces(current.load)):
                        best[index] = Reading(value, quantity, load)
        return best

    def values(self, place: str, quantity: Measure) -> Hours:
        if len(loads := self._counted()) == 1:
            return loads[0].series.get(quantity, {}).get(place, NO_HOURS)
        return tuple(each.value if each else None for each in self.readings(place, quantity))

    def with_load(self, load: Load) -> "DayReadings":
        return self.but(loads=(*self.loads, load))

    def is_new(self, load: Load) -> bool:
        """Whether a load differs from the day's latest load.

        The same figures can arrive again in another file, and need not be recorded twice in a row.
        """
        return not self.loads or self.loads[-1] != load

    def _counted(self) -> Sequence[Load]:
        return [load for load in self.loads if load.administered] if self.failed else self.loads


def evolve(readings: DayReadings | None, event: Loaded | FailureEvent) -> DayReadings:
    readings = readings or DayReadings(day=event.day)
    if isinstance(event, FailureEvent):
        return readings.but(failed=isinstance(event, DayAheadFailureDeclared))
    return readings.with_load(Load.model_construct(**dict(event)))


def check_published(day: date, today: date, sandbox: bool) -> None:
    """Refuse figures for any day after tomorrow, except in a sandbox.

    Day-ahead figures are published one day ahead, so real figures for later days cannot exist.
    """
    if not sandbox and day > today + ONE_DAY:
        detail = f"Nothing is published for {day} yet: today is {today}, and reports reach only "
        raise Invalid("future_date", detail + "to tomorrow.", day=day, today=today)
