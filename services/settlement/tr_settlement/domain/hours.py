"""The hour-by-hour rows behind statement lines and hourly reports.

This module decides no amount. It sets the rates from `rates.py` beside the prices, outages and
flows of the same hours, so that a reader can check a payout.
"""

from collections.abc import Iterable
from datetime import date

from tr_settlement.domain import rates
from tr_settlement.domain.outages import Outage, stopped_hours_by_path
from tr_settlement.domain.readings import NO_HOURS, DayReadings
from tr_shared.events.settlement import DaySettled, DayTerms, Figure, Method
from tr_shared.market_time import HOURS
from tr_shared.models import Model
from tr_shared.money import Money
from tr_shared.paths import export_path, import_path, zone_of
from tr_shared.products import Product


class HourlyPayout(Model):
    """What a participant's MW on one path earned in one hour, and the prices behind that."""

    date: date
    hour: int
    """The hour ending, from 1 to 24."""
    mw: int
    ontario_price: Money | None
    """Null under the day-ahead method, which does not use Ontario's price."""
    zone_price: Money | None
    congestion_price: Money | None
    """Positive when exports are congested, and negative when imports are."""
    administered: bool
    """Whether an administered price was used for this hour."""
    outage: str | None
    """The id of the outage that stopped this hour's payout, if any."""
    rate: Money | None
    """What one MW earned. Null while the hour is unsettled because it has no price."""
    amount: Money | None
    """The rate x the MW."""


class IntertieHour(Model):
    """One hour's prices, flows and capability between Ontario and a neighbouring zone.

    A figure is null if it has not been loaded. Ontario's price is null under the day-ahead method.
    """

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
    prices: DayReadings, settled: DaySettled, outages: Iterable[Outage], product: Product, mw: int
) -> list[HourlyPayout]:
    """The hours of a settled day in which a product pays, for `mw` held of it."""
    path, own_hours = product.path, product.hours(prices.day)
    zone, terms = zone_of(path), settled.terms
    outage_by_hour = stopped_hours_by_path(outages, prices.day).get(path, {})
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
            ontario_price=ontario_price,
            zone_price=zone_price,
            congestion_price=congestion,
            administered=administered,
            outage=outage_by_hour.get(hour),
            rate=rate,
            amount=None if rate is None else rate * mw,
        )
        for hour, ontario_price, zone_price, congestion, administered, rate in hours
        if hour in own_hours
    ]


def intertie_hours(
    prices: DayReadings, flows: DayReadings, capability: DayReadings, terms: DayTerms, zone: str
) -> list[IntertieHour]:
    """The 24 hours of a day for one zone, or none if the zone has no price, flow or capability."""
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
