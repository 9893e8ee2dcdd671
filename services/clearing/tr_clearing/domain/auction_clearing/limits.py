"""The terms of a round, and the limits that they put on the MW traded.

Every limit has one form: each product's load times its net MW sold, added up, cannot exceed the
limit's MW. A product's net MW are those that buyers win, less those that holders sell. There are
three kinds of limit:

- An offer limit keeps a path within the MW that the round offers on it.
- A coupling limit exists because part of the power sent over the Michigan or New York intertie
  flows over the other. `coupling_own_share` (75%) of one path's MW, plus the rest (25%) of the
  other's, cannot exceed the first path's offered MW.
- A shared limit is defined by the operator, with a share for each of any number of paths.

In a round that sells peak products, each limit holds in on-peak and in off-peak hours separately,
and a product for all hours loads both.

For example, a round offers 100 MW on ON-MICH and 400 MW on ON-NY. Selling all 400 MW of ON-NY would
fill ON-MICH's coupling limit, and leave no room to sell any ON-MICH.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import lcm
from typing import Literal, NamedTuple

from tr_shared.events.certificates import (
    Certificate,
    CoupledPair,
    FreeLimit,
    LimitKind,
    PathTerms,
    RoundTerms,
    UncongestedPrice,
)
from tr_shared.events.clearing import RoundOffer
from tr_shared.products import PEAK_PERIODS, Product, TimeOfUse
from tr_shared.rulebook import Rulebook, TieBreak

COUPLED_PATHS = (("ON-MICH", "ON-NY"), ("MICH-ON", "NY-ON"))


def round_terms(
    offers: Iterable[RoundOffer],
    rulebook: Rulebook,
    *,
    coupled: Iterable[tuple[str, str]] = COUPLED_PATHS,
    tie_break: TieBreak | None = None,
    limits: Iterable[FreeLimit] = (),
    resale: bool = False,
    uncongested_price: UncongestedPrice = "lowest-bid",
) -> RoundTerms:
    """The terms under which a round is cleared, which are stored with its result.

    A pair is coupled only if the round lists both of its paths, even at 0 MW. Pass `coupled=()` to
    switch coupling off. With no `tie_break`, the rulebook's method applies.
    """
    terms = sorted(map(PathTerms.of, offers), key=lambda offer: offer.product.order)
    return RoundTerms(
        offers=tuple(terms),
        coupled=tuple(
            CoupledPair(paths=pair, own_share=rulebook.coupling_own_share)
            for pair in coupled
            if set(pair) <= {offer.product.path for offer in terms}
        ),
        tie_break=tie_break or rulebook.tie_break,
        limits=tuple(limits),
        resale=resale,
        uncongested_price=uncongested_price,
    )


class LimitKey(NamedTuple):
    kind: Literal[LimitKind, "shared"]
    name: str
    """A shared limit's own name. Otherwise, the path whose offered MW the limit enforces."""
    time_of_use: TimeOfUse

    def __str__(self) -> str:
        hours = "" if self.time_of_use == "all" else f" {self.time_of_use}"
        return f"the {self.name}{hours} {self.kind} limit"


@dataclass(frozen=True, eq=False)
class Limit:
    """One limit in one set of hours. It is full, or binds, when the MW traded meet it exactly."""

    key: LimitKey
    mw: Fraction
    loads: Mapping[Product, Fraction]
    """How much of the limit is used by each MW of a product. Every load is above zero."""

    def used(self, net_mw: Mapping[Product, Fraction | int]) -> Fraction:
        """The terms are added over one denominator, which is faster than one at a time."""
        terms = [(load, net_mw[product]) for product, load in self.loads.items()]
        whole = [(a.numerator * b.numerator, a.denominator * b.denominator) for a, b in terms]
        common = lcm(*(below for _, below in whole))
        return Fraction(sum(above * (common // below) for above, below in whole), common)


def limits_of(terms: RoundTerms) -> list[Limit]:
    """Every limit that a product of the round loads: offer, then coupling, then shared limits."""
    offered = {offer.product: offer.mw for offer in terms.offers}
    has_peak_products = any(product.time_of_use != "all" for product in offered)
    limits = []
    for hours in PEAK_PERIODS if has_peak_products else ("all",):
        for key, mw, shares in _path_limits(terms, offered, hours):
            loads = {
                product: Fraction(share)
                for path, share in shares.items()
                for product in (Product(path), Product.of(path, hours))
                if share and product in offered
            }
            if loads:
                limits.append(Limit(key, Fraction(mw), loads))
    kinds = ("offer", "coupling", "shared")
    return sorted(limits, key=lambda limit: (kinds.index(limit.key.kind), limit.key.name))


def _path_limits(
    terms: RoundTerms, offered: Mapping[Product, int], hours: TimeOfUse
) -> Iterator[tuple[LimitKey, Decimal | int, Mapping[str, Decimal | int]]]:
    """The limits in one set of hours, each with its MW and its share for each path."""
    mw = offered_in(offered, hours)
    for path in mw:
        yield LimitKey("offer", path, hours), mw[path], {path: 1}
    for pair in terms.coupled:
        if all(path in mw for path in pair.paths):
            for path, other in (pair.paths, pair.paths[::-1]):
                shares = {path: pair.own_share, other: 1 - pair.own_share}
                yield LimitKey("coupling", path, hours), mw[path], shares
    for shared in terms.limits:
        if "all" in (shared.time_of_use, hours) or shared.time_of_use == hours:
            own_hours = shared.time_of_use if hours == "all" else hours
            yield LimitKey("shared", shared.limit, own_hours), shared.mw, shared.shares


def offered_in(offered: Mapping[Product, int], hours: TimeOfUse) -> dict[str, int]:
    """By path, the MW on offer in some hours: those of that product, or else of `all`."""
    return {
        product.path: mw
        for time_of_use in ("all", hours)
        for product, mw in offered.items()
        if product.time_of_use == time_of_use
    }


def binding_limits(certificate: Certificate) -> list[tuple[LimitKey, Fraction]]:
    """The limits that a certificate says are full, each with its shadow price."""
    return [
        *(
            (LimitKey(each.kind, each.product.path, each.time_of_use), each.shadow_price)
            for each in certificate.binding
        ),
        *(
            (LimitKey("shared", each.limit, each.time_of_use), each.shadow_price)
            for each in certificate.binding_shared
        ),
    ]


def blocked_paths(terms: RoundTerms, kind: str = "coupling") -> dict[str, str]:
    """The products that offer MW but load a limit of 0 MW of this kind, each with its name."""
    on_offer = {offer.product for offer in terms.offers if offer.mw}
    return {
        product: limit.key.name
        for limit in limits_of(terms)
        for product in limit.loads
        if limit.key.kind == kind and not limit.mw and product in on_offer
    }
