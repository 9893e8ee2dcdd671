"""Market time is Eastern Standard Time all year, so every day has hours ending 1 to 24."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta, timezone
from typing import Annotated

from pydantic import AfterValidator, Field, StringConstraints

from tr_shared import bounds

EST = timezone(timedelta(hours=-5), "EST")
HOURS = range(1, 25)
ONE_DAY = timedelta(days=1)
SATURDAY = 5
"""Saturday's number in `date.weekday()`, where Monday is 0."""


def at(day: date, hour: int = 0) -> datetime:
    """The instant at which the clock shows `hour`:00 on a market day."""
    return datetime.combine(day, time(), EST) + timedelta(hours=hour)


def day_of(moment: datetime) -> date:
    return moment.astimezone(EST).date()


def hour_ending(moment: datetime, day: date | None = None) -> int:
    """The market hour that contains a moment. Hour 1 runs from 00:00 up to, not including, 01:00.

    If `day` is given, hours are counted from the start of that day. A moment on a later day then
    gives more than 24, and a moment on an earlier day gives less than 1.
    """
    return (moment - at(day or day_of(moment))) // timedelta(hours=1) + 1


def days(first: date, last: date) -> Iterator[date]:
    """Every day from `first` to `last`, both included."""
    return (first + timedelta(days=offset) for offset in range((last - first).days + 1))


def month_start(day: date, months_later: int = 0) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months_later, 12)
    return date(year, month + 1, 1)


def month_end(day: date) -> date:
    return month_start(day, 1) - ONE_DAY


def months_before(day: date, count: int) -> date:
    """The same day of an earlier month, or that month's last day if the month is too short."""
    last = month_end(month_start(day, -count))
    return last.replace(day=min(day.day, last.day))


def month_of(day: date) -> str:
    return f"{day:%Y-%m}"


def first_day(month: str) -> date:
    return date.fromisoformat(f"{month}-01")


def _day_in_range(day: date) -> date:
    if not bounds.FIRST_YEAR <= day.year <= bounds.LAST_YEAR:
        raise ValueError(f"the year must be from {bounds.FIRST_YEAR} to {bounds.LAST_YEAR}")
    return day


def in_market_time(moment: datetime) -> datetime:
    """The same instant in EST. A time with no UTC offset is taken to be in EST."""
    _day_in_range(moment.date())  # Converting a time in the year 1 or 9999 could overflow.
    converted = moment.astimezone(EST) if moment.tzinfo else moment.replace(tzinfo=EST)
    _day_in_range(converted.date())
    return converted


Day = Annotated[date, AfterValidator(_day_in_range), Field(examples=["2025-09-01"])]
"""A day given by a user."""

Moment = Annotated[
    datetime, AfterValidator(in_market_time), Field(examples=["2025-09-01T09:00:00-05:00"])
]
"""An instant given by a user."""

Month = Annotated[
    str, StringConstraints(pattern=r"^20[0-9]{2}-(0[1-9]|1[0-2])$"), Field(examples=["2025-09"])
]
