"""What a loaded file changes, and what about it looks like a mistake."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from tr_settlement.domain.rates import DayRates
from tr_settlement.domain.readings import DayReadings, Load
from tr_shared.money import ZERO, dollars

LARGEST_USUAL_FLOW_MW = 5_000
UNUSUAL_MULTIPLE = 5
MONTHS_COMPARED = 12
"""How far before a file's first day its rates are compared with earlier ones."""
LEAST_UNUSUAL_RATE = Decimal(100)
"""Dollars per MW for a day. A smaller rate is never called unusual, however quiet the path was."""


def superseded(loads: Sequence[Load], known: Mapping[date, DayReadings]) -> dict[date, str]:
    """The days for which a later version of the same report stands, each with a warning."""
    later = {
        load.day: (load, other)
        for load in loads
        if load.day in known and (other := known[load.day].later_version(load))
    }
    return {
        day: f"This report was made at {load.created_at:%Y-%m-%d %H:%M}, and its version of "
        f"{other.created_at:%Y-%m-%d %H:%M} is already loaded."
        for day, (load, other) in later.items()
    }


def hours_overwritten(before: DayReadings, load: Load) -> int:
    """In how many of a day's hours the load replaces a value that counted with another."""
    return len(set(_differing_hours(before, load, replaced=True)))


def hours_hidden(before: DayReadings, load: Load) -> int:
    """In how many of a day's hours administered prices keep the load's own from counting."""
    return len(set(_differing_hours(before, load, replaced=False)))


def _differing_hours(before: DayReadings, load: Load, replaced: bool) -> Iterator[int]:
    if not before.loads:
        return
    for measure, places in load.series.items():
        for place, hours in places.items():
            pairs = zip(hours, before.readings(place, measure), strict=True)
            for hour, (value, counted) in enumerate(pairs, 1):
                differs = counted and value is not None and value != counted.value
                if counted and differs and load.replaces(counted.load) == replaced:
                    yield hour


def unusual_rates(
    history: Sequence[DayRates], loaded: Sequence[DayRates], since: date
) -> list[str]:
    """Warn of each path that earns five times more on a loaded day than on any in `history`."""
    highest: dict[str, Decimal] = {}
    for day in history:
        for path in day.priced_paths:
            highest[path] = max(highest.get(path, ZERO), day.rate(path))
    warnings = []
    for path, usual in sorted(highest.items()) if loaded else ():
        rate, day_of_rate = max((each.rate(path), each.day) for each in loaded)
        if rate > max(UNUSUAL_MULTIPLE * usual, LEAST_UNUSUAL_RATE):
            warnings.append(
                f"{path} pays {dollars(rate)} per MW for {day_of_rate}. The most that it has "
                f"paid for a day since {since} is {dollars(usual)}."
            )
    return warnings


def unusual_flows(loads: Sequence[Load]) -> list[str]:
    """Warn of the largest scheduled flow, if it is more than any of Ontario's interties carries."""
    flows = (
        (mw, zone, load.day)
        for load in loads
        for measure in ("scheduled_imports", "scheduled_exports")
        for zone, hours in load.series.get(measure, {}).items()
        for mw in filter(None, hours)
    )
    largest = max(flows, default=None)
    if largest is None or largest[0] <= LARGEST_USUAL_FLOW_MW:
        return []
    mw, zone, day = largest
    return [f"{mw:,} MW is scheduled with {zone} on {day}, which is unusually large."]
