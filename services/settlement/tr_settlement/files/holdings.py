"""The holdings table."""

from collections.abc import Collection

from tr_settlement.domain.holdings import Position
from tr_settlement.files.outages import read_outages as read_outages  # Its name since 0.1.0.
from tr_shared import bounds
from tr_shared.files import Layout, Row, Source, meanings, read_table
from tr_shared.files.product_columns import TIME_OF_USE_HEADINGS, product_in

HOLDINGS = Layout(
    "a holdings table",
    required=("participant", "path", "mw", "start", "end"),
    optional=("time_of_use",),
    fallbacks=TIME_OF_USE_HEADINGS,
    aliases={"start": ("start_date",), "end": ("end_date",), "mw": ("quantity",)},
    meanings=(*meanings.OF_RIGHTS, meanings.OTHER_QUANTITIES),
    has_status=True,
)


def read_holdings(source: Source, zones: Collection[str]) -> list[Position]:
    def position(row: Row) -> Position:
        start, end = row.day("start"), row.day("end")
        if row.ok and end < start:
            row.fault("end", f"{end} is before the start, {start}")
        return Position(
            participant=row.text("participant"),
            path=product_in(row, zones),
            mw=row.whole("mw", least=0, most=bounds.MEGAWATTS),
            start=start,
            end=end,
        )

    sheet = read_table(source, HOLDINGS)
    sheet.warn_of_like_participants()
    return sheet.map(position)
