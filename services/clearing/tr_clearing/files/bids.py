"""A round's bids, as the clearing calculator reads them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from tr_clearing.files.layouts import BIDS, check_price
from tr_clearing.files.offers import read_offers as read_offers  # Its name since 0.1.0.
from tr_shared import bounds
from tr_shared.events.bids import Step
from tr_shared.events.clearing import RoundOffer
from tr_shared.files import Row, Source, bid_tables, read_table
from tr_shared.files.faults import rows_named
from tr_shared.files.product_columns import product_in, side_in
from tr_shared.money import dollars
from tr_shared.products import Product
from tr_shared.rulebook import Rulebook


@dataclass
class FileBid:
    """One bid, made from all the rows that have the same participant and product."""

    participant: str
    path: str
    steps: list[Step] = field(default_factory=list)
    sell_steps: list[Step] = field(default_factory=list)
    times: set[datetime] = field(default_factory=set)

    @property
    def submitted_at(self) -> datetime | None:
        """The latest time among the rows, because the market restamps a bid when it changes."""
        return max(self.times, default=None)


def read_bids(
    source: Source, offers: Sequence[RoundOffer], zones: Collection[str], skip_zero: bool = False
) -> list[FileBid]:
    """Read the bids, with one step in each row or several side by side.

    A row is refused if it is malformed, is for a product that is not offered, is below the reserve
    price, repeats a price within its bid, or is on the other side from the rest of its bid. With
    `skip_zero`, bids to buy at $0.00 are left out and named.
    """
    reserves = {offer.path: offer.reserve_price for offer in offers}
    bids: dict[tuple[str, str], FileBid] = {}
    first_rows: dict[tuple[str, str, Decimal], int] = {}
    skipped = []
    sheet = read_table(source, BIDS)
    bid_tables.leave_out_unbid_paths(sheet)
    bid_tables.check_one_round(sheet)
    sheet.warn_of_like_participants()
    for row in sheet:
        participant, path, side = row.text("participant"), product_in(row, zones), side_in(row)
        price = row.money("price")
        if not price and side == "buy":
            if skip_zero:
                skipped.append(row.number)
                continue
            row.fault(
                "price", "a price must be above zero; --skip-zero-bids leaves out bids at $0.00"
            )
        check_price(row, "price", price)
        _check_against_offer(row, path, price, reserves)
        bid = bids.setdefault((participant, path), FileBid(participant, str(path)))
        if row.ok and (bid.steps if side == "sell" else bid.sell_steps):
            row.fault("side", f"{participant} both buys and sells {path}; a bid has one side")
        if row.ok:
            first = first_rows.setdefault((participant, path, price), row.number)
            if first != row.number:
                row.fault(
                    "price",
                    f"{participant} bids {dollars(price)} on {path} in row {first} already; "
                    "each step of a bid needs its own price, so add their MW together",
                )
        step = Step(price=price, mw=row.whole("mw", least=1, most=bounds.MEGAWATTS))
        (bid.steps if side == "buy" else bid.sell_steps).append(step)
        if moment := row.moment("submitted_at", default=None):
            bid.times.add(moment)
    if skipped:
        source.warn(f"Bids at $0.00 were left out: {rows_named(skipped)}.")
    return list(bids.values())


def _check_against_offer(
    row: Row, path: str, price: Decimal, reserves: Mapping[str, Decimal]
) -> None:
    if not row.sound("path"):
        return
    if path not in reserves:
        paths = dict.fromkeys(Product(name).path for name in reserves)
        offered = reserves if Product(path).path in paths else paths
        row.fault("path", f"{path} is not offered; the offers are for {', '.join(offered)}")
    elif price < reserves[path]:
        reserve = dollars(reserves[path])
        row.fault("price", f"{dollars(price)} is below the reserve of {reserve} on {path}")


def cautions(
    bids: Sequence[FileBid], offers: Sequence[RoundOffer], rulebook: Rulebook
) -> Iterator[str]:
    """Warnings about bids that can be cleared, but that the market would not take as written."""
    offered = {offer.path: offer.mw for offer in offers}
    rejected = "the market would reject that bid, but it is cleared here as given"
    resold_paths = {Product(bid.path).path for bid in bids if bid.sell_steps}
    for bid in bids:
        whose = f"{bid.participant}'s bid on {bid.path}"
        mw, count = sum(step.mw for step in bid.steps), len(bid.steps or bid.sell_steps)
        if mw > offered[bid.path] and Product(bid.path).path not in resold_paths:
            yield f"{whose} is for {mw} MW, and {offered[bid.path]} MW are offered; {rejected}"
        if count > (most := rulebook.max_bid_steps):
            yield f"{whose} has {count} steps, and {most} are allowed; {rejected}"
        if len(bid.times) > 1:
            yield f"{whose} has rows with different times; all are its steps, at the latest time"
