"""Hourly reports. A year of hours is large, so the rows are built outside the event loop."""

import asyncio
from collections.abc import Iterator
from datetime import date

from tr_settlement.domain import hours
from tr_settlement.domain.rates import terms_for
from tr_settlement.domain.readings import DayReadings
from tr_settlement.queries.days import as_settled, outages_in
from tr_settlement.queries.holdings import positions
from tr_settlement.queries.periods import check_hourly_period, check_period
from tr_settlement.schemas import HourlyPayouts, OutageRow, OutagesReport
from tr_settlement.tables import CAPABILITY, FLOWS, HOURLY_RATES, PRICES
from tr_shared.market_time import days
from tr_shared.money import total
from tr_shared.products import known_product
from tr_shared.refusal import Invalid
from tr_shared.store.view import View


async def intertie_days(
    view: View, start: date, end: date, zone: str | None
) -> Iterator[list[hours.IntertieHour]]:
    """The hourly rows for each day and zone.

    All database reads happen here. The iterator builds rows on demand, so a thread can consume it.
    """
    check_hourly_period(start, end)
    market, keys = view.market, [str(day) for day in days(start, end)]
    if zone and zone not in market.zones:
        known = ", ".join(sorted(market.zones))
        raise Invalid("unknown_zone", f"{zone} is not a zone. The zones are {known}.")
    tables = [await view.get_many(table, keys) for table in (PRICES, FLOWS, CAPABILITY)]
    settled = await view.get_many(HOURLY_RATES, keys)

    def build() -> Iterator[list[hours.IntertieHour]]:
        for key, day in zip(keys, days(start, end), strict=True):
            recorded = settled[key].terms if key in settled else None
            terms = terms_for(day, market.rulebook(day), market.zones, recorded)
            prices, flows, capability = (each.get(key) or DayReadings(day=day) for each in tables)
            for name in [zone] if zone else sorted(market.zones):
                yield hours.intertie_hours(prices, flows, capability, terms, name)

    return build()


async def hourly_payouts(
    view: View, participant: str, path: str, start: date, end: date
) -> HourlyPayouts:
    check_hourly_period(start, end)
    market, product = view.market, known_product(path, view.market.zones)
    held = [each for each in await positions(view, participant, start, end) if each.path == product]
    mw = {day: sum(each.mw for each in held if each.overlaps(day, day)) for day in days(start, end)}
    keys = {day: str(day) for day in mw if mw[day]}
    priced = await view.get_many(PRICES, keys.values())
    recorded = await view.get_many(HOURLY_RATES, keys.values())
    outages = await outages_in(view, start, end, product.path)
    in_period = [each for each in outages if not each.withdrawn]

    def build() -> HourlyPayouts:
        rows = []
        for day, key in keys.items():
            prices = priced.get(key) or DayReadings(day=day)
            settled = as_settled(prices, recorded.get(key), in_period, market)
            rows += hours.hourly_payouts(prices, settled, in_period, product, mw[day])
        return HourlyPayouts(
            participant=participant,
            path=product,
            start=start,
            end=end,
            hours=rows,
            outages=in_period,
            total=total(row.amount for row in rows if row.amount),
        )

    return await asyncio.to_thread(build)


async def outages_report(view: View, start: date | None, end: date | None) -> OutagesReport:
    first, last = start or date.min, end or date.max
    check_period(first, last)
    found = [each for each in await outages_in(view, first, last) if each.stops_payouts]
    return OutagesReport(outages=[OutageRow.of(each) for each in found])
