"""Hourly flows, from IESO's daily or yearly report or from a table, and hourly capability."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal

from tr_settlement.domain.readings import Load
from tr_settlement.files import hourly
from tr_shared.events.settlement import Measure
from tr_shared.files import Layout, Node, Sheet, Source, is_xml, meanings, read_report, read_table
from tr_shared.files.dates import parse_moment
from tr_shared.files.faults import listed, quoted
from tr_shared.files.layouts import key_of
from tr_shared.files.places import zone_names
from tr_shared.paths import Zone

_WHEN = {"date": hourly.DATE_ALIASES, "hour": hourly.HOUR_ALIASES}
FLOWS = Layout(
    "a flows table",
    required=("date", "hour", "zone", "imports", "exports"),
    optional=("actual",),
    aliases=_WHEN
    | {
        "imports": ("import", "scheduled_imports"),
        "exports": ("export", "scheduled_exports"),
        "actual": ("flow", "actual_flow"),
    },
    meanings=meanings.OF_HOURS,
    per_hour=True,
)
CAPABILITY = Layout(
    "a capability table",
    required=("date", "hour", "path", "mw"),
    aliases=_WHEN | {"mw": ("capability", "capability_mw")},
    meanings=meanings.OF_HOURS,
    per_hour=True,
)
_COLUMNS: dict[str, Measure] = {
    "imports": "scheduled_imports",
    "exports": "scheduled_exports",
    "actual": "actual_flow",
}
_WORDS_AFTER_ZONE = {
    "imports": ("Imp", "Import", "Imports"),
    "exports": ("Exp", "Export", "Exports"),
    "actual": ("Flow",),
}
# IESO's reports have these too: the small Manitoba tie on which no right is sold, and the sums.
_IRRELEVANT_INTERTIES = ("MANITOBA SK", "Total")
_TENTH = Decimal("0.1")


def read_flows(source: Source, zones: Mapping[str, Zone]) -> tuple[list[Load], list[str]]:
    """The loads, and the names of any interties in a report that are no zone of this market."""
    names, unknown = zone_names(zones), set[str]()
    layouts = (FLOWS, *_side_by_side(names))

    def read(each: Source) -> list[Load]:
        if is_xml(each):
            return _from_report(each, names, unknown)
        return _from_table(read_table(each, *layouts), names)

    return hourly.read_days(source, read), sorted(unknown)


def read_capability(source: Source, zones: Mapping[str, Zone]) -> list[Load]:
    def read(each: Source) -> list[Load]:
        sheet, values = read_table(each, CAPABILITY), hourly.HourlyValues(each, "capability")
        for row in sheet:
            (day, hour), path = hourly.when_in_row(row), row.path("path", zones)
            mw = row.decimal("mw", None)
            if row.ok and (
                fault := _sign_fault("capability", mw)
                or values.put(day, "capability", path, hour, mw)
            ):
                row.fault("mw", fault)
        return values.loads()

    return hourly.read_days(source, read)


def _side_by_side(names: Mapping[str, str]) -> tuple[Layout, Layout]:
    """The tables with three columns for each zone: IESO's yearly report, and gridstatus's."""
    columns: dict[str, list[str]] = {}
    for name, zone in names.items():
        for column, words in _WORDS_AFTER_ZONE.items():
            columns.setdefault(f"{zone} {column}", []).extend(f"{name} {each}" for each in words)
    all_words = [word for words in _WORDS_AFTER_ZONE.values() for word in words]
    irrelevant = [f"{name} {word}" for name in _IRRELEVANT_INTERTIES for word in all_words]
    yearly = Layout(
        FLOWS.name,
        required=("date", "hour"),
        aliases=_WHEN,
        fallbacks=columns,
        irrelevant=irrelevant,
        meanings=meanings.OF_HOURS,
        per_hour=True,
        grouped_by="zone's imports and exports",
    )
    return yearly, replace(
        yearly,
        required=(hourly.START,),
        optional=(hourly.END,),
        irrelevant=(*irrelevant, "Publish Time", hourly.PANDAS_INDEX),
        moments=(hourly.START, hourly.END),
    )


def _from_table(sheet: Sheet, names: Mapping[str, str]) -> list[Load]:
    values = hourly.HourlyValues(sheet.source, "flow")
    columns: list[tuple[str, str | None, Measure]] = [
        (name, zone, quantity)
        for zone in ([None] if sheet.layout is FLOWS else sorted(set(names.values())))
        for column, quantity in _COLUMNS.items()
        if (name := f"{zone} {column}" if zone else column) in sheet.columns
    ]
    scheduled = Counter(zone for _, zone, quantity in columns if quantity != "actual_flow")
    if halves := [zone for _, zone, _ in columns if zone and scheduled[zone] < 2]:
        zones = listed(dict.fromkeys(halves))
        sheet.source.warn(
            f"Rents need both imports and exports, but a column is missing for {zones}."
        )
    for row in sheet:
        day, hour = hourly.when_in_row(row)
        own_zone = hourly.zone_in_row(row, names) if sheet.layout is FLOWS else ""
        for column, zone, quantity in columns:
            mw = row.decimal(column, None)
            if zone and mw and quantity == "actual_flow" and mw != round(mw, 1):
                mw = _to_tenth(mw)  # gridstatus gives the mean of an hour's readings unrounded.
            if row.ok and (
                fault := _sign_fault(quantity, mw)
                or values.put(day, quantity, zone or own_zone, hour, mw)
            ):
                row.fault(column, fault)
    return values.loads(_created_at(sheet) if sheet.layout.grouped_by else None)


def _created_at(sheet: Sheet) -> datetime | None:
    """When the yearly report was made, which one of its title rows states."""
    for title in sheet.titles.values():
        if found := re.fullmatch(r"\\\\Created at (.+)", title):
            with suppress(ValueError):
                return parse_moment(found[1])
    return None


def _from_report(source: Source, names: Mapping[str, str], unknown: set[str]) -> list[Load]:
    report = read_report(source, "IntertieScheduleFlow")
    if (day := report.day("Date", "DeliveryDate")) is None:
        raise report.refusal("the report has no Date")
    values, left_out = hourly.HourlyValues(source, "flow"), []
    for intertie in report.all("IntertieZone"):
        if (name := intertie.line("IntertieZoneName")) is None:
            raise intertie.refusal("IntertieZone has no IntertieZoneName")
        if (zone := names.get(key_of(name))) is None:
            left_out.append(name)
            intertie.pass_over()
            continue
        for node, quantity, hour, mw in _entries(intertie):
            if fault := _sign_fault(quantity, mw) or values.put(day, quantity, zone, hour, mw):
                raise node.refusal(fault)
    for totals in report.all("Totals"):
        totals.pass_over()
    source.warn(*report.unused("Interval"))
    unknown.update(set(left_out) - set(_IRRELEVANT_INTERTIES))
    instead = f"No zone of this market is {listed(map(quoted, left_out))}." if left_out else ""
    return values.loads(report.created_at, instead)


def _entries(intertie: Node) -> Iterator[tuple[Node, Measure, int, Decimal | None]]:
    """An intertie's hourly schedules and actual flows.

    Actual flows are metered every five minutes, so an hour's flow is the mean of its readings.
    """
    for schedule in intertie.all("Schedule"):
        hour = hourly.hour_in_node(schedule)
        yield schedule, "scheduled_imports", hour, schedule.decimal("Import")
        yield schedule, "scheduled_exports", hour, schedule.decimal("Export")
    metered: dict[int, list[Decimal]] = {}
    for actual in intertie.all("Actual"):
        if (flow := actual.decimal("Flow")) is None:
            actual.text("Hour", "DeliveryHour")  # A reading that is still to come needs no warning.
        else:
            if fault := hourly.size_fault(flow):
                raise actual.refusal(fault)
            metered.setdefault(hourly.hour_in_node(actual), []).append(flow)
    for hour, flows in metered.items():
        yield intertie, "actual_flow", hour, _to_tenth(sum(flows, Decimal()) / len(flows))


def _to_tenth(mw: Decimal) -> Decimal:
    return mw.quantize(_TENTH, ROUND_HALF_UP) + 0


def _sign_fault(quantity: Measure, mw: Decimal | None) -> str | None:
    if mw is not None and mw < 0 and quantity != "actual_flow":
        return f"{quantity.replace('_', ' ')} cannot be negative, as {mw} is"
    return None
