"""Hourly flows, from IESO's report or a table, and hourly capability."""

from collections.abc import Iterator, Mapping
from decimal import ROUND_HALF_UP, Decimal

from tr_settlement.domain.readings import Load
from tr_settlement.files import hourly
from tr_shared.events.settlement import Measure
from tr_shared.files import Layout, Node, Source, is_xml, read_report, read_table
from tr_shared.files.layouts import key_of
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
)
CAPABILITY = Layout(
    "a capability table",
    required=("date", "hour", "path", "mw"),
    aliases=_WHEN | {"mw": ("capability", "capability_mw")},
)
_COLUMNS: dict[str, Measure] = {
    "imports": "scheduled_imports",
    "exports": "scheduled_exports",
    "actual": "actual_flow",
}
_TENTH = Decimal("0.1")


def read_flows(source: Source, zones: Mapping[str, Zone]) -> tuple[list[Load], list[str]]:
    """The loads, and the names of any interties in a report that are no zone of this market."""
    names = hourly.zone_names(zones)
    if is_xml(source):
        return _from_report(source, names)
    sheet, values = read_table(source, FLOWS), hourly.HourlyValues(source.name)
    for row in sheet:
        day, hour, zone = row.day("date"), hourly.hour_in_row(row), hourly.zone_in_row(row, names)
        for column, quantity in _COLUMNS.items():
            mw = row.decimal(column, None)
            if row.ok and (
                fault := _sign_fault(quantity, mw) or values.put(day, quantity, zone, hour, mw)
            ):
                row.fault(column, fault)
    return values.loads(), []


def read_capability(source: Source, zones: Mapping[str, Zone]) -> list[Load]:
    sheet, values = read_table(source, CAPABILITY), hourly.HourlyValues(source.name)
    for row in sheet:
        day, hour, path = row.day("date"), hourly.hour_in_row(row), row.path("path", zones)
        mw = row.decimal("mw", None)
        if row.ok and (
            fault := _sign_fault("capability", mw) or values.put(day, "capability", path, hour, mw)
        ):
            row.fault("mw", fault)
    return values.loads()


def _from_report(source: Source, names: Mapping[str, str]) -> tuple[list[Load], list[str]]:
    report = read_report(source, "IntertieScheduleFlow")
    if (day := report.day("Date", "DeliveryDate")) is None:
        raise report.refusal("the report has no Date")
    values, unknown = hourly.HourlyValues(source.name), []
    values.cover(day)
    for intertie in report.all("IntertieZone"):
        if (name := intertie.line("IntertieZoneName")) is None:
            raise intertie.refusal("IntertieZone has no IntertieZoneName")
        if (zone := names.get(key_of(name))) is None:
            unknown.append(name)
            continue
        for node, quantity, hour, mw in _entries(intertie):
            if fault := _sign_fault(quantity, mw) or values.put(day, quantity, zone, hour, mw):
                raise node.refusal(fault)
    return values.loads(report.created_at), unknown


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
        if (flow := actual.decimal("Flow")) is not None:
            if fault := hourly.size_fault(flow):
                raise actual.refusal(fault)
            metered.setdefault(hourly.hour_in_node(actual), []).append(flow)
    for hour, flows in metered.items():
        mean = sum(flows, Decimal()) / len(flows)
        yield intertie, "actual_flow", hour, mean.quantize(_TENTH, ROUND_HALF_UP) + 0


def _sign_fault(quantity: Measure, mw: Decimal | None) -> str | None:
    if mw is not None and mw < 0 and quantity != "actual_flow":
        return f"{quantity.replace('_', ' ')} cannot be negative, as {mw} is"
    return None
