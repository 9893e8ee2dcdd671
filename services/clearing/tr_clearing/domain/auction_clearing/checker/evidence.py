"""The facts that the checker examines, arranged by path, and the violations that it reports."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import Literal, NamedTuple

from tr_clearing.domain.auction_clearing.book import BidLike
from tr_clearing.domain.auction_clearing.limits import Limit, limits_of
from tr_clearing.domain.auction_clearing.outcome import Clearing
from tr_shared.events.certificates import LimitKind, PathResult, PathTerms, RoundTerms
from tr_shared.events.clearing import Award
from tr_shared.money import CENT
from tr_shared.rulebook import TieBreak

ViolationCode = Literal[
    "malformed",
    "limit_exceeded",
    "wrong_binding_limits",
    "wrong_shadow_price",
    "not_optimal",
    "wrong_coupled_tie",
    "wrong_award",
    "wrong_tie_share",
    "wrong_total",
    "wrong_price",
    "wrong_amount",
]


class Violation(NamedTuple):
    """One way in which a clearing breaks the rules."""

    code: ViolationCode
    path: str | None
    detail: str


class Contender(NamedTuple):
    """A step priced at or above its path's shadow price. No other step may win anything."""

    price: Decimal
    mw: int
    bid: BidLike


@dataclass
class PathEvidence:
    offer: PathTerms
    result: PathResult
    mw: Fraction
    """The MW that the certificate's solution sells on the path, before rounding."""
    shadow_price: Fraction
    awards: dict[str, Award] = field(default_factory=dict)
    """By participant."""
    contenders: list[Contender] = field(default_factory=list)
    mw_above: int = 0
    """The MW bid at prices above the shadow price."""
    mw_at: int = 0
    """The MW bid at exactly the shadow price."""

    @property
    def accepts_bid_at_shadow_price(self) -> bool:
        return self.mw > self.mw_above


@dataclass
class Evidence:
    paths: dict[str, PathEvidence]
    limits: list[Limit]
    sold: dict[str, Fraction]
    """The MW that the certificate's solution sells on each path, before rounding."""
    binding: dict[tuple[LimitKind, str], Fraction]
    """The shadow price of each limit that the certificate says is binding."""
    tie_break: TieBreak

    def binding_couplings(self) -> list[Limit]:
        couplings = (limit for limit in self.limits if limit.kind == "coupling")
        return [limit for limit in couplings if (limit.kind, limit.path) in self.binding]


def gather(terms: RoundTerms, bids: Sequence[BidLike], clearing: Clearing) -> Evidence:
    offers = {offer.path: offer for offer in terms.offers}
    results = {result.path: result for result in clearing.results}
    paths = {
        each.path: PathEvidence(offers[each.path], results[each.path], each.mw, each.shadow_price)
        for each in clearing.certificate.solution
    }
    for participant, awards in clearing.awards.items():
        for award in awards:
            paths[award.path].awards[participant] = award

    lowest_contending_price = {
        name: ceil(path.shadow_price * 100) * CENT for name, path in paths.items()
    }
    for bid in bids:
        threshold, contenders = lowest_contending_price[bid.path], paths[bid.path].contenders
        for step in bid.steps:
            if step.price >= threshold:
                contenders.append(Contender(step.price, step.mw, bid))
    for name, path in paths.items():
        if Fraction(threshold := lowest_contending_price[name]) == path.shadow_price:
            path.mw_at = sum([mw for price, mw, _ in path.contenders if price == threshold])
        path.mw_above = sum([step.mw for step in path.contenders]) - path.mw_at

    return Evidence(
        paths,
        limits_of(terms),
        {name: path.mw for name, path in paths.items()},
        {(limit.kind, limit.path): limit.shadow_price for limit in clearing.certificate.binding},
        terms.tie_break,
    )
