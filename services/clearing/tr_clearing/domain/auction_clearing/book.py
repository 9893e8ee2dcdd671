"""The bids of a round, stacked by path and price."""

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
    """One participant's steps on one path: distinct prices, in any order."""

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
    """Earlier bids first, and bids with no time last. Participant id settles the rest."""
    return bid.submitted_at is None, bid.submitted_at, bid.participant


@dataclass(frozen=True)
class Stack:
    """A path's price levels from the highest down, as far as the first that cannot all be sold."""

    offer: PathTerms
    cents: list[int]
    steps: list[list[BidStep]]
    """The steps at each level."""
    edges: list[int]
    """Level i runs from `edges[i]` to `edges[i + 1]` MW."""

    @property
    def saleable_mw(self) -> int:
        return min(self.offer.mw, self.edges[-1])

    def last_level(self, sold: Fraction | int) -> int:
        """The level of the last MW sold, if `sold` is above zero."""
        return bisect_left(self.edges, sold) - 1

    def next_level(self, sold: Fraction | int) -> int:
        """The level that would buy more, if any bid is left."""
        return bisect_right(self.edges, sold) - 1


def stack_bids(terms: RoundTerms, bids: Iterable[BidLike]) -> dict[str, Stack]:
    """Each offered path's stack, in order of path."""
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
    """Most steps of a large book lie far below the margin, and cost one comparison each.

    Whenever the steps kept so far have doubled, they are cut back to the levels that use up the
    offer. The lowest of those is then a floor: more bids can only raise the margin.
    """
    reserve = floor = offer.reserve_price
    kept: list[tuple[Decimal, int, BidLike]] = []
    cut_at = 64
    for bid in bids:
        for step in bid.steps:
            if (price := step.price) >= floor:
                kept.append((price, step.mw, bid))
            elif price < reserve:
                raise _unclearable(bid, f"has a step below the reserve of {dollars(reserve)}")
        if len(kept) >= cut_at:
            floor = _cut_back(kept, offer.mw) or floor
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
    """Sort the steps, and drop those below the price at which demand passes the offer."""
    steps.sort(key=itemgetter(0), reverse=True)
    passes = bisect_right(list(accumulate(map(itemgetter(1), steps))), offered_mw)
    if passes == len(steps):
        return None
    floor = steps[passes][0]
    del steps[bisect_right(steps, -floor, lo=passes, key=lambda step: -step[0]) :]
    return floor


def _unclearable(bid: BidLike, fault: str) -> ClearingFailed:
    return ClearingFailed("unclearable_bid", [f"{bid.participant}'s bid on {bid.path} {fault}."])


class StackLevel(Model):
    price: Money
    mw: int
    cumulative_mw: int
    """MW bid at this price or higher."""


def bid_stacks(bids: Iterable[BidLike]) -> dict[str, list[StackLevel]]:
    """Every price level of each path that has bids, highest first. For the operator alone."""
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
