"""The terms of a round, and the limits that they put on the MW sold.

Every path has an offer limit: it cannot sell more MW than the round offers on it.

The Michigan and New York paths in the same direction are also coupled, because part of the power
sent over either intertie flows over the other. Each path of such a pair has a coupling limit:
`coupling_own_share` (75%) of its own MW sold, plus the rest (25%) of the other path's MW sold,
cannot exceed its own offered MW.

For example, a round offers 100 MW on ON-MICH and 400 MW on ON-NY. Selling all 400 MW of ON-NY would
fill ON-MICH's coupling limit, and leave no room to sell any ON-MICH.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from tr_shared.events.certificates import CoupledPair, LimitKind, PathTerms, RoundTerms
from tr_shared.events.clearing import RoundOffer
from tr_shared.rulebook import Rulebook, TieBreak

COUPLED_PATHS = (("ON-MICH", "ON-NY"), ("MICH-ON", "NY-ON"))


def round_terms(
    offers: Iterable[RoundOffer],
    rulebook: Rulebook,
    *,
    coupled: Iterable[tuple[str, str]] = COUPLED_PATHS,
    tie_break: TieBreak | None = None,
) -> RoundTerms:
    """The terms under which a round is cleared, which are stored with its result.

    A pair is coupled only if the round lists both of its paths, even at 0 MW. Pass `coupled=()` to
    switch coupling off. With no `tie_break`, the rulebook's method applies.
    """
    terms = [
        PathTerms(path=each.path, mw=each.mw, reserve_price=each.reserve_price) for each in offers
    ]
    return RoundTerms(
        offers=tuple(sorted(terms, key=lambda offer: offer.path)),
        coupled=tuple(
            CoupledPair(paths=pair, own_share=rulebook.coupling_own_share)
            for pair in coupled
            if set(pair) <= {offer.path for offer in terms}
        ),
        tie_break=tie_break or rulebook.tie_break,
    )


@dataclass(frozen=True)
class Limit:
    """One limit on sales: the sum of each path's load times its MW sold cannot exceed `mw`.

    A limit binds when that sum equals `mw` exactly.
    """

    kind: LimitKind
    path: str
    """The path whose offered MW the limit enforces."""
    mw: int
    loads: Mapping[str, Fraction]
    """By path, how much of the limit is used by each MW sold on that path."""

    def used(self, sold: Mapping[str, Fraction]) -> Fraction:
        return sum((load * sold[path] for path, load in self.loads.items()), Fraction())

    @property
    def partner(self) -> str:
        """The other path of a coupling limit."""
        return next(path for path in self.loads if path != self.path)

    def __str__(self) -> str:
        return f"the {self.path} {self.kind} limit"


def limits_of(terms: RoundTerms) -> list[Limit]:
    """Every limit of the round: offer limits, then coupling limits, each in order of path."""
    offered = {offer.path: offer.mw for offer in terms.offers}
    own = [Limit("offer", path, offered[path], {path: Fraction(1)}) for path in sorted(offered)]
    shared = []
    for pair in terms.coupled:
        if all(path in offered for path in pair.paths):
            share = Fraction(pair.own_share)
            shared += [
                Limit("coupling", path, offered[path], {path: share, other: 1 - share})
                for path, other in (pair.paths, pair.paths[::-1])
            ]
    return own + sorted(shared, key=lambda limit: limit.path)


def restricting_couplings(limits: Iterable[Limit]) -> list[Limit]:
    """The coupling limits that can keep sales below the offered MW: at most one in each pair.

    A coupling limit caps a weighted average of the two paths' sales. Each path sells no more than
    its own offer, so that average cannot exceed the larger offer. Only the coupling limit of the
    path with the smaller offer can therefore restrict sales. If the offers are equal, neither can.
    """
    couplings = {limit.path: limit for limit in limits if limit.kind == "coupling"}
    return [limit for limit in couplings.values() if limit.mw < couplings[limit.partner].mw]


def blocked_paths(terms: RoundTerms) -> dict[str, str]:
    """The paths that offer MW but can sell none, because their coupled path offers 0 MW.

    Maps each blocked path to the path that blocks it.
    """
    couplings = restricting_couplings(limits_of(terms))
    return {limit.partner: limit.path for limit in couplings if limit.mw == 0}
