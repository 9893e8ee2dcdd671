"""A round's offers and bids, as the clearing calculator reads them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from tr_shared import bounds
from tr_shared.events.bids import Step
from tr_shared.events.clearing import RoundOffer
from tr_shared.files import BadFile, Layout, Row, Source, bid_tables, meanings, read_table
from tr_shared.money import dollars
from tr_shared.rulebook import Rulebook

OFFERS = Layout(
    "a table of offered MW",
    required=("path", "mw"),
    optional=("reserve_price",),
    aliases={"mw": ("offered_mw",), "reserve_price": ("reserve",)},
    fallbacks={"reserve_price": ("minimum_bid", "minimum_price", "min_price", "floor_price")},
    meanings=(*meanings.NOT_COUNTING, meanings.PRICES_PER_HOUR, meanings.OTHER_UNITS),
    has_status=True,
)
BIDS = bid_tables.bids_layout(
    "a bids table", ("participant", "path", "price", "mw"), ("submitted_at",)
)


@dataclass
class FileBid:
    """One bid, made from all the rows that have the same participant and path."""

    participant: str
    path: str
    steps: list[Step] = field(default_factory=list)
    times: set[datetime] = field(default_factory=set)

    @property
    def submitted_at(self) -> datetime | None:
        """The latest time among the rows, because the market restamps a bid when it changes."""
        return max(self.times, default=None)


def read_offers(source: Source, zones: Collection[str], rulebook: Rulebook) -> list[RoundOffer]:
    first_rows: dict[str, int] = {}

    def offer(row: Row) -> RoundOffer:
        path = row.path("path", zones)
        if row.sound("path") and first_rows.setdefault(path, row.number) != row.number:
            row.fault("path", f"{path} is offered in row {first_rows[path]} already")
        mw = row.whole("mw", least=0, most=bounds.MEGAWATTS)
        reserve = row.money("reserve_price", default=rulebook.reserve_price)
        _check_price(row, "reserve_price", reserve)
        return RoundOffer(path=path, mw=mw, reserve_price=reserve)

    # A bids table has a path and MW too, which would pass for offers.
    sheet = read_table(source, OFFERS, BIDS)
    if sheet.layout is BIDS:
        cause = f"this looks like {BIDS.name}, not {OFFERS.name}"
        raise BadFile.because(source.name, cause, code="wrong_kind_of_file")
    if offers := sheet.map(offer):
        return offers
    raise BadFile.because(source.name, "no path is offered: no row under the header counts")


def read_bids(
    source: Source, offers: Sequence[RoundOffer], zones: Collection[str]
) -> list[FileBid]:
    """Read the bids, with one step in each row or several side by side.

    A row is refused if it is malformed, is for a path that is not offered, is below the reserve
    price, or repeats a price within its bid.
    """
    reserves = {offer.path: offer.reserve_price for offer in offers}
    bids: dict[tuple[str, str], FileBid] = {}
    first_rows: dict[tuple[str, str, Decimal], int] = {}
    sheet = read_table(source, BIDS)
    bid_tables.leave_out_unbid_paths(sheet)
    bid_tables.check_one_round(sheet)
    sheet.warn_of_like_participants()
    for row in sheet:
        participant, path = row.text("participant"), row.path("path", zones)
        price = row.money("price")
        _check_price(row, "price", price)
        _check_against_offer(row, path, price, reserves)
        if row.ok:
            first = first_rows.setdefault((participant, path, price), row.number)
            if first != row.number:
                row.fault(
                    "price",
                    f"{participant} bids {dollars(price)} on {path} in row {first} already; "
                    "each step of a bid needs its own price, so add their MW together",
                )
        bid = bids.setdefault((participant, path), FileBid(participant, path))
        bid.steps.append(Step(price=price, mw=row.whole("mw", least=1, most=bounds.MEGAWATTS)))
        if moment := row.moment("submitted_at", default=None):
            bid.times.add(moment)
    return list(bids.values())


def _check_price(row: Row, column: str, price: Decimal) -> None:
    if price <= 0:
        row.fault(column, f"a price must be above zero, but this is {dollars(price)}")
    elif price > bounds.AMOUNT:
        row.fault(column, f"a price cannot exceed {dollars(bounds.AMOUNT)}")


def _check_against_offer(
    row: Row, path: str, price: Decimal, reserves: Mapping[str, Decimal]
) -> None:
    if not row.sound("path"):
        return
    if path not in reserves:
        row.fault("path", f"{path} is not offered; the offers are for {', '.join(reserves)}")
    elif price < reserves[path]:
        reserve = dollars(reserves[path])
        row.fault("price", f"{dollars(price)} is below the reserve of {reserve} on {path}")


def cautions(
    bids: Sequence[FileBid], offers: Sequence[RoundOffer], rulebook: Rulebook
) -> Iterator[str]:
    """Warnings about bids that can be cleared, but that the market would not take as written."""
    offered = {offer.path: offer.mw for offer in offers}
    rejected = "the market would reject that bid, but it is cleared here as given"
    for bid in bids:
        whose = f"{bid.participant}'s bid on {bid.path}"
        if (mw := sum(step.mw for step in bid.steps)) > offered[bid.path]:
            yield f"{whose} is for {mw} MW, and {offered[bid.path]} MW are offered; {rejected}"
        if len(bid.steps) > (most := rulebook.max_bid_steps):
            yield f"{whose} has {len(bid.steps)} steps, and {most} are allowed; {rejected}"
        if len(bid.times) > 1:
            yield f"{whose} has rows with different times; all are its steps, at the latest time"
