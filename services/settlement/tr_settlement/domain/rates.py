"""What one MW earns in an hour. Payouts are linear in MW, so this is worked out once per path.

congestion = the zone's price - Ontario's       under the real-time method
           = the external congestion price      under the day-ahead method
an export right earns max(0, congestion), and an import right max(0, -congestion)
"""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from tr_settlement.domain.outages import Outage, stopped
from tr_settlement.domain.readings import NO_HOURS, DayReadings
from tr_shared.events.settlement import DaySettled, DayTerms, Hours
from tr_shared.market import Market
from tr_shared.market_time import HOURS
from tr_shared.models import Model
from tr_shared.money import ZERO
from tr_shared.paths import ONTARIO, Zone, export_path, import_path
from tr_shared.rulebook import Rulebook


class DayRates(Model):
    """A settled day without its hours."""

    day: date
    per_mw: dict[str, Decimal]
    missing: dict[str, tuple[int, ...]]
    """By path, the hours with no price."""

    def rate(self, path: str) -> Decimal:
        return self.per_mw.get(path, ZERO)

    def missing_hours(self, path: str) -> tuple[int, ...]:
        return self.missing.get(path, ()) if path in self.per_mw else tuple(HOURS)


def terms_for(
    day: date, rulebook: Rulebook, zones: Mapping[str, Zone], recorded: DayTerms | None = None
) -> DayTerms:
    """A day keeps the terms it was first settled under. A zone that is new since then is added."""
    locations = {name: zone.location for name, zone in zones.items()}
    if recorded:
        return recorded.but(locations=locations | recorded.locations)
    return DayTerms(
        method="day-ahead" if day >= rulebook.day_ahead_from else "real-time",
        price_cap=rulebook.real_time_price_cap,
        locations=locations,
    )


def terms_to_settle(prices: DayReadings, market: Market, before: DaySettled | None) -> DayTerms:
    """A location at which the day has no price settled nothing, so it can still be corrected."""
    recorded = before.terms if before else None
    if recorded and recorded.method == "day-ahead":
        priced = {
            zone: location
            for zone, location in recorded.locations.items()
            if prices.values(location_key(location), "external_congestion") != NO_HOURS
        }
        recorded = recorded.but(locations=priced)
    return terms_for(prices.day, market.rulebook(prices.day), market.zones, recorded)


def settle_day(prices: DayReadings, terms: DayTerms, outages: Iterable[Outage]) -> DaySettled:
    out = stopped(outages, prices.day)
    rates: dict[str, Hours] = {}
    for zone in terms.locations:
        signed = congestion(prices, terms, zone)
        exports = [each if each is None or each > ZERO else ZERO for each in signed]
        imports = [None if each is None else -each if each < ZERO else ZERO for each in signed]
        for path, hours in ((export_path(zone), exports), (import_path(zone), imports)):
            for hour in out.get(path, ()):
                hours[hour - 1] = ZERO  # Whatever the price, so even without one.
            rates[path] = tuple(hours)
    return DaySettled.model_construct(day=prices.day, terms=terms, rates=rates)


def congestion(prices: DayReadings, terms: DayTerms, zone: str) -> Hours:
    """Positive when exports are congested, and negative when imports are."""
    if terms.method == "real-time":
        pairs = zip(ontario_prices(prices, terms), zone_prices(prices, terms, zone), strict=True)
        return tuple(
            None if here is None or there is None else there - here for here, there in pairs
        )
    external = prices.values(location_key(terms.locations[zone]), "external_congestion")
    return tuple(each or ZERO for each in external) if prices.failed else external


def ontario_prices(prices: DayReadings, terms: DayTerms) -> Hours:
    if terms.method == "day-ahead":
        return (None,) * len(HOURS)
    return tuple(_capped(each, terms) for each in prices.values(ONTARIO, "real_time_price"))


def zone_prices(prices: DayReadings, terms: DayTerms, zone: str) -> Hours:
    """In real time a zone's price is given, or is Ontario's plus the congestion price."""
    if terms.method == "day-ahead":
        return prices.values(location_key(terms.locations[zone]), "intertie_lmp")
    hours = []
    readings = prices.readings(zone, "real_time_congestion", "real_time_price")
    for reading, ontario in zip(readings, ontario_prices(prices, terms), strict=True):
        price = reading.value if reading else None
        if reading and reading.quantity == "real_time_congestion":
            price = None if ontario is None else ontario + reading.value
        hours.append(_capped(price, terms))
    return tuple(hours)


def administered_hours(prices: DayReadings, terms: DayTerms, zone: str) -> list[bool]:
    if terms.method == "day-ahead":
        sides = [prices.readings(location_key(terms.locations[zone]), "external_congestion")]
    else:
        places = (ONTARIO, zone)
        sides = [prices.readings(at, "real_time_congestion", "real_time_price") for at in places]
    return [
        any(each and each.load.administered for each in hour) for hour in zip(*sides, strict=True)
    ]


def summed(settled: DaySettled) -> DayRates:
    per_mw, missing = {}, {}
    for path, hours in settled.rates.items():
        per_mw[path] = sum(filter(None, hours), ZERO)
        if gaps := [hour for hour, rate in enumerate(hours, 1) if rate is None]:
            missing[path] = tuple(gaps)
    return DayRates.model_construct(day=settled.day, per_mw=per_mw, missing=missing)


def location_key(name: str) -> str:
    """Reports add `:LMP` to a location's name."""
    return name.strip().upper().removesuffix(":LMP")


def _capped(price: Decimal | None, terms: DayTerms) -> Decimal | None:
    return None if price is None else max(-terms.price_cap, min(price, terms.price_cap))
