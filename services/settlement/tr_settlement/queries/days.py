"""Reading trading days: their rates, and the hours that are still unsettled."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from tr_settlement.domain import payouts, priced_months
from tr_settlement.domain.outages import Outage
from tr_settlement.domain.rates import DayRates, day_totals, settle_day, terms_for
from tr_settlement.domain.readings import DayReadings
from tr_settlement.schemas import DayWithoutFlows, TradingDay, UnsettledDay
from tr_settlement.tables import (
    DAILY_RATES,
    FLOWS,
    HELD_PERIODS,
    HOURLY_RATES,
    OUTAGES,
    PRICED_MONTHS,
    PRICES,
    RENTS,
)
from tr_shared.events.settlement import DaySettled
from tr_shared.market import Market
from tr_shared.market_time import ONE_DAY, days, month_end, month_of
from tr_shared.models import Page
from tr_shared.products import Product
from tr_shared.store.view import AtLeast, View


async def rates(view: View, first: date, last: date) -> list[DayRates]:
    """The rates of every day from `first` to `last`, including days that have no prices."""
    known = {
        each.day: each for each in await view.find(DAILY_RATES, first=str(first), last=str(last))
    }
    outages = await outages_in(view, first, last) if len(known) <= (last - first).days else []
    return [
        known.get(day) or payouts.unpriced(day, outages, view.market) for day in days(first, last)
    ]


async def outages_in(view: View, first: date, last: date, path: str | None = None) -> list[Outage]:
    """The outages that touch these days, withdrawn ones too. None that ended earlier is read."""
    found = await view.find(OUTAGES, path=path, last_day=AtLeast(first))
    return [each for each in found if each.touches(first, last)]


async def priced(view: View, first: date, last: date) -> list[DayRates]:
    """The rates of the days that have prices, leaving out those whose loads are all withdrawn."""
    settled = await view.find(DAILY_RATES, first=str(first), last=str(last))
    blank = await view.get_many(
        PRICES, (str(each.day) for each in settled if not each.priced_paths)
    )
    emptied = {each.day for each in blank.values() if each.withdrawn and not each.standing()}
    return [each for each in settled if each.day not in emptied]


def as_settled(
    prices: DayReadings, settled: DaySettled | None, outages: Sequence[Outage], market: Market
) -> DaySettled:
    """The day's recorded rates or, if it was never settled, the rates that it would get now."""
    terms = terms_for(
        prices.day, market.rulebook(prices.day), market.zones, settled.terms if settled else None
    )
    return settled.but(terms=terms) if settled else settle_day(prices, terms, outages)


async def trading_day(view: View, day: date) -> TradingDay:
    prices = await view.get(PRICES, str(day)) or DayReadings(day=day)
    recorded = await view.get(HOURLY_RATES, str(day))
    settled = as_settled(prices, recorded, await outages_in(view, day, day), view.market)
    return TradingDay.of(settled.terms, **dict(day_totals(settled)), day_ahead_failed=prices.failed)


async def unsettled(
    view: View, first: date = date.min, last: date = date.max
) -> list[UnsettledDay]:
    """The hours in which rights are held but there is no price.

    Today and later days are included only if some prices have been loaded for them.
    """
    periods = [
        each for each in await view.find(HELD_PERIODS, first=str(first)) if each.start <= last
    ]
    if not periods:
        return []
    first = max(first, min(each.start for each in periods))
    last = min(last, max(each.end for each in periods))
    last_past, past = min(last, view.today - ONE_DAY), []
    months = await view.find(PRICED_MONTHS, first=month_of(first), last=month_of(last_past))
    for month in priced_months.in_doubt(periods, months, first, last_past):
        past += await rates(view, max(first, month), min(last_past, month_end(month)))
    coming = await priced(view, max(first, view.today), last)
    gaps = payouts.gaps(periods, past + coming)
    return [UnsettledDay(date=day, path=path, hours=gaps[day, path]) for day, path in sorted(gaps)]


async def unsettled_page(view: View, cursor: str | None, limit: int) -> Page[UnsettledDay]:
    keyed = {f"{each.date}/{each.path}": each for each in await unsettled(view)}
    return Page.from_keyed(keyed, cursor, limit)


async def without_flows(view: View, cursor: str | None, limit: int) -> Page[DayWithoutFlows]:
    """The past days on which rights were held, but for which no load of flows stands."""
    held: dict[str, set[str]] = defaultdict(set)
    for period in await view.find(HELD_PERIODS):
        for day in days(period.start, min(period.end, view.today - ONE_DAY)):
            held[str(day)].add(Product(period.path).path)
    # Rents are booked only from flows, so a day with rents needs no look at its hourly figures.
    rents = await view.get_many(RENTS, held)
    unsure = [day for day in held if day not in rents or not any(rents[day].rents.values())]
    flows = await view.get_many(FLOWS, unsure)
    missing = {
        day: DayWithoutFlows(day=day, paths=sorted(held[day]))
        for day in unsure
        if day not in flows or not flows[day].standing()
    }
    return Page.from_keyed(missing, cursor, limit)


async def unsettled_hours(view: View) -> int:
    """Hours, on paths with rights, that cannot be settled because they have no price."""
    return sum(len(each.hours) for each in await unsettled(view))
