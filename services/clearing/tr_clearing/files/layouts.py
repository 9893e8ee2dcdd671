"""The three tables that the clearing calculator reads."""

from decimal import Decimal

from tr_shared import bounds
from tr_shared.files import Layout, Row, bid_tables, meanings
from tr_shared.files.product_columns import TIME_OF_USE_HEADINGS
from tr_shared.money import dollars

BIDS = bid_tables.bids_layout(
    "a bids table", ("participant", "path", "price", "mw"), ("submitted_at",)
)
OFFERS = Layout(
    "a table of offered MW",
    required=("path", "mw"),
    optional=("reserve_price", "time_of_use"),
    aliases={"mw": ("offered_mw",), "reserve_price": ("reserve",)},
    fallbacks={
        "reserve_price": ("minimum_bid", "minimum_price", "min_price", "floor_price"),
        **TIME_OF_USE_HEADINGS,
    },
    meanings=(
        *meanings.NOT_COUNTING,
        meanings.PEAK_HOURS,
        meanings.PRICES_PER_HOUR,
        meanings.OTHER_UNITS,
    ),
    has_status=True,
)
LIMITS = Layout(
    "a table of shared limits",
    required=("limit", "mw", "path", "share"),
    optional=("time_of_use",),
    fallbacks={"limit": ("limit_name", "name"), "mw": ("limit_mw",), **TIME_OF_USE_HEADINGS},
    meanings=(*meanings.NOT_COUNTING, meanings.PEAK_HOURS, meanings.OTHER_QUANTITIES),
    has_status=True,
)


def check_price(row: Row, column: str, price: Decimal) -> None:
    if price <= 0:
        row.fault(column, f"a price must be above zero, but this is {dollars(price)}")
    elif price > bounds.AMOUNT:
        row.fault(column, f"a price cannot exceed {dollars(bounds.AMOUNT)}")
