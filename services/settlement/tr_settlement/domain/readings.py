"""Which value counts for an hour when several files give prices, flows or capability for it.

Every load is kept, and the choice is made hour by hour among those that are not withdrawn. So a
correction needs to hold only the hours that it changes, and an empty cell never erases a value.
"""

from collections.abc import Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import zip_longest
from typing import NamedTuple

from tr_shared.events.settlement import (
    CapabilityLoaded,
    DayAheadFailureDeclared,
    DayAheadFailureWithdrawn,
    FlowsLoaded,
    Hours,
    Measure,
    PricesLoaded,
    ReadingsRepeated,
    ReadingsWithdrawn,
)
from tr_shared.market_time import HOURS, ONE_DAY
from tr_shared.models import Model
from tr_shared.refusal import Invalid

Loaded = PricesLoaded | FlowsLoaded | CapabilityLoaded
FailureEvent = DayAheadFailureDeclared | DayAheadFailureWithdrawn
LoadReference = ReadingsRepeated | ReadingsWithdrawn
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
    load_id: str | None = None
    """Null for a load made by release 0.1.0."""
    repeats: int | None = None
    """If set, the values are those of the day's load of this number, and are not stored again."""

    def replaces(self, earlier: "Load") -> bool:
        """Whether this load's values override those of a load that was recorded before it.

        Administered prices override market prices, whichever was loaded first. Between two loads of
        the same kind, the later load wins. Only between two reports that release 0.1.0 loaded does
        the report that was created later win, so that an upgrade changes no result.
        """
        if self.administered != earlier.administered:
            return self.administered
        if self.load_id is None and self.created_at and earlier.created_at:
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
    """In the order loaded. The first is number 1."""
    withdrawn: tuple[int, ...] = ()
    """The numbers of the loads that the operator withdrew."""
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

    def repeated_by(self, load: Load) -> int | None:
        """If a load is the same as the day's latest, the number of the load that has the values.

        A file that grows by a day at a time would otherwise store each old day again and again.
        """
        for number, latest in list(self.standing().items())[-1:]:
            is_same = (latest.administered, latest.series) == (load.administered, load.series)
            if latest.load_id and is_same:
                return latest.repeats or number
        return None

    def later_version(self, load: Load) -> Load | None:
        """A standing load of the same report that was created after this one, if there is one."""
        for other in self.standing().values():
            is_same_report = other.administered == load.administered and not (
                other.series.keys().isdisjoint(load.series)
            )
            is_later = other.created_at and load.created_at and other.created_at > load.created_at
            if is_same_report and is_later:
                return other
        return None

    def standing(self) -> dict[int, Load]:
        """By number, the loads that are not withdrawn, each with its values."""
        return {
            number: load.but(series=self.loads[load.repeats - 1].series) if load.repeats else load
            for number, load in enumerate(self.loads, 1)
            if number not in self.withdrawn
        }

    def _counted(self) -> Sequence[Load]:
        if len(self.loads) == 1 and not (self.withdrawn or self.failed):
            return self.loads
        loads = [each for each in self.standing().values() if each.administered or not self.failed]
        # A load that the next one repeats decides nothing.
        return [
            load
            for load, following in zip_longest(loads, loads[1:])
            if following is None or not following.repeats or following.series is not load.series
        ]


def evolve(
    readings: DayReadings | None, event: Loaded | FailureEvent | LoadReference
) -> DayReadings:
    readings = readings or DayReadings(day=event.day)
    if isinstance(event, FailureEvent):
        return readings.but(failed=isinstance(event, DayAheadFailureDeclared))
    if isinstance(event, ReadingsWithdrawn):
        return readings.but(withdrawn=(*readings.withdrawn, event.number))
    if isinstance(event, ReadingsRepeated):
        administered = readings.loads[event.repeats - 1].administered
        return readings.with_load(Load.of(event, administered=administered, series={}))
    return readings.with_load(Load.model_construct(**dict(event)))


def check_published(day: date, today: date, sandbox: bool) -> None:
    """Refuse figures for any day after tomorrow, except in a sandbox.

    Day-ahead figures are published one day ahead, so real figures for later days cannot exist.
    """
    if not sandbox and day > today + ONE_DAY:
        detail = f"Nothing is published for {day} yet: today is {today}, and reports reach only "
        raise Invalid("future_date", detail + "to tomorrow.", day=day, today=today)
