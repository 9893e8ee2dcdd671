"""The highest shadow prices that are consistent with an optimum.

When bids fill a limit exactly, a whole range of shadow prices proves the same optimum, and a
solver may return any of them. So they are worked out here, from the bids.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from tr_clearing.domain.auction_clearing.book import Stack
from tr_clearing.domain.auction_clearing.limits import Limit, restricting_couplings
from tr_shared.events.certificates import BindingLimit, Certificate, PathSolution


def certify(
    stacks: Mapping[str, Stack], limits: Sequence[Limit], sold: Mapping[str, Fraction]
) -> Certificate:
    binding = [limit for limit in limits if limit.used(sold) == limit.mw]
    marginal = {path: _marginal_price(stack, sold[path]) for path, stack in stacks.items()}
    of_limit = {(limit.kind, limit.path): Fraction() for limit in binding}
    of_path = dict.fromkeys(stacks, Fraction())

    for limit in restricting_couplings(limits):
        if limit in binding:
            worth = {path: marginal[path] / load for path, load in limit.loads.items()}
            # It rises until it meets an accepted bid. A limit of 0 MW accepts none and has no
            # highest price, so it takes the lowest that keeps every bid out.
            price = min((worth[path] for path in worth if sold[path]), default=max(worth.values()))
            of_limit["coupling", limit.path] = price
            of_path |= {path: price * load for path, load in limit.loads.items()}

    for limit in binding:
        if limit.kind == "offer":
            rest = max(marginal[limit.path] - of_path[limit.path], Fraction())
            of_limit["offer", limit.path] = rest
            of_path[limit.path] += rest

    return Certificate(
        solution=tuple(
            PathSolution(path=path, mw=sold[path], shadow_price=of_path[path]) for path in stacks
        ),
        binding=tuple(
            BindingLimit(kind=kind, path=path, shadow_price=price)
            for (kind, path), price in of_limit.items()
        ),
    )


def _marginal_price(stack: Stack, sold: Fraction) -> Fraction:
    """The lowest accepted bid in dollars or, if none is accepted, the highest bid."""
    if not stack.cents:
        return Fraction()
    return Fraction(stack.cents[stack.last_level(sold) if sold else 0], 100)
