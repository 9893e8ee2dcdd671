"""Sharing whole MW among the steps that are tied at a path's margin."""

from collections.abc import Callable, Sequence

from tr_clearing.domain.capacity_tie_break import Claim, share_in_three_steps
from tr_shared.rulebook import TieBreak


def _pro_rata(room: int, sizes: Sequence[int]) -> list[int]:
    """In proportion to size, each rounded down. The remainder is not sold."""
    wanted = sum(sizes)
    return [size * room // wanted for size in sizes]


def _largest_remainder(room: int, sizes: Sequence[int]) -> list[int]:
    """The same, and the remainder goes 1 MW each by dropped fraction, then size, then time."""
    wanted = sum(sizes)
    shares = _pro_rata(room, sizes)
    ranked = sorted(range(len(sizes)), key=lambda i: (-(sizes[i] * room % wanted), -sizes[i], i))
    for index in ranked[: room - sum(shares)]:
        shares[index] += 1
    return shares


def _equal_share(room: int, sizes: Sequence[int]) -> list[int]:
    """The Capacity Auction's three steps, in whole MW. Every step of a bid can be part filled."""
    return [sum(steps) for steps in share_in_three_steps(room, [Claim(size) for size in sizes])]


SHARE: dict[TieBreak, Callable[[int, Sequence[int]], list[int]]] = {
    "pro-rata": _pro_rata,
    "largest-remainder": _largest_remainder,
    "equal-share": _equal_share,
}
"""Each takes the MW to share and the steps' sizes, earliest first, and gives their shares."""
