"""Gathering a file's hourly values into one load for each day."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, timedelta
from decimal import Decimal

from tr_settlement.domain.readings import Load
from tr_shared import bounds
from tr_shared.events.settlement import Measure
from tr_shared.files import BadFile, Node, Row, Source
from tr_shared.files.archives import read_each
from tr_shared.files.faults import NothingToRead, listed, quoted, too_large
from tr_shared.files.layouts import key_of
from tr_shared.market_time import HOURS

LARGEST_VALUE = 1_000_000
MOST_DAYS = 1100
HOUR_ALIASES = ("HE", "hour_ending", "DeliveryHour")
DATE_ALIASES = ("day", "DeliveryDate")
START, END = "Interval Start", "Interval End"
"""The columns in which the gridstatus library gives an hour."""
PANDAS_INDEX = "Unnamed: 0"
_HOUR_ELEMENTS = ("DeliveryHour", "Hour")
_HOURS_AS_WRITTEN: dict[str | None, int] = {str(hour): hour for hour in HOURS}


class HourlyValues:
    def __init__(self, source: Source, what: str) -> None:
        self._source, self._what = source, what
        self._days: dict[date, dict[Measure, dict[str, list[Decimal | None]]]] = {}

    def cover(self, day: date) -> None:
        """Count a day as covered by the file, even if all the day's values are empty."""
        self._days.setdefault(day, {})

    def put(
        self, day: date, quantity: Measure, place: str, hour: int, value: Decimal | None
    ) -> str | None:
        """Store one hour's value, or return a sentence that says why it cannot be stored.

        An hour can be given twice only with the same value.
        """
        series = self._days.setdefault(day, {})
        if value is None:
            return None
        if fault := size_fault(value):
            return fault
        places = series.setdefault(quantity, {})
        if (hours := places.get(place)) is None:
            hours = places[place] = [None] * len(HOURS)
        if (earlier := hours[hour - 1]) is not None and earlier != value:
            return f"{place} has two values for hour {hour} of {day}: {earlier} and {value}"
        hours[hour - 1] = value
        return None

    def loads(self, created_at: datetime | None = None, instead: str = "") -> list[Load]:
        """`instead` says what else the file holds, in case it has no value that can be used."""
        if not any(self._days.values()):
            holds = " ".join(filter(None, [*self._source.warnings, instead]))
            cause = f"there is no usable {self._what} in it. {holds or 'Its values are all empty.'}"
            raise NothingToRead.because(self._source.name, cause)
        _check_days(self._source, len(self._days))
        return [
            Load.model_validate({"day": day, "created_at": created_at, "series": series})
            for day, series in sorted(self._days.items())
        ]


def read_days(source: Source, read: Callable[[Source], list[Load]]) -> list[Load]:
    """The loads of a file, or of all the files in an archive, with one load for each day."""
    by_day: dict[date, list[tuple[str, Load]]] = {}
    series = 0

    def counted(each: Source) -> list[Load]:
        nonlocal series
        loads = read(each)
        series += sum(len(places) for load in loads for places in load.series.values())
        if series > bounds.FILE_ROWS * 3:
            raise too_large(source.name, bounds.FILE_ROWS * 3, "daily series of values")
        return loads

    for name, loads in read_each(source, counted).items():
        for load in loads:
            by_day.setdefault(load.day, []).append((name, load))
    _check_days(source, len(by_day))
    overruled: set[str] = set()
    loads = [_merged(source, found, overruled) for _, found in sorted(by_day.items())]
    if overruled:
        source.warn(
            f"Reports that were made later overrule figures in {listed(sorted(overruled))}."
        )
    return loads


def _merged(source: Source, found: list[tuple[str, Load]], overruled: set[str]) -> Load:
    """One day's loads as one. Where two differ, the report that was made later wins."""
    if len(found) == 1:
        return found[0][1]
    all_dated = all(load.created_at for _, load in found)
    if all_dated:
        found.sort(key=lambda pair: str(pair[1].created_at))
    values: dict[tuple[Measure, str, int], tuple[Decimal, str, datetime | None]] = {}
    for name, load in found:
        for measure, places in load.series.items():
            for place, hours in places.items():
                for hour, value in ((h, v) for h, v in enumerate(hours, 1) if v is not None):
                    before, other, made = values.get((measure, place, hour), (value, name, None))
                    if before != value and (not all_dated or made == load.created_at):
                        cause = (
                            f"{other} gives {before} and {name} gives {value} for {place} in hour "
                            f"{hour} of {load.day}, and nothing says which is later; keep one"
                        )
                        raise BadFile.because(source.name, cause)
                    overruled.update([other] * (before != value))
                    values[measure, place, hour] = value, name, load.created_at
    merged, last = HourlyValues(source, "value"), found[-1][1]
    for (measure, place, hour), (value, _, _) in values.items():
        merged.put(last.day, measure, place, hour, value)
    return merged.loads(last.created_at if all_dated else None)[0] if values else last


def _check_days(source: Source, count: int) -> None:
    if count > MOST_DAYS:
        cause = f"it covers {count:,} days; split it into files of {MOST_DAYS:,} at most"
        raise BadFile.because(source.name, cause)


def size_fault(value: Decimal) -> str | None:
    if abs(value) > LARGEST_VALUE:
        return f"{value} is beyond the limit of {LARGEST_VALUE:,}"
    return None


def when_in_row(row: Row) -> tuple[date, int]:
    """The day and the hour ending, from a date and an hour, or from the start of an interval."""
    if not row.has(START):
        return row.day("date"), row.whole("hour", least=HOURS[0], most=HOURS[-1])
    start, end = row.moment(START), row.moment(END, None)
    is_hour = start == start.replace(minute=0, second=0, microsecond=0)
    if row.ok and not (is_hour and end in (None, start + timedelta(hours=1))):
        row.fault(START, "the interval is not a whole hour, and only hourly figures are read")
    return start.date(), start.hour + 1


def hour_in_node(node: Node) -> int:
    hour = _HOURS_AS_WRITTEN.get(node.text(*_HOUR_ELEMENTS)) or node.whole(*_HOUR_ELEMENTS)
    if hour is None or hour not in HOURS:
        raise node.refusal(f"{node.name} needs an hour from 1 to 24, but has {hour}")
    return hour


def zone_in_row(row: Row, names: Mapping[str, str]) -> str:
    text = row.text("zone")
    if (zone := names.get(key_of(text))) is None:
        known = ", ".join(sorted(set(names.values())))
        row.fault("zone", f"{quoted(text)} is not a zone; the zones are {known}")
    return zone or ""
