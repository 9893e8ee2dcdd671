"""A day's hourly prices, flows or capability, and which file's value counts for each hour."""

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
    administered: bool = False
    series: dict[Measure, dict[str, Hours]]

    def replaces(self, earlier: "Load") -> bool:
        """Administered beats market; then the later report; failing that, the later load."""
        if self.administered != earlier.administered:
            return self.administered
        if self.created_at and earlier.created_at:
            return self.created_at >= earlier.created_at
        return True


class Reading(NamedTuple):
    value: Decimal
    quantity: Measure
    load: Load


class DayReadings(Model):
    day: date
    loads: tuple[Load, ...] = ()
    """In the order loaded."""
    failed: bool = False
    """The day-ahead market failed, so only administered prices count."""

    def readings(self, place: str, *quantities: Measure) -> list[Reading | None]:
        """Each hour's reading of any of the quantities. An empty value never hides a real one."""
        best: list[Reading | None] = [None] * len(HOURS)
        for load in self._counted():
            for quantity in quantities:
                for index, value in enumerate(load.series.get(quantity, {}).get(place, ())):
                    held = best[index]
                    if value is not None and (held is None or load.replaces(held.load)):
                        best[index] = Reading(value, quantity, load)
        return best

    def values(self, place: str, quantity: Measure) -> Hours:
        if len(loads := self._counted()) == 1:
            return loads[0].series.get(quantity, {}).get(place, NO_HOURS)
        return tuple(each.value if each else None for each in self.readings(place, quantity))

    def with_load(self, load: Load) -> "DayReadings":
        return self.but(loads=(*self.loads, load))

    def is_new(self, load: Load) -> bool:
        """The same figures saved in another form are not worth recording twice."""
        return not self.loads or self.loads[-1] != load

    def _counted(self) -> Sequence[Load]:
        return [load for load in self.loads if load.administered] if self.failed else self.loads


def evolve(readings: DayReadings | None, event: Loaded | FailureEvent) -> DayReadings:
    readings = readings or DayReadings(day=event.day)
    if isinstance(event, FailureEvent):
        return readings.but(failed=isinstance(event, DayAheadFailureDeclared))
    return readings.with_load(Load.model_construct(**dict(event)))


def check_published(day: date, today: date, sandbox: bool) -> None:
    """Day-ahead figures come out the day before. Only a sandbox can know later ones."""
    if not sandbox and day > today + ONE_DAY:
        detail = f"Nothing is published for {day} yet: today is {today}, and reports reach only "
        raise Invalid("future_date", detail + "to tomorrow.", day=day, today=today)
