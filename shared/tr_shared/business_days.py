"""A business day is any day from Monday to Friday that is not a holiday."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from tr_shared.default_holidays import default_holidays
from tr_shared.market_time import ONE_DAY, SATURDAY


@dataclass(frozen=True)
class BusinessDays:
    edits: Mapping[date, str | None] = field(default_factory=dict)
    """The operator's changes to the default holidays: a name adds one, and None removes one."""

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
