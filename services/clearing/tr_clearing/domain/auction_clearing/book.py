"""The bids of a round, stacked by product, side and price.

A bid is made of steps, each with a price and its own MW. A level is all the steps of a product, on
one side, that have the same price. A stack is those levels in the order in which they are accepted:
bids to buy from the highest price down, and offers to sell from the lowest price up.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from math import ceil, floor
from typing import NamedTuple, Protocol

from tr_clearing.domain.auction_clearing.outcome import ClearingFailed
from tr_shared.events.certificates import PathTerms, RoundTerms
from tr_shared.models import Model
from tr_shared.money import CENT, ZERO, Money, dollars
from tr_shared.products import Product, Side, by_peak_product

_SAMPLE_ONE_IN = 16
_SAMPLE_MARGIN = 1.6
_NOT_WHOLE = "has a step that is not in whole cents and whole MW above 0"


class StepLike(Protocol):
    @property
    def price(self) -> Decimal: ...
    @property
    def mw(self) -> int: ...


class BidLike(Protocol):
    """One participant's bid on one product. Its steps have distinct prices, and come in any order.

    A bid to buy has `steps`. An offer to sell has none, and has `sell_steps` instead.
    """

    @property
    def participant(self) -> str: ...
    @property
    def path(self) -> str: ...
    @property
    def steps(self) -> Sequence[StepLike]: ...
    @property
    def sell_steps(self) -> Sequence[StepLike]: ...
    @property
    def submitted_at(self) -> datetime | None: ...


def seniority(bid: BidLike) -> tuple[bool, datetime | None, str]:
    """The sort key for tied bids: earliest first, and bids with no time last.

    Bids with the same time rank by participant id.
    """
    return bid.submitted_at is None, bid.submitted_at, bid.participant


class Level(NamedTuple):
    price: Decimal
    start: int
    end: int
    """The level holds the stack's MW from `start` up to `end`."""
    steps: range
    """The places of the level's steps in the stack."""


@dataclass(frozen=True, eq=False)
class Stack:
    offer: PathTerms
    side: Side
    prices: list[Decimal]
    """The price of each step, the best first. Bids too low to win anything may be left out."""
    bids: list[BidLike]
    """The bid that each step is part of."""
    edges: list[int]
    """The running total of MW, from 0. Step i runs from `edges[i]` to `edges[i + 1]`."""

    @property
    def sign(self) -> int:
        """A purchase uses up limits and adds its price to the round's value. A sale does the
        opposite."""
        return 1 if self.side == "buy" else -1

    @property
    def total_mw(self) -> int:
        return self.edges[-1]

    def level(self, price: Decimal) -> Level:
        """The steps at a price. The level is empty if there are none."""
        rank = Decimal.__neg__ if self.side == "buy" else Decimal.__pos__
        first = bisect_left(self.prices, rank(price), key=rank)
        after = bisect_right(self.prices, rank(price), first, key=rank)
        return Level(price, self.edges[first], self.edges[after], range(first, after))

    def last_level(self, accepted: Fraction | int) -> Level | None:
        """The level that holds the last MW accepted, if any is."""
        step = bisect_left(self.edges, ceil(accepted)) - 1
        return self.level(self.prices[step]) if step >= 0 else None

    def next_level(self, accepted: Fraction | int) -> Level | None:
        """The first level that is not accepted in full, if there is one."""
        step = bisect_right(self.edges, floor(accepted)) - 1
        return self.level(self.prices[step]) if step < len(self.prices) else None


class ProductBook(NamedTuple):
    buying: Stack
    selling: Stack


def stack_bids(terms: RoundTerms, bids: Iterable[BidLike]) -> dict[Product, ProductBook]:
    """The two stacks of each product that the round sells, in order of product.

    Clearing fails if a bid is for a product that is not offered, if a participant has two bids on
    one product, or if a round without resale has an offer to sell. It also fails if a step is below
    the reserve price, is not in whole cents, or is for less than 1 MW.
    """
    by_product: dict[str, dict[str, BidLike]] = {offer.path: {} for offer in terms.offers}
    for bid in bids:
        if bid.path not in by_product:
            raise _unclearable(bid, "is for a path that the round does not offer")
        if bid.participant in by_product[bid.path]:
            raise _unclearable(bid, "is in the book twice")
        if not bid.steps and not terms.resale:
            raise _unclearable(bid, "buys nothing, and the round has no resale")
        by_product[bid.path][bid.participant] = bid
    sides: dict[tuple[str, bool], list[BidLike]] = defaultdict(list)
    for name, own in by_product.items():
        for bid in own.values():
            sides[name, bool(bid.steps)].append(bid)
    offers = sorted(terms.offers, key=lambda offer: offer.product.order)
    selling = {each.path: _stack(each, "sell", sides[each.path, False]) for each in offers}
    supply_mw = by_peak_product({name: stack.total_mw for name, stack in selling.items()})
    offered_mw = Counter[str]()
    for offer in offers:
        offered_mw |= by_peak_product({offer.path: offer.mw})
    supply_mw += offered_mw

    def buying(offer: PathTerms) -> Stack:
        most_mw = min(supply_mw[part] for part in offer.product.parts)
        return _buying_stack(offer, sides[offer.path, True], most_mw)

    return {each.product: ProductBook(buying(each), selling[each.path]) for each in offers}


def _buying_stack(offer: PathTerms, bids: Sequence[BidLike], supply_mw: int) -> Stack:
    """Leave out the many bids that lie far below the margin, without sorting them.

    A sample suggests a price above which the bids exceed all that the round could supply. If that
    proves true of the whole book, no lower bid can win.
    """
    sample = _stack(offer, "buy", bids[::_SAMPLE_ONE_IN])
    if cutoff := sample.next_level(int(_SAMPLE_MARGIN * supply_mw) // _SAMPLE_ONE_IN):
        stack = _stack(offer, "buy", bids, cutoff.price)
        if stack.total_mw > supply_mw:
            return stack
    return _stack(offer, "buy", bids)


def _stack(offer: PathTerms, side: Side, bids: Sequence[BidLike], cutoff: Decimal = ZERO) -> Stack:
    """The steps priced at `cutoff` or more. A lower one is still refused if below the reserve."""
    reserve = offer.reserve_price
    # A tuple for each step would set off the garbage collector, so the three lists are kept apart.
    prices, sizes, owners = list[Decimal](), list[int](), list[BidLike]()
    for bid in bids:
        for step in bid.steps or bid.sell_steps:
            if (price := step.price) < reserve:
                raise _unclearable(bid, f"has a step below the reserve of {dollars(reserve)}")
            if price < cutoff:
                continue
            if (mw := step.mw) < 1 or price % CENT:
                raise _unclearable(bid, _NOT_WHOLE)
            prices.append(price)
            sizes.append(mw)
            owners.append(bid)
    order = sorted(range(len(prices)), key=prices.__getitem__, reverse=side == "buy")
    edges = [0, *accumulate(sizes[at] for at in order)]
    return Stack(offer, side, [prices[at] for at in order], [owners[at] for at in order], edges)


def _unclearable(bid: BidLike, fault: str) -> ClearingFailed:
    return ClearingFailed("unclearable_bid", [f"{bid.participant}'s bid on {bid.path} {fault}."])


class StackLevel(Model):
    price: Money
    mw: int
    cumulative_mw: int
    """The MW at this price or a better one: higher for bids, and lower for offers to sell."""


def bid_stacks(bids: Iterable[BidLike], side: Side = "buy") -> dict[str, list[StackLevel]]:
    """Every price level of each product on one side, the best first. Only staff may see these."""
    demand: dict[str, dict[Decimal, int]] = defaultdict(lambda: defaultdict(int))
    for bid in bids:
        for step in bid.steps if side == "buy" else bid.sell_steps:
            demand[bid.path][step.price] += step.mw
    stacks = {}
    for path in sorted(demand):
        levels = sorted(demand[path].items(), reverse=side == "buy")
        stacks[path] = [
            StackLevel(price=price, mw=mw, cumulative_mw=running)
            for (price, mw), running in zip(levels, accumulate(mw for _, mw in levels), strict=True)
        ]
    return stacks
