"""What one MW of rights earns on each path in each hour: the path's rate.

The rate follows from the hour's congestion price between Ontario and the neighbouring zone:

    real-time method:  congestion = the zone's price - Ontario's price
    day-ahead method:  congestion = the external congestion price at the zone's pricing location

    an export right (from Ontario) earns max(0, congestion)
    an import right (to Ontario) earns max(0, -congestion)

A right therefore never charges its holder. Every MW on a path earns the same, so each rate is
worked out once for all holders.
"""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from itertools import compress

from tr_settlement.domain.outages import Outage, stopped_hours_by_path
from tr_settlement.domain.readings import NO_HOURS, DayReadings
from tr_shared.events.settlement import DaySettled, DayTerms, Hours
from tr_shared.market import Market
from tr_shared.market_time import HOURS
from tr_shared.models import Model
from tr_shared.money import ZERO
from tr_shared.paths import ONTARIO, Zone, export_path, import_path
from tr_shared.products import Product, hours_of
from tr_shared.rulebook import Rulebook


class DayRates(Model):
    """A day's hourly rates, added up for each path."""

    day: date
    per_mw: dict[str, Decimal]
    """By path, what one MW earned over the hours that are settled."""
    missing: dict[str, tuple[int, ...]]
    """By path, the hours that are unsettled because they have no price."""
    on_peak_per_mw: dict[str, Decimal] = {}
    """The part of `per_mw` that is from on-peak hours. A path with no such part is left out."""

    def rate(self, product: str) -> Decimal:
        """What one MW of a product earned. A right pays only in its own hours."""
        if (rate := self.per_mw.get(product)) is not None:
            return rate
        path, time_of_use = Product(product).path, Product(product).time_of_use
        on_peak = self.on_peak_per_mw.get(path, ZERO)
        return on_peak if time_of_use == "on-peak" else self.per_mw.get(path, ZERO) - on_peak

    @property
    def priced_paths(self) -> list[str]:
        """The paths with at least one settled hour."""
        return [path for path in self.per_mw if len(self.missing_hours(path)) < len(HOURS)]

    def missing_hours(self, product: str) -> tuple[int, ...]:
        """A product's unsettled hours. All are unsettled if the day has no rate for its path."""
        if product in self.per_mw:
            return self.missing.get(product, ())
        path, own = Product(product).path, Product(product).hours(self.day)
        missing = self.missing.get(path, ()) if path in self.per_mw else HOURS
        return tuple(hour for hour in own if hour in missing)


def terms_for(
    day: date, rulebook: Rulebook, zones: Mapping[str, Zone], recorded: DayTerms | None = None
) -> DayTerms:
    """The method, price cap and pricing locations under which a day is settled.

    Days from `day_ahead_from` (2025-05-01 unless amended) use the day-ahead method, and earlier
    days use the real-time method. A day that was settled before keeps its `recorded` terms,
    whatever has been amended since. Only zones that the recorded terms lack are added.
    """
    locations = {name: zone.location for name, zone in zones.items()}
    if recorded:
        return recorded.but(locations=locations | recorded.locations)
    return DayTerms(
        method="day-ahead" if day >= rulebook.day_ahead_from else "real-time",
        price_cap=rulebook.real_time_price_cap,
        locations=locations,
    )


def terms_to_settle(prices: DayReadings, market: Market, before: DaySettled | None) -> DayTerms:
    """The terms for settling a day now, which may correct a zone's pricing location.

    Under the day-ahead method, a zone keeps its recorded location only if the day has a congestion
    price there. A location with no price has settled nothing, so the zone's current location
    replaces it.
    """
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
    """Work out the rate of every path in every hour of a day.

    An hour with no price has no rate, and stays unsettled. An hour that an outage stopped has a
    rate of zero, whether or not the hour has a price.
    """
    stopped = stopped_hours_by_path(outages, prices.day)
    rates: dict[str, Hours] = {}
    for zone in terms.locations:
        signed = congestion(prices, terms, zone)
        exports = [None if each is None else (each if each > ZERO else ZERO) for each in signed]
        imports = [None if each is None else (-each if each < ZERO else ZERO) for each in signed]
        for path, hours in ((export_path(zone), exports), (import_path(zone), imports)):
            for hour in stopped.get(path, ()):
                hours[hour - 1] = ZERO
            rates[path] = tuple(hours)
    return DaySettled.model_construct(day=prices.day, terms=terms, rates=rates)


def congestion(prices: DayReadings, terms: DayTerms, zone: str) -> Hours:
    """Each hour's congestion price: positive if exports are congested, negative if imports are.

    An hour is None if a price that it needs is missing. On a day when the day-ahead market failed,
    only administered prices count, and an hour without one has zero congestion.
    """
    if terms.method == "real-time":
        pairs = zip(ontario_prices(prices, terms), zone_prices(prices, terms, zone), strict=True)
        return tuple(
            None if ontario is None or neighbour is None else neighbour - ontario
            for ontario, neighbour in pairs
        )
    external = prices.values(location_key(terms.locations[zone]), "external_congestion")
    return tuple(each or ZERO for each in external) if prices.failed else external


def ontario_prices(prices: DayReadings, terms: DayTerms) -> Hours:
    """Ontario's real-time prices, kept within the cap. The day-ahead method uses none."""
    if terms.method == "day-ahead":
        return (None,) * len(HOURS)
    return tuple(_capped(each, terms) for each in prices.values(ONTARIO, "real_time_price"))


def zone_prices(prices: DayReadings, terms: DayTerms, zone: str) -> Hours:
    """A neighbouring zone's price in each hour.

    Under the real-time method, a file gives either the zone's price or a congestion price, which is
    added to Ontario's price. If one file gives both, the zone's price is used. The result is kept
    within the cap.

    Under the day-ahead method, the zone's price is the intertie's locational marginal price (LMP).
    Reports show that price, but no payout depends on it.
    """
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
    """For each hour, whether any price behind the zone's congestion was an administered one."""
    if terms.method == "day-ahead":
        sides = [prices.readings(location_key(terms.locations[zone]), "external_congestion")]
    else:
        places = (ONTARIO, zone)
        sides = [prices.readings(at, "real_time_congestion", "real_time_price") for at in places]
    return [
        any(each and each.load.administered for each in hour) for hour in zip(*sides, strict=True)
    ]


def day_totals(settled: DaySettled) -> DayRates:
    """Add up each path's hourly rates, and list the hours that have no rate."""
    per_mw, on_peak_per_mw, missing = {}, {}, {}
    on_peak = list(map(hours_of("on-peak", settled.day).__contains__, HOURS))
    for path, hours in settled.rates.items():
        per_mw[path] = sum(filter(None, hours), ZERO)
        if on_peak_rate := sum(filter(None, compress(hours, on_peak)), ZERO):
            on_peak_per_mw[path] = on_peak_rate
        if gaps := [hour for hour, rate in enumerate(hours, 1) if rate is None]:
            missing[path] = tuple(gaps)
    return DayRates.model_construct(
        day=settled.day, per_mw=per_mw, on_peak_per_mw=on_peak_per_mw, missing=missing
    )


def location_key(name: str) -> str:
    """A location's name for matching: in capitals, and without the `:LMP` that reports add."""
    return name.strip().upper().removesuffix(":LMP")


def _capped(price: Decimal | None, terms: DayTerms) -> Decimal | None:
    """Keep a real-time price within plus or minus the cap ($2,000 unless amended)."""
    return None if price is None else max(-terms.price_cap, min(price, terms.price_cap))
