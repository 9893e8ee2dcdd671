"""Clearing one round, from its terms and bids to a checked result."""

from collections.abc import Sequence

from tr_clearing.domain.auction_clearing.awards import award_path
from tr_clearing.domain.auction_clearing.book import BidLike, stack_bids
from tr_clearing.domain.auction_clearing.checker import check
from tr_clearing.domain.auction_clearing.limits import limits_of
from tr_clearing.domain.auction_clearing.optimum import exact_optimum
from tr_clearing.domain.auction_clearing.outcome import Clearing, ClearingFailed
from tr_clearing.domain.auction_clearing.shadow_prices import certify
from tr_clearing.domain.auction_clearing.solver import solve
from tr_shared.events.certificates import RoundTerms
from tr_shared.events.clearing import Award


def clear(terms: RoundTerms, bids: Sequence[BidLike]) -> Clearing:
    """Decide each bidder's awards and each path's price, and check the result.

    The round accepts the bids of the greatest total value that fit within its limits. Each winner
    pays the path's price for every MW that it wins. The order of `bids` cannot change the result.

    Raises `ClearingFailed` if a bid does not fit the terms, or the solver or the check fails.
    """
    stacks = stack_bids(terms, bids)
    limits = limits_of(terms)
    sold = exact_optimum(stacks, limits, solve(stacks, limits))
    certificate = certify(stacks, limits, sold)
    under_binding_coupling = {
        path
        for limit in limits
        if limit.kind == "coupling" and limit.used(sold) == limit.mw
        for path in limit.loads
    }

    results = []
    awards: dict[str, list[Award]] = {name: [] for name in sorted({b.participant for b in bids})}
    for solution in certificate.solution:
        path = solution.path
        result, won = award_path(
            stacks[path], solution, terms.tie_break, coupling_binds=path in under_binding_coupling
        )
        results.append(result)
        if (price := result.price) is not None:
            for participant, mw in won.items():
                awards[participant].append(Award(path=path, mw=mw, price=price, amount=price * mw))

    clearing = Clearing(
        tuple(results), {name: tuple(each) for name, each in awards.items()}, certificate
    )
    if violations := check(terms, bids, clearing):
        raise ClearingFailed("check_failed", [violation.detail for violation in violations])
    return clearing
