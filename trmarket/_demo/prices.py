"""The demo's prices: files that the user gave, or generated ones."""

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from tr_settlement.files.prices import read_prices
from tr_shared.files import Source
from tr_shared.files.exports import to_csv
from tr_shared.market_time import HOURS, days, month_end, month_start
from tr_shared.paths import DEFAULT_ZONES
from tr_shared.refusal import Invalid
from tr_shared.rulebook import Rulebook

ZONES = {zone.name: zone for zone in DEFAULT_ZONES}
_GENERATED_YEAR, _GENERATED_MONTH = date(2025, 7, 1), date(2025, 9, 1)


@dataclass(frozen=True)
class PriceFile:
    content: Path | bytes
    days: frozenset[date]


@dataclass(frozen=True)
class Prices:
    generated: bool
    months: list[date]
    """The first day of each delivery month."""
    files: list[PriceFile]

    def covering(self, first: date, last: date) -> list[PriceFile]:
        return [file for file in self.files if any(first <= day <= last for day in file.days)]

    @property
    def last_day(self) -> date:
        return month_end(self.months[-1])


def choose(paths: Sequence[Path], *, year: bool) -> Prices:
    """With files: the month that they cover most of, or the first year that starts a quarter."""
    if not paths:
        months = _year_from(_GENERATED_YEAR) if year else [_GENERATED_MONTH]
        return Prices(True, months, [generate(month) for month in months])
    files = [
        PriceFile(path, frozenset(load.day for load in read_prices(Source.open(path), ZONES)))
        for path in paths
    ]
    covered = Counter(month_start(day) for day in sorted({d for file in files for d in file.days}))
    if not year:
        return Prices(False, [covered.most_common(1)[0][0]], files)
    for first in covered:
        if first.month % 3 == 1 and all(month in covered for month in _year_from(first)):
            return Prices(False, _year_from(first), files)
    raise Invalid(
        "not_a_year",
        "--year needs prices for twelve months from January, April, July or October. "
        f"The files cover {', '.join(f'{month:%Y-%m}' for month in covered)}.",
    )


def one_hour(day: date, zone: str, hour: int, congestion: Decimal) -> bytes:
    """A price file with a single figure, under the method that settles that day."""
    if day < Rulebook().day_ahead_from:
        row = {"date": day, "hour": hour, "zone": zone, "price": None, "congestion": congestion}
        return to_csv([row])
    return to_csv([_row(day, zone, {hour: congestion})])


def _year_from(first: date) -> list[date]:
    return [month_start(first, later) for later in range(12)]


def generate(month: date) -> PriceFile:
    """On about half the days an intertie is congested for some hours, most often by exports."""
    chance, rows = random.Random(month.toordinal()), []
    covered = list(days(month, month_end(month)))
    for day in covered:
        for zone in ZONES:
            first, hours = chance.randint(7, 17), chance.choice([0, 0, 0, 4, 6, 8])
            sign = chance.choice([1, 1, -1])
            prices = dict.fromkeys(HOURS, Decimal(0))
            for hour in range(first, first + hours):
                prices[hour] = Decimal(sign * chance.randint(200, 3000)) / 100
            rows.append(_row(day, zone, prices))
    return PriceFile(to_csv(rows), frozenset(covered))


def _row(day: date, zone: str, prices: dict[int, Decimal]) -> dict[str, object]:
    return {
        "DeliveryDate": day,
        "IntertiePLName": ZONES[zone].location,
        "LMPComponent": "External Congestion Price",
        **{f"HE{hour}": prices.get(hour) for hour in HOURS},
    }
