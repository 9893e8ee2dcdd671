"""Outages, from a table, from IESO's report, or from an archive of them."""

import re
from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

from pydantic import ValidationError

from tr_settlement.domain.outages import NewOutage, identity
from tr_settlement.files.outage_limits import read_limits
from tr_shared import bounds
from tr_shared.files import (
    Layout,
    Row,
    Sheet,
    Source,
    is_xml,
    meanings,
    read_table,
)
from tr_shared.files.archives import read_each
from tr_shared.files.dates import has_time_of_day, is_time_alone, own_zone
from tr_shared.files.faults import NothingToRead, listed, rows_named
from tr_shared.files.mentions import unread_columns
from tr_shared.market_time import EST

OUTAGES = Layout(
    "an outages table",
    required=("path", "start", "end"),
    optional=("capability_mw", "reason"),
    aliases={"start": ("start_time",), "end": ("end_time",), "capability_mw": ("capability",)},
    fallbacks={
        "start": ("start_date", "outage_start"),
        "end": ("end_date", "outage_end"),
        "date": ("date", "day"),
        "capability_mw": (
            *("operating_limit", "operating_limit_mw", "limit", "limit_mw", "derated_to"),
            *("remaining", "remaining_mw", "mw_remaining", "mw_left"),
            *("remaining_capability", "remaining_capability_mw", "remaining_capacity"),
            *("available_mw", "available_capability", "available_capacity"),
        ),
    },
    meanings=(
        *meanings.NOT_COUNTING,
        meanings.CALLED_OFF,
        meanings.CAPABILITY_LEFT,
        meanings.OTHER_QUANTITIES,
        meanings.OTHER_TIME_ZONE,
    ),
    moments=("start", "end"),
    has_status=True,
)
# A holdings table has every column that outages need. Read as outages, it would stop payouts.
_HOLDINGS = Layout(
    "a holdings table",
    required=("participant", "mw", *OUTAGES.required),
    fallbacks={"mw": ("quantity",), "start": ("start_date",), "end": ("end_date",)},
)
_HOUR_HEADING = re.compile(
    "(start|end|from|to|first|last)?(hour|he|hr|time)(ending|out|in|from|to)?[0-9]?"
)


class OutageFile(NamedTuple):
    standing: list[NewOutage]
    cancelled: list[NewOutage]
    """The outages that the file marks as cancelled."""
    created_at: datetime | None = None


def read_outages(source: Source, zones: Collection[str]) -> list[NewOutage]:
    return read_outage_file(source, zones).standing


def read_outage_file(source: Source, zones: Collection[str]) -> OutageFile:
    """Of the files in an archive that list an outage, the report that was made last counts."""

    def read(each: Source) -> OutageFile:
        if not is_xml(each):
            return _from_table(each, zones)
        found, created_at = read_limits(each, zones)
        return OutageFile(found, [], created_at)

    files = list(read_each(source, read).values())
    files.sort(key=lambda each: each.created_at.timestamp() if each.created_at else 0)
    standing: list[NewOutage] = []
    cancelled: dict[object, NewOutage] = {}
    for file in files:
        cancelled |= {identity(each): each for each in file.cancelled}
        listed_again = set(map(identity, (*file.standing, *file.cancelled)))
        standing = [each for each in standing if identity(each) not in listed_again] + file.standing
    for each in standing:
        cancelled.pop(identity(each), None)
    return OutageFile(standing, list(cancelled.values()))


def _from_table(source: Source, zones: Collection[str]) -> OutageFile:
    def outage(row: Row) -> NewOutage:
        return NewOutage(
            path=row.path("path", zones),
            start=row.moment("start"),
            end=row.moment("end", None),
            capability_mw=row.whole("capability_mw", 0, least=0, most=bounds.MEGAWATTS),
            reason=row.text("reason", None),
        )

    def standing(row: Row) -> NewOutage:
        reason, has_capability = meanings.plain(row.raw("reason")), row.raw("capability_mw")
        for meaning in (meanings.CALLED_OFF, *[meanings.CAPABILITY_LEFT] * (not has_capability)):
            if re.fullmatch(meaning.telling, reason):
                row.fault("reason", meaning.advice)
        found = outage(row)
        if row.ok and (identity(found), found.end) in called_off:
            row.fault(None, "another row has this same outage as cancelled; keep one")
        return found

    sheet = read_table(source, OUTAGES, _HOLDINGS)
    if sheet.layout is _HOLDINGS:
        cause = f"this looks like {_HOLDINGS.name}, not {OUTAGES.name}"
        raise NothingToRead.because(source.name, cause, code="wrong_kind_of_file")
    cancelled = []
    for row in sheet.cancelled.rows if sheet.cancelled else ():
        try:
            found = outage(row)
        except ValidationError:
            continue  # A row that cannot be read cannot be an outage that is on record.
        cancelled += [found] * row.ok
    called_off = {(identity(each), each.end) for each in cancelled}
    _check_times(sheet)
    return OutageFile(sheet.map(standing), cancelled)


def _check_times(sheet: Sheet) -> None:
    """Doubt an outage that has only dates, or a time zone on only one of its two times."""
    unread = unread_columns(sheet.header, sheet.lines)
    hours = [str(each) for each in unread if _HOUR_HEADING.fullmatch(each.key)]
    at_midnight, mixed = [], []
    for row in sheet.rows:
        start, end = (
            f"{row.raw(name)} {row.raw(f'{name} 2')}".strip() for name in ("start", "end")
        )
        if start and not any(map(has_time_of_day, (start, end, row.raw("start"), row.raw("end")))):
            if hours or start == end:
                advice = f"put {listed(hours)} in" if hours else "give"
                row.fault(
                    None, f"the outage has no time of day; {advice} `start time` and `end time`"
                )
            at_midnight += [row.number] * bool(end)
        is_unstated = not (
            row.raw("time_zone") or sheet.header.time_zones or sheet.header.time_zone
        )
        zones = {own_zone(start), own_zone(end)}
        if end and is_unstated and None in zones and zones - {None, EST}:
            mixed.append(row.number)
    has_date = any(row.raw("date") for row in sheet.rows)
    if has_date and not any(is_time_alone(row.raw("start")) for row in sheet.rows):
        heading = sheet.header.headings[sheet.columns["date"]]
        sheet.source.warn(
            f"The column {heading} was not used, because each start has its own date."
        )
    if at_midnight:
        rows = rows_named(at_midnight)
        sheet.source.warn(f"An outage with only dates ends at 00:00 on its last day, as in {rows}.")
    if mixed:
        rows = rows_named(mixed)
        sheet.source.warn(f"Only one time names its zone in {rows}, so the other is read as EST.")
