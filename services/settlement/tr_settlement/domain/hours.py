"""A day opened down to its hours, for statements and reports."""

from collections.abc import Iterable
from datetime import date

from tr_settlement.domain import rates
from tr_settlement.domain.outages import Outage, stopped
from tr_settlement.domain.readings import NO_HOURS, DayReadings
from tr_shared.events.settlement import DaySettled, DayTerms, Figure, Method
from tr_shared.market_time import HOURS
from tr_shared.models import Model
from tr_shared.money import Money
from tr_shared.paths import export_path, import_path, zone_of


class HourlyPayout(Model):
    date: date
    hour: int
    mw: int
    ontario_price: Money | None
    """Under the real-time method only."""
    zone_price: Money | None
    congestion_price: Money | None
    """Positive when exports are congested."""
    administered: bool
    outage: str | None
    """The outage that stopped this hour's payout."""
    rate: Money | None
    """Per MW. Null while the hour is unsettled."""
    amount: Money | None


class IntertieHour(Model):
    """Null is a figure that has not been loaded."""

    date: date
    hour: int
    zone: str
    method: Method
    ontario_price: Figure | None
    zone_price: Figure | None
    congestion_price: Figure | None
    scheduled_imports: Figure | None
    scheduled_exports: Figure | None
    actual_flow: Figure | None
    import_capability: Figure | None
    export_capability: Figure | None


def hourly_payouts(
    prices: DayReadings, settled: DaySettled, outages: Iterable[Outage], path: str, mw: int
) -> list[HourlyPayout]:
    zone, terms, out = zone_of(path), settled.terms, stopped(outages, prices.day).get(path, {})
    hours = zip(
        HOURS,
        rates.ontario_prices(prices, terms),
        rates.zone_prices(prices, terms, zone),
        rates.congestion(prices, terms, zone),
        rates.administered_hours(prices, terms, zone),
        settled.rates.get(path, NO_HOURS),
        strict=True,
    )
    return [
        HourlyPayout(
            date=prices.day,
            hour=hour,
            mw=mw,
            ontario_price=ontario,
            zone_price=there,
            congestion_price=congestion,
            administered=administered,
            outage=out.get(hour),
            rate=rate,
            amount=None if rate is None else rate * mw,
        )
        for hour, ontario, there, congestion, administered, rate in hours
    ]


def intertie_hours(
    prices: DayReadings, flows: DayReadings, capability: DayReadings, terms: DayTerms, zone: str
) -> list[IntertieHour]:
    """Empty if nothing at all is known of the zone that day."""
    columns = {
        "zone_price": rates.zone_prices(prices, terms, zone),
        "congestion_price": rates.congestion(prices, terms, zone),
        "scheduled_imports": flows.values(zone, "scheduled_imports"),
        "scheduled_exports": flows.values(zone, "scheduled_exports"),
        "actual_flow": flows.values(zone, "actual_flow"),
        "import_capability": capability.values(import_path(zone), "capability"),
        "export_capability": capability.values(export_path(zone), "capability"),
    }
    if all(hours == NO_HOURS for hours in columns.values()):
        return []
    columns["ontario_price"] = rates.ontario_prices(prices, terms)
    shared = {"date": prices.day, "zone": zone, "method": terms.method}
    return [
        IntertieHour.model_validate(dict(zip(columns, figures, strict=True), hour=hour, **shared))
        for hour, *figures in zip(HOURS, *columns.values(), strict=True)
    ]
