"""Payouts: the MW held on each day x what the path earned per MW that day."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from operator import attrgetter

from tr_settlement.domain.holdings import HeldPeriod, Position
from tr_settlement.domain.outages import Outage
from tr_settlement.domain.rates import DayRates, settle_day, summed, terms_for
from tr_settlement.domain.readings import DayReadings, Load
from tr_settlement.domain.rents import changes
from tr_shared.events.settlement import PayoutsAccrued
from tr_shared.market import Market
from tr_shared.market_time import days
from tr_shared.models import Model
from tr_shared.money import ZERO, Money, total
from tr_shared.paths import Zone
from tr_shared.rulebook import Rulebook


class Payout(Model):
    participant: str
    path: str
    amount: Money


class MissingHour(Model):
    path: str
    date: date
    hour: int


class Payouts(Model):
    start: date | None
    end: date | None
    payouts: list[Payout]
    total: Money
    missing: list[MissingHour]
    """Held hours with no price. They are in no amount."""


class Accrual(Model):
    """A participant's payouts for a month so far."""

    participant: str
    month: str
    amounts: dict[str, Decimal]


class Earnings:
    """What a MW earned over some days. Holdings share few periods, so each is summed once."""

    def __init__(self, rates: Sequence[DayRates]) -> None:
        self._rates = rates
        self._sums: dict[tuple[str, date, date], Decimal] = {}

    def per_mw(self, path: str, start: date, end: date) -> Decimal:
        if (known := self._sums.get((path, start, end))) is None:
            known = total(each.rate(path) for each in self._rates if start <= each.day <= end)
            self._sums[path, start, end] = known
        return known

    def by_path(self, positions: Iterable[Position]) -> dict[str, Decimal]:
        amounts: dict[str, Decimal] = {}
        for each in positions:
            earned = each.mw * self.per_mw(each.path, each.start, each.end)
            amounts[each.path] = amounts.get(each.path, ZERO) + earned
        return amounts


def accrue(
    participant: str, month: str, earned: Mapping[str, Decimal], before: Accrual | None
) -> PayoutsAccrued | None:
    if moved := changes(before.amounts if before else {}, earned):
        return PayoutsAccrued.model_construct(
            participant=participant, month=month, changes=moved, total=total(earned.values())
        )
    return None


def evolve(accrual: Accrual | None, event: PayoutsAccrued) -> Accrual:
    amounts = added(accrual.amounts, event.changes) if accrual else event.changes
    return Accrual.model_construct(
        participant=event.participant, month=event.month, amounts=amounts
    )


def added(amounts: Mapping[str, Decimal], more: Mapping[str, Decimal]) -> dict[str, Decimal]:
    return {**amounts, **{name: amounts.get(name, ZERO) + each for name, each in more.items()}}


def gaps(
    held: Iterable[Position | HeldPeriod], rates: Sequence[DayRates]
) -> dict[tuple[date, str], tuple[int, ...]]:
    """By day and path, the held hours that have no price."""
    return {
        (day.day, path): hours
        for path, start, end in {(each.path, each.start, each.end) for each in held}
        for day in rates
        if start <= day.day <= end and (hours := day.missing_hours(path))
    }


def payouts(positions: Sequence[Position], rates: Sequence[DayRates]) -> Payouts:
    """Over the days in `rates`, which are in order."""
    earnings, owner = Earnings(rates), attrgetter("participant")
    rows = [
        Payout(participant=participant, path=path, amount=amount)
        for participant, held in groupby(sorted(positions, key=owner), key=owner)
        for path, amount in sorted(earnings.by_path(held).items())
    ]
    return Payouts(
        start=rates[0].day if rates else None,
        end=rates[-1].day if rates else None,
        payouts=rows,
        total=total(row.amount for row in rows),
        missing=[
            MissingHour(path=path, date=day, hour=hour)
            for (day, path), hours in sorted(gaps(positions, rates).items())
            for hour in hours
        ],
    )


def rates_from(
    loads: Iterable[Load],
    outages: Sequence[Outage],
    failed_days: Sequence[date],
    rulebook: Rulebook,
    zones: Mapping[str, Zone],
) -> list[DayRates]:
    """Settle every day from the first to the last that the loads cover, with no database."""
    prices = {day: DayReadings(day=day, failed=True) for day in failed_days}
    for load in loads:
        prices[load.day] = prices.get(load.day, DayReadings(day=load.day)).with_load(load)
    each_day = (prices.get(day, DayReadings(day=day)) for day in days(min(prices), max(prices)))
    return [
        summed(settle_day(each, terms_for(each.day, rulebook, zones), outages)) for each in each_day
    ]


def unpriced(day: date, outages: Sequence[Outage], market: Market) -> DayRates:
    """A day with no prices at all. Only the hours that an outage stopped are settled."""
    if not any(outage.touches(day, day) for outage in outages):
        return DayRates(day=day, per_mw={}, missing={})
    terms = terms_for(day, market.rulebook(day), market.zones)
    return summed(settle_day(DayReadings(day=day), terms, outages))


def method_warnings(loads: Iterable[Load], rulebook: Rulebook) -> list[str]:
    """Prices of the other method are read, but settle nothing."""
    start = rulebook.day_ahead_from
    unused = sorted(
        load.day
        for load in loads
        if load.series
        and (load.day >= start) == any(name.startswith("real_time") for name in load.series)
    )
    if not unused:
        return []
    return [
        f"The prices for {unused[0]} to {unused[-1]} settle nothing: rights are paid on real-time "
        f"prices before {start}, and on day-ahead prices from then on."
    ]
