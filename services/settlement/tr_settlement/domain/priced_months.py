"""Which months have every price, so that the search for unsettled hours can pass them by."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from tr_settlement.domain.holdings import HeldPeriod
from tr_shared.events.settlement import DaySettled
from tr_shared.market_time import first_day, month_end, month_of, month_start
from tr_shared.models import Model
from tr_shared.products import Product


class PricedMonth(Model):
    month: date
    """The month's first day."""
    whole_days: dict[str, int]
    """By path, the days on which every hour is settled. Day 1 is the number's lowest bit."""

    def whole_paths(self) -> set[str]:
        """The paths on which every hour of the month is settled."""
        every_day = 2 ** month_end(self.month).day - 1
        return {path for path, days in self.whole_days.items() if days == every_day}


def keys(settled: DaySettled) -> list[str]:
    return [month_of(settled.day)]


def evolve(month: str, before: PricedMonth | None, settled: DaySettled) -> PricedMonth:
    """A day that is settled again can lose prices, so its bit is first cleared on every path."""
    bit = 1 << (settled.day.day - 1)
    whole_days = {path: days & ~bit for path, days in before.whole_days.items()} if before else {}
    for path, hours in settled.rates.items():
        if all(rate is not None for rate in hours):
            whole_days[path] = whole_days.get(path, 0) | bit
    return PricedMonth(month=first_day(month), whole_days=whole_days)


def in_doubt(
    held: Iterable[HeldPeriod], priced: Iterable[PricedMonth], first: date, last: date
) -> list[date]:
    """The months from `first` to `last` in which rights are held on a path that lacks a price."""
    periods: dict[str, list[HeldPeriod]] = defaultdict(list)
    for each in held:
        periods[Product(each.path).path].append(each)
    whole = {each.month: each.whole_paths() for each in priced}
    found, month = [], month_start(first)
    while month <= last:
        lacking, end = periods.keys() - whole.get(month, set()), month_end(month)
        if any(each.start <= end and each.end >= month for p in lacking for each in periods[p]):
            found.append(month)
        month = month_start(month, 1)
    return found
