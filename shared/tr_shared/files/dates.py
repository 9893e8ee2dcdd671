"""Reading dates and times, in English or French, in any spelling that has only one meaning.

A general date parser will not do here. It would guess at `03/04/2026`, and would fill in any
missing part from today's date.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache

from tr_shared import bounds
from tr_shared.files.cells import check_length
from tr_shared.files.faults import quoted
from tr_shared.market_time import EST, in_market_time

DateOrders = frozenset[str]
"""The orders in which a date's year, month and day may be written: `ymd`, `dmy` or `mdy`."""

_ENGLISH = "january february march april may june july august september october november december"
_FRENCH = "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre"
_MONTHS = [*enumerate(_ENGLISH.split(), 1), *enumerate(_FRENCH.split(), 1)]
_WEEKDAY = re.compile(
    r"^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?"
    r"|(?:lun|mar|mercre|jeu|vendre|same)di|dimanche)\b[., ]*"
)
_ZONE = (
    r" ?(?:(?P<zone>z|utc|gmt|est|edt)|(?:utc|gmt)?"
    r"(?P<sign>[-+])(?P<hours>[01]?[0-9])(?::?(?P<minutes>[0-5][0-9]))?)?"
)
_DATE_AND_TIME_PATTERNS = (
    re.compile(
        r"(?P<day>.+?)(?:t|,? (?:at |a )?)(?P<hour>[0-9]{1,2})(?=:| ?h| ?[ap]\.?m)"
        r"(?:(?::| ?h ?)(?P<minute>[0-9]{2})(?::(?P<second>[0-9]{2})(?:[.,](?P<part>[0-9]+))?)?"
        rf"| ?h)?(?: ?(?P<half>[ap])\.? ?m\.?)?{_ZONE}"
    ),
    re.compile(
        r"(?P<day>[0-9]{8})t(?P<hour>[0-9]{2})(?P<minute>[0-9]{2})(?P<second>[0-9]{2})?"
        rf"(?P<part>)(?P<half>){_ZONE}"
    ),
)
_ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "est": -5, "edt": -4}
_ZONES_IN_WORDS = {"eastern standard": "est", "eastern daylight": "edt"}
_TIME_ALONE = re.compile(r"[0-9]{1,2}(?::[0-9]{2}(?![0-9])| ?h| ?[ap]\.?m)", re.I)
_DASHES = str.maketrans("\u2212\u2013\u2010\u2011", "----")


def parse_day(text: str, orders: Callable[[], DateOrders]) -> date:
    """Read a date. A time of day other than 00:00 is refused.

    `orders` gives the orders that the file's dates allow. It is called only if the text could be
    more than one date.
    """
    day, clock = _day_and_clock(text, orders)
    if clock and _time_of_day(text, clock):
        raise ValueError(f"{quoted(text)} has a time of day, where a whole day is needed")
    return day


def parse_moment(
    text: str, orders: Callable[[], DateOrders] = frozenset, zone: str = ""
) -> datetime:
    """Read a date and time. A date alone means 00:00.

    A time that has no offset of its own is in the time zone that `zone` names, or else in EST.
    """
    day, clock = _day_and_clock(text, orders)
    offset = (clock and _offset(clock)) or time_zone(zone)
    if offset is None:
        raise ValueError(
            f"the time zone {quoted(zone)} is not clear; write EST, EDT, UTC or an offset"
        )
    elapsed = _time_of_day(text, clock) if clock else timedelta()
    return in_market_time(datetime.combine(day, time(), offset) + elapsed)


def time_zone(name: str) -> timezone | None:
    """The fixed offset that a name stands for, which is EST if it is empty. None if it has none."""
    name = name.translate(_DASHES).casefold().removesuffix(" time")
    found = re.fullmatch(_ZONE, _ZONES_IN_WORDS.get(name, name).replace(" ", ""))
    return (_offset(found) or EST) if found else None


def is_time_alone(text: str) -> bool:
    """Whether a text starts with a time of day, and so has no date."""
    return _TIME_ALONE.match(text) is not None


def has_time_of_day(text: str) -> bool:
    return is_time_alone(text) or _split_off_time(text)[1] is not None


def own_zone(text: str) -> timezone | None:
    """The time zone that a date and time names, if any."""
    clock = _split_off_time(text)[1]
    return clock and _offset(clock)


def joined(one: str, other: str) -> str:
    """The date and time that two cells give together, in either order."""
    day, clock = sorted((one, other), key=lambda text: (is_time_alone(text), len(text)))
    day = re.sub("[ T]00:00(:00)?$", "", day)
    if is_time_alone(clock) and not is_time_alone(day) and not _split_off_time(day)[1]:
        return f"{day} {clock}"
    if clock.startswith(day):
        return clock
    raise ValueError(f"{quoted(one)} and {quoted(other)} are not one date and its time of day")


def orders_that_fit(texts: Iterable[str]) -> DateOrders:
    """The orders under which every date among the texts is valid.

    A date such as `2026-03-31` or `31 March 2026` shows its own order, and says nothing about how
    the others are written. It is ignored, as is any text that is not a date.
    """
    orders = frozenset(("ymd", "dmy", "mdy"))
    for text in set(texts):
        readings = _readings(_split_off_time(text)[0])
        if readings and "" not in readings:
            orders &= frozenset(readings)
    return orders


def _day_and_clock(
    text: str, orders: Callable[[], DateOrders]
) -> tuple[date, re.Match[str] | None]:
    check_length(text, "a date")
    written, clock = _split_off_time(text)
    readings = _readings(written)
    days = set(readings.values())
    if re.fullmatch(r"[3-7][0-9]{4}(?:[.,][0-9]+)?", text):
        cause = "looks like a spreadsheet's day number; format the column as dates"
        raise ValueError(f"{quoted(text)} {cause}")
    if not days:
        raise ValueError(f"{quoted(text)} is not a date; write it like 2026-03-31")
    if len(days) > 1:
        settled = {day for order, day in readings.items() if order in orders()}
        if len(settled) != 1:
            raise ValueError(
                f"{quoted(text)} could be {' or '.join(sorted(map(str, days)))}, and the file's "
                "other dates do not settle which; write it as YYYY-MM-DD"
            )
        days = settled
    day = days.pop()
    if not bounds.FIRST_YEAR <= day.year <= bounds.LAST_YEAR:
        years = f"{bounds.FIRST_YEAR} to {bounds.LAST_YEAR}"
        raise ValueError(f"{quoted(text)} is outside the years {years}")
    return day, clock


def _split_off_time(text: str) -> tuple[str, re.Match[str] | None]:
    """The date part of the text, tidied, and the match of its time of day if it has one."""
    if len(text) > bounds.NUMBER_OR_DATE_CHARACTERS:
        return "", None
    letters = unicodedata.normalize("NFKD", text).translate(_DASHES).casefold()
    tidy = " ".join(re.sub("[\u0300-\u036f]", "", letters).removeprefix("'").split())
    for pattern in _DATE_AND_TIME_PATTERNS:
        if clock := pattern.fullmatch(tidy):
            return clock["day"], clock
    return tidy, None


@lru_cache(maxsize=4096)
def _readings(written: str) -> dict[str, date]:
    """The date that the text means under each order that gives a valid date.

    A text that starts with a four-digit year, or has the name of a month in its first two parts,
    shows its own order. Its one reading has the key "". A two-digit year is in the 2000s.
    """
    written = re.sub(r"(?<=[0-9])(?:st|nd|rd|th|er)\b(?: of\b)?", " ", _WEEKDAY.sub("", written))
    if not re.fullmatch(r"[-a-z0-9/., ]+", written):
        return {}
    parts = re.findall("[a-z]+|[0-9]+", written)
    if re.fullmatch("[0-9]{8}", written):
        parts = [written[:4], written[4:6], written[6:]]
    if len(parts) != 3:
        return {}
    if len(parts[0]) == 4 and parts[0].isdigit():
        orders = {"": "ymd"}
    elif parts[0].isalpha() or parts[1].isalpha():
        orders = {"": "mdy" if parts[0].isalpha() else "dmy"}
    else:
        orders = {order: order for order in ("ymd", "dmy", "mdy")}
    readings = {}
    for name, order in orders.items():
        year, month, day = (parts[order.index(letter)] for letter in "ymd")
        if len(year) in (2, 4) and len(day) <= 2:
            with suppress(ValueError):
                century = 2000 if len(year) == 2 else 0
                readings[name] = date(century + int(year), _month(month), int(day))
    return readings


def _month(word: str) -> int:
    if word.isdigit() and len(word) <= 2:
        return int(word)
    months = {number for number, name in _MONTHS if len(word) >= 3 and name.startswith(word)}
    if len(months) != 1:
        raise ValueError(word)
    return months.pop()


def _time_of_day(text: str, clock: re.Match[str]) -> timedelta:
    """The time since midnight. 24:00 is accepted, as the end of the day."""
    hour, minute, second = (int(clock[name] or 0) for name in ("hour", "minute", "second"))
    hour_fits_am_pm = not clock["half"] or 1 <= hour <= 12
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    microseconds = int((clock["part"] or "").ljust(6, "0")[:6])
    elapsed = timedelta(hours=hour, minutes=minute, seconds=second, microseconds=microseconds)
    if not hour_fits_am_pm or minute > 59 or second > 59 or elapsed > timedelta(hours=24):
        raise ValueError(f"{quoted(text)} has a time of day that does not exist")
    return elapsed


def _offset(clock: re.Match[str]) -> timezone | None:
    if clock["zone"]:
        return timezone(timedelta(hours=_ZONE_HOURS[clock["zone"]]))
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        return timezone(-offset if clock["sign"] == "-" else offset)
    return None
