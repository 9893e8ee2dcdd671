"""The holidays that every market starts with: Ontario's and the federal ones.

Due dates in released logs were worked out from this list, so it must never change. When the law
adds or drops a holiday, the operator records that as a `HolidayChanged` event.
"""

from collections.abc import Mapping
from datetime import date, timedelta
from functools import cache

from tr_shared.market_time import ONE_DAY, SATURDAY


@cache
def default_holidays(year: int) -> Mapping[date, str]:
    """The days on which a year's holidays are observed.

    A holiday that falls on a weekend moves to the next weekday that is not already a holiday.
    """
    listed = _calendar_days(year)
    observed = {day: name for day, name in listed.items() if day.weekday() < SATURDAY}
    for day in sorted(listed.keys() - observed.keys()):
        moved = day
        while moved.weekday() >= SATURDAY or moved in observed:
            moved += ONE_DAY
        observed[moved] = listed[day]
    return dict(sorted(observed.items()))


def _calendar_days(year: int) -> dict[date, str]:
    easter = _easter_sunday(year)
    listed = {
        date(year, 1, 1): "New Year's Day",
        easter - 2 * ONE_DAY: "Good Friday",
        easter + ONE_DAY: "Easter Monday",
        monday_from(date(year, 5, 18)): "Victoria Day",
        date(year, 7, 1): "Canada Day",
        monday_from(date(year, 8, 1)): "Civic Holiday",
        monday_from(date(year, 9, 1)): "Labour Day",
        monday_from(date(year, 10, 8)): "Thanksgiving Day",
        date(year, 11, 11): "Remembrance Day",
        date(year, 12, 25): "Christmas Day",
        date(year, 12, 26): "Boxing Day",
    }
    if year >= 2008:
        listed[monday_from(date(year, 2, 15))] = "Family Day"
    if year >= 2021:
        listed[date(year, 9, 30)] = "National Day for Truth and Reconciliation"
    return listed


def monday_from(day: date) -> date:
    """The first Monday on or after a day."""
    return day + timedelta(days=-day.weekday() % 7)


def _easter_sunday(year: int) -> date:
    """The Sunday after the church's spring full moon, by its table for the years 1900 to 2199."""
    place_in_lunar_cycle = year % 19
    days_to_full_moon = (19 * place_in_lunar_cycle + 24) % 30
    if days_to_full_moon >= 28:  # The table moves its two latest full moons a day earlier.
        days_to_full_moon -= 1
    full_moon = date(year, 3, 21) + timedelta(days=days_to_full_moon)
    return monday_from(full_moon + 2 * ONE_DAY) - ONE_DAY
