"""How many MW an auction offers of each product, over all its rounds, and which term limits them.

The quantity is the lowest of these terms, and never less than 0:

- the path's limit for the first month of the period, less the MW sold;
- the ATC (available transfer capability) that long outages leave, less the MW sold;
- the ATC that operating constraints leave, less the MW sold;
- for a long-term auction, `long_term_share_of_base` (25%) of the base quantity, rounded down, with
  nothing taken off for the MW sold;
- the lower seasonal ATC, less the MW sold.

"The MW sold" are those that other auctions have awarded or have on offer, in whichever month of the
period has the most. They are counted in on-peak and in off-peak hours apart, and a product for all
hours takes the higher count. An override by the operator replaces every term but the last. A path
with no recorded capability has no terms of its own, and offers exactly its override.

For example, a path has a base quantity of 400 MW, a limit of 416 MW, no outages or constraints, and
300 MW sold. A short-term auction offers 116 MW on it. A long-term auction offers 100 MW.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from math import floor

from tr_clearing.domain.auctions import Auction
from tr_clearing.domain.calendar import is_long_term
from tr_clearing.domain.path_limits import limit_mw
from tr_clearing.domain.paths import Path
from tr_clearing.domain.restrictions import under_constraints, under_outages
from tr_shared.auctions import months_sold
from tr_shared.events.clearing import (
    LimitingTerm,
    Quantity,
    RestrictionRecorded,
    SharedLimitDefined,
)
from tr_shared.market import Market
from tr_shared.market_time import at, day_of, month_of, month_start
from tr_shared.products import Product
from tr_shared.rulebook import Rulebook


@dataclass(frozen=True)
class Supply:
    """Everything that quantities depend on, at one moment."""

    now: datetime
    market: Market
    auctions: Sequence[Auction]
    paths: Mapping[str, Path]
    restrictions: Sequence[RestrictionRecorded]
    limits: Sequence[SharedLimitDefined] = ()

    def others(self, auction: Auction) -> list[Auction]:
        return [each for each in self.auctions if each.auction != auction.auction]

    def sold_by_others(self, auction: Auction) -> Counter[str]:
        """By product, the MW that other auctions take in the fullest month of this one's period."""
        return peak_mw(self.others(auction), auction.start, auction.end)

    def held(self, auction: Auction) -> Counter[str]:
        """The same, counting only the rounds that have cleared."""
        cleared = (each.with_rounds(lambda r: r.is_over) for each in self.others(auction))
        return peak_mw(cleared, auction.start, auction.end)

    def committed(self) -> list[Auction]:
        """The auctions without their rounds that are yet to open, whose offers can still fall."""
        return [
            each.with_rounds(lambda r: not r.is_yet_to_open(self.now)) for each in self.auctions
        ]

    def committed_mw(self) -> Counter[str]:
        """By product, the highest MW sold or open to bids in this month or any later one."""
        return peak_mw(self.committed(), month_start(day_of(self.now)), date.max)


def concurrent(auctions: Iterable[Auction], start: date, end: date) -> dict[date, list[Auction]]:
    """Each month that begins from `start` to `end`, with the auctions that sell rights for it."""
    by_month: dict[date, list[Auction]] = defaultdict(list)
    for auction in (each for each in auctions if each.start <= end and each.end >= start):
        for month in months_sold(auction.auction):
            if start <= month <= end:
                by_month[month].append(auction)
    return dict(by_month)


def peak_mw(auctions: Iterable[Auction], start: date, end: date) -> Counter[str]:
    """By product, the most MW that the auctions take in any one hour from `start` to `end`.

    An auction takes the MW that it has awarded or has on offer, less any that holders sold in it,
    and less any revoked by a default.

    A round takes nothing until its offers are fixed, minutes before it opens. Announcing an auction
    early therefore reserves no MW: each round is offered what is left when its turn comes.
    """
    peak, taken = Counter[str](), dict[str, Counter[str]]()
    for month, group in concurrent(auctions, start, end).items():
        together = Counter[str]()
        for auction in group:
            if auction.auction not in taken:
                taken[auction.auction] = _taken_mw(auction)
            together.update(taken[auction.auction])
            together.subtract(auction.revoked_on(month))
        peak |= together
    for part, mw in list(peak.items()):
        path = Product(part).path
        peak[path] = max(peak[path], mw)
    return peak


def quantities(supply: Supply, auction: Auction, rulebook: Rulebook) -> tuple[Quantity, ...]:
    """The quantity of each product on the paths that the auction offers, in order of product."""
    paths = {*(supply.paths if auction.paths is None else auction.paths), *auction.overrides}
    products = (Product.of(path, hours) for path in sorted(paths) for hours in auction.times_of_use)
    sold = supply.sold_by_others(auction)
    return tuple(_quantity(supply, auction, each, sold[each], rulebook) for each in products)


def room_mw(quantity: Quantity) -> int:
    """The lowest term of a quantity. It is below 0 if other auctions have sold more than it."""
    return min([quantity.mw, *_mw_left_by_term(quantity).values()])


def _taken_mw(auction: Auction) -> Counter[str]:
    taken = Counter[str]()
    for round_ in auction.rounds:
        taken.update(round_.sold_or_offered_mw())
    return taken


def _quantity(
    supply: Supply, auction: Auction, product: Product, sold_mw: int, rulebook: Rulebook
) -> Quantity:
    """The lowest term sets the quantity. Of equal terms, the first is named as the limit."""
    quantity = Quantity(path=product, mw=0, limited_by="override", sold_mw=sold_mw)
    if path := supply.paths.get(product.path):
        quantity = _with_terms(quantity, supply, auction, path, rulebook)
    if override := auction.overrides.get(product.path):
        quantity = quantity.but(override_mw=override.mw, override_reason=override.reason)
    quarterly = rulebook.quantity_method == "quarterly"
    term, mw = min(_mw_left_by_term(quantity, quarterly).items(), key=lambda each: each[1])
    return quantity.but(mw=max(mw, 0), limited_by=term)


def _with_terms(
    quantity: Quantity, supply: Supply, auction: Auction, path: Path, rulebook: Rulebook
) -> Quantity:
    """Fill in the terms that come from the path's capability, limit and restrictions.

    An outage counts against a long-term auction if it lasts more than `long_term_outage_hours` (30
    days). It counts against a short-term auction if it lasts more than `short_term_outage_hours`
    (2.5 days).
    """
    long_term, base = is_long_term(auction.auction), path.base_quantity(rulebook)
    restrictions = [each for each in supply.restrictions if each.path == path.path]
    start, end = at(auction.start), at(auction.end, 24)
    hours = rulebook.long_term_outage_hours if long_term else rulebook.short_term_outage_hours
    outages = under_outages(restrictions, start, end, hours)
    constraints = under_constraints(restrictions, start, end)
    # Under the quarterly method, MW above the base quantity are sold only in short-term auctions,
    # so a long-term auction's limit is the base quantity.
    stays_at_base = long_term and rulebook.quantity_method == "quarterly"
    return quantity.but(
        seasonal_atc_mw=path.seasonal_atc_mw,
        base_mw=base,
        limit_mw=base if stays_at_base else limit_mw(path, month_of(auction.start), rulebook),
        outage_atc_mw=outages.atc_mw,
        constraint_atc_mw=constraints.atc_mw,
        share_of_base_mw=floor(base * rulebook.long_term_share_of_base) if long_term else None,
        restriction_ids=outages.ids + constraints.ids,
    )


def _mw_left_by_term(quantity: Quantity, quarterly: bool = False) -> dict[LimitingTerm, int]:
    """The MW that each term allows. An override replaces every term but the seasonal ATC."""

    def unsold(mw: int | None) -> int | None:
        return None if mw is None else mw - quantity.sold_mw

    room: dict[LimitingTerm, int | None] = {"override": quantity.override_mw}
    if quantity.override_mw is None:
        room = {
            "quarterly_quantity" if quarterly else "financial_limit": unsold(quantity.limit_mw),
            "outage": unsold(quantity.outage_atc_mw),
            "constraint": unsold(quantity.constraint_atc_mw),
            "share_of_base": quantity.share_of_base_mw,
        }
    room["seasonal_atc"] = unsold(quantity.seasonal_atc_mw)
    return {term: mw for term, mw in room.items() if mw is not None}
