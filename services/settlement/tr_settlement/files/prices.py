"""Reading prices from IESO's day-ahead XML report, or from a day-ahead or real-time table.

The kind of file is recognised from its content.
"""

from collections.abc import Collection, Mapping, Sequence
from decimal import Decimal

from tr_settlement.domain.rates import location_key
from tr_settlement.domain.readings import Load
from tr_settlement.files import hourly
from tr_shared.events.settlement import Measure
from tr_shared.files import Layout, Sheet, Source, is_xml, meanings, read_report, read_table
from tr_shared.files.faults import NothingToRead, listed, quoted
from tr_shared.files.layouts import key_of
from tr_shared.files.places import with_ontario, zone_names
from tr_shared.market_time import HOURS
from tr_shared.money import to_cents
from tr_shared.paths import Zone

REPORT_KIND = "DAHourlyIntertieLMP"
DAY_AHEAD = Layout(
    "a day-ahead intertie price table",
    required=("DeliveryDate", "IntertiePLName", "LMPComponent", *(f"HE{hour}" for hour in HOURS)),
    aliases={f"HE{hour}": (f"HE{hour:02}", f"Hour {hour}") for hour in HOURS},
    meanings=(*meanings.OF_HOURS, meanings.OTHER_MARKETS),
    per_hour=True,
)
# gridstatus gives pre-dispatch prices the same columns as day-ahead ones, and a publish time too.
_PRE_DISPATCH = meanings.Meaning(
    "only pre-dispatch prices have that column, and rights are paid on day-ahead prices",
    headings="publishtime",
)
GRIDSTATUS = Layout(
    "gridstatus's day-ahead intertie table",
    required=(hourly.START, "Location", "External Congestion"),
    optional=(hourly.END, "LMP"),
    irrelevant=(
        *("Energy", "Congestion", "Loss", "Interchange Scheduling Limit Price"),
        hourly.PANDAS_INDEX,
    ),
    meanings=(*meanings.OF_HOURS, meanings.OTHER_MARKETS, _PRE_DISPATCH),
    moments=(hourly.START, hourly.END),
    per_hour=True,
)
REAL_TIME = Layout(
    "a real-time price table",
    required=("date", "hour", "zone", "price"),
    optional=("congestion",),
    aliases={"date": hourly.DATE_ALIASES, "hour": hourly.HOUR_ALIASES, "congestion": ("ICP",)},
    meanings=meanings.OF_HOURS,
    per_hour=True,
)
# The external congestion price settles rights. The intertie LMP only appears in reports.
_COMPONENTS: dict[str, Measure] = {
    key_of("External Congestion Price"): "external_congestion",
    key_of("Intertie LMP"): "intertie_lmp",
}
_IRRELEVANT_COMPONENTS = (
    key_of("Energy Congestion Price"),
    key_of("Energy Loss Price"),
    key_of("Net Interchange Scheduling Limit (NISL) Price"),
)
# IESO's reports price these locations too, but no right is sold to them.
_IRRELEVANT_LOCATIONS = {
    *("EC.MARITIMES_NYSI", "MB.SEVENSISTERS_MBSK", "WC.PRAIRERANGES_MISI"),
    *("MD.CALVERTCLIFF_MISI", "MD.CALVERTCLIFF_NYSI"),
}
_GRIDSTATUS_COLUMNS: dict[str, Measure] = {
    "External Congestion": "external_congestion",
    "LMP": "intertie_lmp",
}
_REAL_TIME_COLUMNS: dict[str, Measure] = {
    "price": "real_time_price",
    "congestion": "real_time_congestion",
}


def read_prices(
    source: Source, zones: Mapping[str, Zone], administered: bool = False
) -> list[Load]:
    def read(each: Source) -> list[Load]:
        if is_xml(each):
            return _from_report(each)
        sheet = read_table(each, DAY_AHEAD, REAL_TIME, GRIDSTATUS)
        return _day_ahead(sheet) if sheet.layout is DAY_AHEAD else _by_hour(sheet, zones)

    loads = hourly.read_days(source, read)
    _warn_of_prices_that_settle_nothing(source, loads, zones)
    return [load.but(administered=administered) for load in loads]


def _warn_of_prices_that_settle_nothing(
    source: Source, loads: Sequence[Load], zones: Mapping[str, Zone]
) -> None:
    congested, with_lmp = (
        {place for load in loads for place in load.series.get(measure, ())}
        for measure in ("external_congestion", "intertie_lmp")
    )
    settling = {location_key(zone.location) for zone in zones.values()}
    if unknown := sorted((congested | with_lmp) - settling - _IRRELEVANT_LOCATIONS):
        source.warn(f"No zone is settled at these locations: {listed(unknown)}.")
    if lacking := sorted((with_lmp - congested) & settling):
        places = listed(lacking)
        source.warn(
            f"Rights are paid on the External Congestion Price, and {places} has none here."
        )


def _from_report(source: Source) -> list[Load]:
    report = read_report(source)
    locations = report.all("IntertieLMPrice")
    # Pre-dispatch and real-time reports have the same elements as the day-ahead one. So the docID
    # decides the kind of report, and the elements decide only if there is no docID.
    if report.kind.casefold() != REPORT_KIND.casefold() and (report.kind or not locations):
        cause = f"this is {report.description}, not the day-ahead intertie prices ({REPORT_KIND})"
        raise NothingToRead.because(source.name, cause, code="wrong_kind_of_file")
    if (day := report.day("DeliveryDate")) is None:
        raise report.refusal("the report has no DeliveryDate")
    values, others = hourly.HourlyValues(source, "price"), set()
    for location in locations:
        if (name := location.line("IntertiePLName")) is None:
            raise location.refusal("IntertieLMPrice has no IntertiePLName")
        for component in location.all("Components"):
            kind = component.text("LMPComponent") or ""
            if (quantity := _COMPONENTS.get(key_of(kind))) is None:
                others.add(kind)
                component.pass_over()
                continue
            for entry in component.all("HourlyLMP"):
                hour, price = hourly.hour_in_node(entry), _cents(entry.decimal("LMP"))
                if fault := values.put(day, quantity, location_key(name), hour, price):
                    raise entry.refusal(fault)
    source.warn(*report.unused())
    return values.loads(report.created_at, _other_components(source, others))


def _day_ahead(sheet: Sheet) -> list[Load]:
    values, others = hourly.HourlyValues(sheet.source, "price"), set()
    for row in sheet:
        day, location = row.day("DeliveryDate"), location_key(row.text("IntertiePLName"))
        quantity = _COMPONENTS.get(key_of(kind := row.text("LMPComponent")))
        if not row.ok:
            continue
        values.cover(day)
        if quantity is None:
            others.add(kind)
            continue
        for hour in HOURS:
            price = _cents(row.decimal(column := f"HE{hour}", None))
            if row.sound(column) and (fault := values.put(day, quantity, location, hour, price)):
                row.fault(column, fault)
    return values.loads(instead=_other_components(sheet.source, others))


def _other_components(source: Source, kinds: Collection[str]) -> str:
    """Warn of the price components that are not known. Returns a sentence about the known ones."""
    known = sorted(quoted(each) for each in kinds if key_of(each) in _IRRELEVANT_COMPONENTS)
    if unknown := sorted(set(map(quoted, kinds)) - set(known)):
        source.warn(f"These price components were not used: {listed(unknown)}.")
    return f"It has {listed(known)}, on which no right is paid." if known else ""


def _by_hour(sheet: Sheet, zones: Mapping[str, Zone]) -> list[Load]:
    """A table with a row for each hour and place."""
    values, names = hourly.HourlyValues(sheet.source, "price"), with_ontario(zone_names(zones))
    is_real_time = sheet.layout is REAL_TIME
    for row in sheet:
        day, hour = hourly.when_in_row(row)
        place = (
            hourly.zone_in_row(row, names) if is_real_time else location_key(row.text("Location"))
        )
        for column, quantity in (
            _REAL_TIME_COLUMNS if is_real_time else _GRIDSTATUS_COLUMNS
        ).items():
            price = _cents(row.decimal(column, None))
            if row.ok and (fault := values.put(day, quantity, place, hour, price)):
                row.fault(column, fault)
    return values.loads()


def _cents(price: Decimal | None) -> Decimal | None:
    return None if price is None else to_cents(price)
