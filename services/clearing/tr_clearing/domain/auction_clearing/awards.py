"""From a path's exact total to whole MW for each winner, and the one price that they pay."""

from collections import defaultdict
from decimal import Decimal
from math import floor

from tr_clearing.domain.auction_clearing.book import Stack, seniority
from tr_clearing.domain.auction_clearing.tie_break import SHARE
from tr_shared.events.certificates import PathResult, PathSolution
from tr_shared.money import CENT
from tr_shared.rulebook import TieBreak


def award_path(
    stack: Stack, solution: PathSolution, tie_break: TieBreak, *, coupling_binds: bool
) -> tuple[PathResult, dict[str, int]]:
    """The path's result, and the MW of each participant that won any."""
    won, lowest_cents = _fill(stack, floor(solution.mw), tie_break)
    price: Decimal | None
    if not won:
        price = None
    elif coupling_binds:
        price = max(floor(solution.shadow_price * 100) * CENT, stack.offer.reserve_price)
    else:
        price = lowest_cents * CENT
    result = PathResult(
        path=solution.path, offered_mw=stack.offer.mw, sold_mw=sum(won.values()), price=price
    )
    return result, won


def _fill(stack: Stack, total_mw: int, tie_break: TieBreak) -> tuple[dict[str, int], int]:
    """Fill from the highest price. Also gives the lowest price that got at least 1 MW."""
    won: dict[str, int] = defaultdict(int)
    lowest_cents = 0
    whole_levels = stack.next_level(total_mw)
    for index in range(whole_levels):
        lowest_cents = stack.cents[index]
        for bid, mw in stack.steps[index]:
            won[bid.participant] += mw
    if room := total_mw - stack.edges[whole_levels]:
        tied = sorted(stack.steps[whole_levels], key=lambda step: seniority(step.bid))
        shares = SHARE[tie_break](room, [step.mw for step in tied])
        for step, mw in zip(tied, shares, strict=True):
            if mw:
                won[step.bid.participant] += mw
                lowest_cents = stack.cents[whole_levels]
    return won, lowest_cents
