"""The shadow prices that prove a solution is the best, and that price coupled paths.

A limit's shadow price is the value that the bids put on one MW of that limit. It is zero unless the
limit binds, which means that the solution meets it exactly. A path's shadow price is the cost of
the limits that one MW on the path uses: each limit's shadow price times the path's load on it.

When bids fill a limit exactly, a whole range of shadow prices proves the same solution, and a
solver may return any of them. The rules take the highest, so this module works them out from the
bids instead.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from tr_clearing.domain.auction_clearing.book import Stack
from tr_clearing.domain.auction_clearing.limits import Limit, restricting_couplings
from tr_shared.events.certificates import BindingLimit, Certificate, PathSolution


def certify(
    stacks: Mapping[str, Stack], limits: Sequence[Limit], sold: Mapping[str, Fraction]
) -> Certificate:
    """The solution, with the highest shadow prices that fit it.

    A path's marginal price is its lowest accepted bid or, if none is accepted, its highest bid.

    - Coupling limits are priced first. A binding coupling limit that can restrict sales is worth
      the lowest accepted bid per MW of flow: the lower of marginal price divided by load, among the
      paths that sell. Any other coupling limit is worth zero.
    - A binding offer limit is then worth the part of its path's marginal price that the coupling
      limit does not account for, and never less than zero.
    """
    binding = [limit for limit in limits if limit.used(sold) == limit.mw]
    marginal = {path: _marginal_price(stack, sold[path]) for path, stack in stacks.items()}
    limit_prices = {(limit.kind, limit.path): Fraction() for limit in binding}
    path_prices = dict.fromkeys(stacks, Fraction())

    for limit in restricting_couplings(limits):
        if limit in binding:
            worth = {path: marginal[path] / load for path, load in limit.loads.items()}
            # A limit of 0 MW accepts no bid, so nothing caps its shadow price. It takes the
            # lowest shadow price that keeps every bid out.
            price = min((worth[path] for path in worth if sold[path]), default=max(worth.values()))
            limit_prices["coupling", limit.path] = price
            path_prices |= {path: price * load for path, load in limit.loads.items()}

    for limit in binding:
        if limit.kind == "offer":
            rest = max(marginal[limit.path] - path_prices[limit.path], Fraction())
            limit_prices["offer", limit.path] = rest
            path_prices[limit.path] += rest

    return Certificate(
        solution=tuple(
            PathSolution(path=path, mw=sold[path], shadow_price=path_prices[path])
            for path in stacks
        ),
        binding=tuple(
            BindingLimit(kind=kind, path=path, shadow_price=price)
            for (kind, path), price in limit_prices.items()
        ),
    )


def _marginal_price(stack: Stack, sold: Fraction) -> Fraction:
    """In dollars, the lowest accepted bid, or the highest if none is accepted, or 0 if no bids."""
    if not stack.cents:
        return Fraction()
    return Fraction(stack.cents[stack.last_level(sold) if sold else 0], 100)
