"""Gathering a file's hourly values into one load for each day."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal

from tr_settlement.domain.readings import Load
from tr_shared.events.settlement import Measure
from tr_shared.files import BadFile, Node, Row
from tr_shared.files.faults import quoted
from tr_shared.files.layouts import key_of
from tr_shared.market_time import HOURS
from tr_shared.paths import Zone

LARGEST_VALUE = 1_000_000
MOST_DAYS = 1100
HOUR_ALIASES = ("HE", "hour_ending", "DeliveryHour")
DATE_ALIASES = ("day", "DeliveryDate")


class HourlyValues:
    def __init__(self, file: str) -> None:
        self._file = file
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

    def loads(self, created_at: datetime | None = None) -> list[Load]:
        if not self._days:
            raise BadFile.because(self._file, "there is a header, but no row under it")
        if len(self._days) > MOST_DAYS:
            cause = f"it covers {len(self._days):,} days; split it into files of {MOST_DAYS:,}"
            raise BadFile.because(self._file, f"{cause} at most")
        return [
            Load.model_validate({"day": day, "created_at": created_at, "series": series})
            for day, series in sorted(self._days.items())
        ]


def size_fault(value: Decimal) -> str | None:
    if abs(value) > LARGEST_VALUE:
        return f"{value} is beyond the limit of {LARGEST_VALUE:,}"
    return None


def hour_in_row(row: Row) -> int:
    return row.whole("hour", least=HOURS[0], most=HOURS[-1])


def hour_in_node(node: Node) -> int:
    hour = node.whole("DeliveryHour", "Hour")
    if hour is None or hour not in HOURS:
        raise node.refusal(f"{node.name} needs an hour from 1 to 24, but has {hour}")
    return hour


def zone_names(zones: Mapping[str, Zone]) -> dict[str, str]:
    """Map each name that a file may use to its zone: the zone's own name, or its flow name."""
    return {
        key_of(name): zone.name for zone in zones.values() for name in (zone.flow_name, zone.name)
    }


def zone_in_row(row: Row, names: Mapping[str, str]) -> str:
    text = row.text("zone")
    if (zone := names.get(key_of(text))) is None:
        known = ", ".join(sorted(set(names.values())))
        row.fault("zone", f"{quoted(text)} is not a zone; the zones are {known}")
    return zone or ""
