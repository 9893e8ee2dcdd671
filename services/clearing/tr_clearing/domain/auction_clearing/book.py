"""The bids of a round, stacked by path and price.

A bid is made of steps, each with a price and its own MW. A level is all the steps on a path that
have the same price. A stack is a path's levels, from the highest price down. The margin is the
level at which the MW for sale run out.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple, Protocol

from tr_clearing.domain.auction_clearing.outcome import ClearingFailed
from tr_shared.events.certificates import PathTerms, RoundTerms
from tr_shared.models import Model
from tr_shared.money import Money, dollars


class StepLike(Protocol):
    @property
    def price(self) -> Decimal: ...
    @property
    def mw(self) -> int: ...


class BidLike(Protocol):
    """One participant's bid on one path. Its steps have distinct prices, and come in any order."""

    @property
    def participant(self) -> str: ...
    @property
    def path(self) -> str: ...
    @property
    def steps(self) -> Sequence[StepLike]: ...
    @property
    def submitted_at(self) -> datetime | None: ...


class BidStep(NamedTuple):
    bid: BidLike
    mw: int


def seniority(bid: BidLike) -> tuple[bool, datetime | None, str]:
    """The sort key for tied bids: earliest first, and bids with no time last.

    Bids with the same time rank by participant id.
    """
    return bid.submitted_at is None, bid.submitted_at, bid.participant


@dataclass(frozen=True)
class Stack:
    """A path's price levels, from the highest down.

    The stack ends with the first level that takes the total above the offered MW. Lower levels can
    win nothing, so they are left out.
    """

    offer: PathTerms
    cents: list[int]
    """The price of each level."""
    steps: list[list[BidStep]]
    """The steps at each level."""
    edges: list[int]
    """The running total of MW, from 0. Level i runs from `edges[i]` to `edges[i + 1]`."""

    @property
    def saleable_mw(self) -> int:
        """The MW that the path would sell with no coupling: the lesser of offered and bid."""
        return min(self.offer.mw, self.edges[-1])

    def last_level(self, sold: Fraction | int) -> int:
        """The index of the level that holds the last MW sold. `sold` must be above zero."""
        return bisect_left(self.edges, sold) - 1

    def next_level(self, sold: Fraction | int) -> int:
        """The index of the first level not sold in full, or the number of levels if all are."""
        return bisect_right(self.edges, sold) - 1


def stack_bids(terms: RoundTerms, bids: Iterable[BidLike]) -> dict[str, Stack]:
    """Each offered path's stack, in order of path.

    Clearing fails if a bid is for a path that is not offered, if a participant has two bids on one
    path, or if a step is below the reserve price. It also fails if a step in a stack is not in
    whole cents, or is for less than 1 MW.
    """
    by_path: dict[str, dict[str, BidLike]] = {offer.path: {} for offer in terms.offers}
    for bid in bids:
        if bid.path not in by_path:
            raise _unclearable(bid, "is for a path that the round does not offer")
        if bid.participant in by_path[bid.path]:
            raise _unclearable(bid, "is in the book twice")
        by_path[bid.path][bid.participant] = bid
    offers = sorted(terms.offers, key=lambda offer: offer.path)
    return {offer.path: _stack(offer, by_path[offer.path].values()) for offer in offers}


def _stack(offer: PathTerms, bids: Iterable[BidLike]) -> Stack:
    """Stack one path's bids, without sorting the many steps that lie far below the margin.

    Each time the list of kept steps has doubled, it is cut back to the levels that use up the
    offered MW. More bids can only raise the margin, so a later step that is priced below those
    levels is skipped after a comparison of its price.
    """
    reserve = cutoff = offer.reserve_price
    kept: list[tuple[Decimal, int, BidLike]] = []
    cut_at = 64
    for bid in bids:
        for step in bid.steps:
            if (price := step.price) >= cutoff:
                kept.append((price, step.mw, bid))
            elif price < reserve:
                raise _unclearable(bid, f"has a step below the reserve of {dollars(reserve)}")
        if len(kept) >= cut_at:
            cutoff = _cut_back(kept, offer.mw) or cutoff
            cut_at = 2 * len(kept)
    _cut_back(kept, offer.mw)
    levels: dict[int, list[BidStep]] = defaultdict(list)
    for price, mw, bid in kept:
        cents = int(hundredfold := price * 100)
        if cents != hundredfold or mw < 1:
            raise _unclearable(bid, "has a step that is not in whole cents and whole MW above 0")
        levels[cents].append(BidStep(bid, mw))
    sizes = (sum([step.mw for step in level]) for level in levels.values())
    return Stack(offer, list(levels), list(levels.values()), [0, *accumulate(sizes)])


def _cut_back(steps: list[tuple[Decimal, int, BidLike]], offered_mw: int) -> Decimal | None:
    """Sort the steps in place, and drop those below the price at which they exceed the offer.

    Returns that price, or None if all the steps fit within the offered MW.
    """
    steps.sort(key=itemgetter(0), reverse=True)
    margin = bisect_right(list(accumulate(map(itemgetter(1), steps))), offered_mw)
    if margin == len(steps):
        return None
    cutoff = steps[margin][0]
    del steps[bisect_right(steps, -cutoff, lo=margin, key=lambda step: -step[0]) :]
    return cutoff


def _unclearable(bid: BidLike, fault: str) -> ClearingFailed:
    return ClearingFailed("unclearable_bid", [f"{bid.participant}'s bid on {bid.path} {fault}."])


class StackLevel(Model):
    price: Money
    mw: int
    cumulative_mw: int
    """MW bid at this price or higher."""


def bid_stacks(bids: Iterable[BidLike]) -> dict[str, list[StackLevel]]:
    """Every price level on each path that has bids, highest first. Only staff may see these."""
    demand: dict[str, dict[Decimal, int]] = defaultdict(lambda: defaultdict(int))
    for bid in bids:
        for step in bid.steps:
            demand[bid.path][step.price] += step.mw
    stacks = {}
    for path in sorted(demand):
        levels = sorted(demand[path].items(), reverse=True)
        stacks[path] = [
            StackLevel(price=price, mw=mw, cumulative_mw=running)
            for (price, mw), running in zip(levels, accumulate(mw for _, mw in levels), strict=True)
        ]
    return stacks
