"""The facts that the checker examines, arranged by product, and the violations that it reports."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import ceil, floor
from operator import attrgetter
from typing import Literal, NamedTuple

from tr_clearing.domain.auction_clearing.book import BidLike
from tr_clearing.domain.auction_clearing.limits import Limit, binding_limits
from tr_clearing.domain.auction_clearing.outcome import Clearing
from tr_shared.events.certificates import PathResult, PathTerms, RoundTerms
from tr_shared.events.clearing import Award
from tr_shared.money import CENT, ZERO
from tr_shared.products import Product

ViolationCode = Literal[
    "malformed",
    "limit_exceeded",
    "wrong_binding_limits",
    "wrong_shadow_price",
    "not_optimal",
    "wrong_coupled_tie",
    "wrong_award",
    "wrong_tie_share",
    "wrong_sale",
    "wrong_total",
    "wrong_price",
    "wrong_amount",
]


class Violation(NamedTuple):
    """One way in which a clearing breaks the rules."""

    code: ViolationCode
    path: str | None
    detail: str


class Margin(NamedTuple):
    """One side of a product's book, divided at some price."""

    better: dict[str, int]
    """By participant, the MW of its steps at better prices: higher to buy, or lower to sell."""
    last_better: Decimal | None
    """The better price that is nearest to the margin."""
    tied: list[tuple[BidLike, int]]
    """The steps at exactly the price, each with its MW."""

    @property
    def better_mw(self) -> int:
        return sum(self.better.values())

    @property
    def tied_mw(self) -> int:
        return sum(mw for _, mw in self.tied)


def divide(bids: Sequence[BidLike], sign: int, price: Fraction) -> Margin:
    """`sign` is 1 for bids to buy, and -1 for offers to sell."""
    # Steps are in whole cents, so comparing them with the nearest cent on the worse side is exact.
    cent = (floor if sign > 0 else ceil)(price * 100) * CENT
    is_better, is_whole_cent = cent.__lt__ if sign > 0 else cent.__gt__, Fraction(cent) == price
    better, prices, tied = {}, [], []
    for bid in bids:
        mw = 0
        for step in bid.steps or bid.sell_steps:
            if is_better(each := step.price):
                mw += step.mw
                prices.append(each)
            elif is_whole_cent and each == cent:
                tied.append((bid, step.mw))
        better[bid.participant] = mw
    return Margin(better, (min if sign > 0 else max)(prices, default=None), tied)


@dataclass
class SideEvidence:
    """The purchases of a product, or its sales."""

    sign: int
    """1 for purchases, and -1 for sales."""
    mw: Fraction
    """The MW that the certificate's solution accepts, before rounding."""
    shadow_price: Fraction
    bids: list[BidLike] = field(default_factory=list)
    awards: dict[str, Award] = field(default_factory=dict)
    """By participant."""

    @cached_property
    def margin(self) -> Margin:
        return divide(self.bids, self.sign, self.shadow_price)

    @cached_property
    def tied_accepted(self) -> Fraction:
        """The MW that the solution takes from the steps at exactly the shadow price."""
        return self.mw - self.margin.better_mw

    @cached_property
    def awarded_mw(self) -> int:
        return sum(award.mw for award in self.awards.values())

    @cached_property
    def _asks(self) -> tuple[list[Decimal], list[int]]:
        """The price of every step to sell, lowest first, and the running total of MW from 0."""
        steps = [step for bid in self.bids for step in bid.sell_steps]
        steps.sort(key=attrgetter("price"))
        return [step.price for step in steps], [0, *accumulate(step.mw for step in steps)]

    def ask_at(self, mw: int) -> Decimal:
        """The highest asking price that is needed to sell so many MW. Zero if none can be."""
        prices, totals = self._asks
        return prices[bisect_left(totals, mw) - 1] if 0 < mw <= totals[-1] else ZERO

    def mw_asked(self, below: Decimal, or_at: bool) -> int:
        prices, totals = self._asks
        return totals[(bisect_right if or_at else bisect_left)(prices, below)]


class ProductEvidence(NamedTuple):
    offer: PathTerms
    result: PathResult
    shadow_price: Fraction
    buying: SideEvidence
    selling: SideEvidence


@dataclass
class Evidence:
    terms: RoundTerms
    products: dict[Product, ProductEvidence]
    """In order of product."""
    limits: Sequence[Limit]
    binding: dict[Limit, Fraction]
    """The shadow price of each limit that the certificate says is full."""

    def full_limits(self, product: Product) -> dict[Limit, Fraction]:
        """The full limits that a product loads, each with that load."""
        return {limit: limit.loads[product] for limit in self.binding if product in limit.loads}


def gather(
    terms: RoundTerms, limits: Sequence[Limit], bids: Sequence[BidLike], clearing: Clearing
) -> Evidence:
    offers = {offer.path: offer for offer in terms.offers}
    results = {result.path: result for result in clearing.results}
    products = {
        each.product: ProductEvidence(
            offers[each.path],
            results[each.path],
            each.shadow_price,
            SideEvidence(1, each.mw, each.shadow_price),
            SideEvidence(-1, each.resold_mw, each.shadow_price),
        )
        for each in sorted(clearing.certificate.solution, key=lambda each: each.product.order)
    }
    buying: dict[str, SideEvidence] = {name: each.buying for name, each in products.items()}
    selling: dict[str, SideEvidence] = {name: each.selling for name, each in products.items()}
    for bid in bids:
        (buying if bid.steps else selling)[bid.path].bids.append(bid)
    for sides, by_participant in ((buying, clearing.awards), (selling, clearing.sales)):
        for participant, awards in by_participant.items():
            for award in awards:
                sides[award.path].awards[participant] = award
    prices = dict(binding_limits(clearing.certificate))
    binding = {limit: prices[limit.key] for limit in limits if limit.key in prices}
    return Evidence(terms, products, limits, binding)
