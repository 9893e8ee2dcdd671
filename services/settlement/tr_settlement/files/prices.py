"""Reading prices from IESO's day-ahead XML report, a day-ahead table or a real-time table.

The kind of file is recognised from its content.
"""

from collections.abc import Mapping
from decimal import Decimal

from tr_settlement.domain.rates import location_key
from tr_settlement.domain.readings import Load
from tr_settlement.files import hourly
from tr_shared.events.settlement import Measure
from tr_shared.files import BadFile, Layout, Sheet, Source, is_xml, read_report, read_table
from tr_shared.files.layouts import key_of
from tr_shared.market_time import HOURS
from tr_shared.money import to_cents
from tr_shared.paths import ONTARIO, Zone

REPORT_KIND = "DAHourlyIntertieLMP"
DAY_AHEAD = Layout(
    "a day-ahead intertie price table",
    required=("DeliveryDate", "IntertiePLName", "LMPComponent", *(f"HE{hour}" for hour in HOURS)),
    aliases={f"HE{hour}": (f"HE{hour:02}", f"Hour {hour}") for hour in HOURS},
)
REAL_TIME = Layout(
    "a real-time price table",
    required=("date", "hour", "zone", "price"),
    optional=("congestion",),
    aliases={"date": hourly.DATE_ALIASES, "hour": hourly.HOUR_ALIASES, "congestion": ("ICP",)},
)
# The external congestion price settles rights. The intertie LMP only appears in reports.
_COMPONENTS: dict[str, Measure] = {
    key_of("External Congestion Price"): "external_congestion",
    key_of("Intertie LMP"): "intertie_lmp",
}
_REAL_TIME_COLUMNS: dict[str, Measure] = {
    "price": "real_time_price",
    "congestion": "real_time_congestion",
}


def read_prices(
    source: Source, zones: Mapping[str, Zone], administered: bool = False
) -> list[Load]:
    if is_xml(source):
        loads = _from_report(source)
    else:
        sheet = read_table(source, DAY_AHEAD, REAL_TIME)
        loads = _day_ahead(sheet) if sheet.layout is DAY_AHEAD else _real_time(sheet, zones)
    return [load.but(administered=administered) for load in loads]


def _from_report(source: Source) -> list[Load]:
    report = read_report(source)
    locations = report.all("IntertieLMPrice")
    # Pre-dispatch and real-time reports have the same elements as the day-ahead one. So the docID
    # decides the kind of report, and the elements decide only if there is no docID.
    if report.kind.casefold() != REPORT_KIND.casefold() and (report.kind or not locations):
        cause = f"this is {report.description}, not the day-ahead intertie prices ({REPORT_KIND})"
        raise BadFile.because(source.name, cause, code="wrong_kind_of_file")
    if (day := report.day("DeliveryDate")) is None:
        raise report.refusal("the report has no DeliveryDate")
    values = hourly.HourlyValues(source.name)
    values.cover(day)
    for location in locations:
        if (name := location.line("IntertiePLName")) is None:
            raise location.refusal("IntertieLMPrice has no IntertiePLName")
        for component in location.all("Components"):
            if quantity := _COMPONENTS.get(key_of(component.text("LMPComponent") or "")):
                for entry in component.all("HourlyLMP"):
                    hour, price = hourly.hour_in_node(entry), _cents(entry.decimal("LMP"))
                    if fault := values.put(day, quantity, location_key(name), hour, price):
                        raise entry.refusal(fault)
    return values.loads(report.created_at)


def _day_ahead(sheet: Sheet) -> list[Load]:
    values = hourly.HourlyValues(sheet.name)
    for row in sheet:
        day, location = row.day("DeliveryDate"), location_key(row.text("IntertiePLName"))
        quantity = _COMPONENTS.get(key_of(row.text("LMPComponent")))
        if not row.ok:
            continue
        values.cover(day)
        if quantity is None:
            continue
        for hour in HOURS:
            price = _cents(row.decimal(column := f"HE{hour}", None))
            if row.sound(column) and (fault := values.put(day, quantity, location, hour, price)):
                row.fault(column, fault)
    return values.loads()


def _real_time(sheet: Sheet, zones: Mapping[str, Zone]) -> list[Load]:
    values = hourly.HourlyValues(sheet.name)
    names = hourly.zone_names(zones) | {"on": ONTARIO, "ontario": ONTARIO}
    for row in sheet:
        day, hour, zone = row.day("date"), hourly.hour_in_row(row), hourly.zone_in_row(row, names)
        for column, quantity in _REAL_TIME_COLUMNS.items():
            price = _cents(row.decimal(column, None))
            if row.ok and (fault := values.put(day, quantity, zone, hour, price)):
                row.fault(column, fault)
    return values.loads()


def _cents(price: Decimal | None) -> Decimal | None:
    return None if price is None else to_cents(price)
