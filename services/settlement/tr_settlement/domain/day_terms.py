"""Correcting the method, price cap or pricing locations under which a day was settled.

A day keeps its terms whatever is amended later, so a wrong amendment or zone needs this as well.
"""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from tr_settlement.domain.rates import location_key
from tr_settlement.domain.readings import NO_HOURS, DayReadings, Load
from tr_shared import bounds
from tr_shared.events.settlement import DaySettled, DayTerms, DayTermsCorrected, Method
from tr_shared.market_time import Day
from tr_shared.models import Identifier, Reason, Text
from tr_shared.money import Amount
from tr_shared.paths import Zone
from tr_shared.refusal import Invalid, Refusal


class TrueTerms(Reason):
    """Whatever is left out stays as it is."""

    through: Day | None = None
    """Correct every settled day up to this one as well."""
    method: Method | None = None
    price_cap: Annotated[Amount, Field(gt=0)] | None = None
    locations: dict[Identifier, Text] = Field(default={}, max_length=bounds.PAGE_ITEMS)
    """By zone, the pricing location that should have settled it."""


def corrected(settled: DaySettled, event: DayTermsCorrected) -> DaySettled:
    terms = settled.terms
    return settled.but(
        terms=DayTerms(
            method=event.method or terms.method,
            price_cap=event.price_cap or terms.price_cap,
            locations=terms.locations | event.locations,
        )
    )


def correct(
    settled: DaySettled, prices: DayReadings, wanted: TrueTerms, by: str
) -> DayTermsCorrected | None:
    """The correction for one day, or None if the day already has these terms.

    A zone can be moved only to a location for which the day has a congestion price.
    """
    for zone, location in wanted.locations.items():
        if zone not in settled.terms.locations:
            known = ", ".join(sorted(settled.terms.locations))
            raise Invalid("unknown_zone", f"{zone} is no zone of {settled.day}, which has {known}.")
        if prices.values(location_key(location), "external_congestion") == NO_HOURS:
            detail = f"{settled.day} has no price at {location}. Load its prices first."
            raise Refusal("location_not_priced", detail, day=settled.day)
    event = DayTermsCorrected.of(wanted, day=settled.day, corrected_by=by)
    return None if corrected(settled, event) == settled else event


def relocate(
    settled: DaySettled, load: Load, zones: Mapping[str, Zone], by: str
) -> DayTermsCorrected | None:
    """Prices that are loaded with `again` settle each zone at its pricing location of today.

    A zone keeps its recorded location if the file has no price at the new one.
    """
    priced = load.series.get("external_congestion", {})
    moved = {
        name: zone.location
        for name, zone in zones.items()
        if settled.terms.locations.get(name, zone.location) != zone.location
        and location_key(zone.location) in priced
    }
    if not moved:
        return None
    reason = "The prices were loaded again after the pricing location changed"
    return DayTermsCorrected(day=settled.day, locations=moved, reason=reason, corrected_by=by)
