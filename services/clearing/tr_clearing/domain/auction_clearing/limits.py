"""The terms of a round, and the limits that they put on what can be sold."""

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
    """The terms to clear under and to store. Pass `coupled=()` to switch coupling off."""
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
    """The sum of each path's load times its MW sold may not exceed `mw`."""

    kind: LimitKind
    path: str
    mw: int
    loads: Mapping[str, Fraction]

    def used(self, sold: Mapping[str, Fraction]) -> Fraction:
        return sum((load * sold[path] for path, load in self.loads.items()), Fraction())

    @property
    def partner(self) -> str:
        """The other path of a coupling limit."""
        return next(path for path in self.loads if path != self.path)

    def __str__(self) -> str:
        return f"the {self.path} {self.kind} limit"


def limits_of(terms: RoundTerms) -> list[Limit]:
    """Every limit of the round: the offers by path, then the coupling limits by path."""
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
    """The coupling limits that can hold sales below the offered MW: at most one of each pair.

    A coupling limit bounds an average of the two paths' sales. Each is within its own offer, so
    the average is within the larger offer, and only the limit of the smaller one adds anything.
    """
    couplings = {limit.path: limit for limit in limits if limit.kind == "coupling"}
    return [limit for limit in couplings.values() if limit.mw < couplings[limit.partner].mw]


def blocked_paths(terms: RoundTerms) -> dict[str, str]:
    """Each path that offers MW but can sell none, with the coupled path whose 0 MW blocks it."""
    couplings = restricting_couplings(limits_of(terms))
    return {limit.partner: limit.path for limit in couplings if limit.mw == 0}
