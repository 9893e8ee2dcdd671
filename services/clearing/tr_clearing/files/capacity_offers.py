"""Reading a table of the offers that are tied in a Capacity Auction."""

from collections.abc import Collection
from decimal import Decimal

from tr_clearing.domain.capacity_tie_break import MAX_OFFERS, CapacityOffer
from tr_shared.files import Layout, Row, Source, meanings, read_table
from tr_shared.files.faults import quoted, too_large

CAPACITY_OFFERS = Layout(
    "a capacity offers table",
    required=("offer", "mw", "type", "submitted_at"),
    optional=("cleared_mw", "limit"),
    fallbacks={"submitted_at": ("submitted_date", "submitted_time")},
    meanings=(*meanings.NOT_COUNTING, meanings.OTHER_TIME_ZONE),
    moments=("submitted_at",),
    has_status=True,
)


def read_capacity_offers(source: Source, limits: Collection[str]) -> list[CapacityOffer]:
    """Read the offers. A row's inner limit must be one of `limits`, in upper or lower case."""
    known = {name.casefold(): name for name in limits}
    first_rows: dict[str, int] = {}

    def offer(row: Row) -> CapacityOffer:
        name, limit = row.text("offer"), row.text("limit", default="")
        if row.sound("offer") and first_rows.setdefault(name, row.number) != row.number:
            row.fault("offer", f"{quoted(name)} is the name of row {first_rows[name]} already")
        if limit and limit.casefold() not in known:
            row.fault("limit", f"no MW are given for {quoted(limit)}; add --limit {limit}=MW")
        return CapacityOffer(
            offer=name,
            mw=row.decimal("mw"),
            type=row.choice("type", ("full", "partial")),
            submitted_at=row.moment("submitted_at"),
            cleared_mw=row.decimal("cleared_mw", default=Decimal(0)),
            limit=known.get(limit.casefold()),
        )

    sheet = read_table(source, CAPACITY_OFFERS)
    if len(sheet) > MAX_OFFERS:
        raise too_large(source.name, MAX_OFFERS, "tied offers")
    return sheet.map(offer)
