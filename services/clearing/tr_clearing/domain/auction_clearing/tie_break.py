"""How bid steps at the same price share a path's last MW, when not all of them can be filled.

There are three methods, and each gives whole MW. In each, `room` is the MW to share, and `sizes`
are the MW of the tied steps, earliest bid first.

For example, steps of 10, 20 and 40 MW share 20 MW. `pro-rata` gives them 2, 5 and 11 MW, and leaves
2 MW unsold. `largest-remainder` gives 3, 6 and 11. `equal-share` gives 7, 6 and 7.
"""

from collections.abc import Callable, Sequence

from tr_clearing.domain.capacity_tie_break import Claim, share_in_three_steps
from tr_shared.rulebook import TieBreak


def _pro_rata(room: int, sizes: Sequence[int]) -> list[int]:
    """Share in proportion to each step's MW, rounding down. The MW left over are not sold."""
    wanted = sum(sizes)
    return [size * room // wanted for size in sizes]


def _largest_remainder(room: int, sizes: Sequence[int]) -> list[int]:
    """Share pro rata, and then hand out the MW left over, 1 MW to a step.

    The steps that lost the largest fraction in rounding come first. Among equal fractions the
    larger step comes first, and among equal steps the earlier bid.
    """
    wanted = sum(sizes)
    shares = _pro_rata(room, sizes)
    ranked = sorted(range(len(sizes)), key=lambda i: (-(sizes[i] * room % wanted), -sizes[i], i))
    for index in ranked[: room - sum(shares)]:
        shares[index] += 1
    return shares


def _equal_share(room: int, sizes: Sequence[int]) -> list[int]:
    """Share equally, then in proportion to unfilled MW, and then to the earliest bids.

    These are the Capacity Auction's three steps, in whole MW. Any bid step can be filled in part.
    """
    return [sum(steps) for steps in share_in_three_steps(room, [Claim(size) for size in sizes])]


SHARING_METHODS: dict[TieBreak, Callable[[int, Sequence[int]], list[int]]] = {
    "pro-rata": _pro_rata,
    "largest-remainder": _largest_remainder,
    "equal-share": _equal_share,
}
"""Each method returns the MW won by each step, in the order of `sizes`."""
