"""Business days: Monday to Friday, less holidays."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cache

from tr_shared.market_time import ONE_DAY

SATURDAY = 5


@cache
def default_holidays(year: int) -> Mapping[date, str]:
    """Ontario's and the federal holidays. One on a weekend moves to the next free weekday."""
    import holidays  # Slow to import, and most commands never need it.

    listed = holidays.country_holidays(
        "CA",
        subdiv="ON",
        years=year,
        observed=False,
        categories=("public", "government", "optional"),
        language="en_CA",
    )
    observed = {day: name for day, name in listed.items() if day.weekday() < SATURDAY}
    for day in sorted(listed.keys() - observed.keys()):
        moved = day
        while moved.weekday() >= SATURDAY or moved in observed:
            moved += ONE_DAY
        observed[moved] = listed[day]
    return dict(sorted(observed.items()))


@dataclass(frozen=True)
class BusinessDays:
    edits: Mapping[date, str | None] = field(default_factory=dict)
    """The operator's changes to the default list: a name adds a holiday, None removes one."""

    def holidays(self, year: int) -> dict[date, str]:
        merged = {**default_holidays(year), **self.edits}
        return {day: name for day, name in sorted(merged.items()) if name and day.year == year}

    def includes(self, day: date) -> bool:
        holiday = self.edits.get(day, default_holidays(day.year).get(day))
        return day.weekday() < SATURDAY and holiday is None

    def add(self, day: date, count: int) -> date:
        """The day `count` business days after `day`, or before it if `count` is negative."""
        step = ONE_DAY if count > 0 else -ONE_DAY
        for _ in range(abs(count)):
            day += step
            while not self.includes(day):
                day += step
        return day

    def on_or_before(self, day: date) -> date:
        return day if self.includes(day) else self.add(day, -1)
