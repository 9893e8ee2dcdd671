"""The holdings table and the outages table."""

from collections.abc import Collection

from tr_settlement.domain.holdings import Position
from tr_settlement.domain.outages import NewOutage
from tr_shared import bounds
from tr_shared.files import BadFile, Layout, Row, Source, read_table

HOLDINGS = Layout(
    "a holdings table",
    required=("participant", "path", "mw", "start", "end"),
    aliases={"start": ("start_date",), "end": ("end_date",), "mw": ("quantity",)},
)
OUTAGES = Layout(
    "an outages table",
    required=("path", "start", "end"),
    optional=("capability_mw", "reason"),
    aliases={"start": ("start_time",), "end": ("end_time",), "capability_mw": ("capability",)},
)


def read_holdings(source: Source, zones: Collection[str]) -> list[Position]:
    def position(row: Row) -> Position:
        start, end = row.day("start"), row.day("end")
        if row.ok and end < start:
            row.fault("end", f"{end} is before the start, {start}")
        return Position(
            participant=row.text("participant"),
            path=row.path("path", zones),
            mw=row.whole("mw", least=0, most=bounds.MEGAWATTS),
            start=start,
            end=end,
        )

    return read_table(source, HOLDINGS).map(position)


def read_outages(source: Source, zones: Collection[str]) -> list[NewOutage]:
    sheet = read_table(source, OUTAGES, HOLDINGS)
    # A holdings table has every column that outages need. Read as outages, it would stop payouts.
    if sheet.layout is HOLDINGS:
        cause = f"this looks like {HOLDINGS.name}, not {OUTAGES.name}"
        raise BadFile.because(source.name, cause, code="wrong_kind_of_file")
    return sheet.map(
        lambda row: NewOutage(
            path=row.path("path", zones),
            start=row.moment("start"),
            end=row.moment("end", None),
            capability_mw=row.whole("capability_mw", 0, least=0, most=bounds.MEGAWATTS),
            reason=row.text("reason", None),
        )
    )
