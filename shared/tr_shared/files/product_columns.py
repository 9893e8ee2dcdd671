"""The columns that say which product a row is about, and whether it buys or sells."""

from collections.abc import Collection

from tr_shared.files.meanings import SALES
from tr_shared.files.sheet import Row
from tr_shared.products import Product, Side, TimeOfUse, product_named
from tr_shared.refusal import Invalid

TIME_OF_USE_HEADINGS = {"time_of_use": ("tou",)}
SIDE_HEADINGS = {"side": ("buy_sell", "buy_or_sell", "b_s", "bid_side")}

_TIMES_OF_USE: dict[TimeOfUse, str] = {
    "all": "all(hours)?|7x24|24h(ours?|rs?)?|flat|base(load)?",
    "on-peak": "(on)?peak|5x16",
    "off-peak": "offpeak",
}
_SIDES: dict[Side, str] = {"buy": SALES.usual, "sell": f"s|{SALES.telling}"}


def time_of_use_in(row: Row) -> TimeOfUse | None:
    return row.word("time_of_use", _TIMES_OF_USE)


def product_in(row: Row, zones: Collection[str]) -> Product:
    """All hours, unless the row's path or its time of use says otherwise."""
    name, time_of_use = row.path("path", zones), time_of_use_in(row)
    try:
        return product_named(name, time_of_use)
    except Invalid as refusal:
        row.fault("time_of_use", refusal.detail)
        return Product(name)


def side_in(row: Row) -> Side:
    return row.word("side", _SIDES) or "buy"
