"""Who wins a path's MW, and the one price that all its winners pay."""

from collections import defaultdict
from decimal import Decimal
from math import floor

from tr_clearing.domain.auction_clearing.book import Stack, seniority
from tr_clearing.domain.auction_clearing.tie_break import SHARING_METHODS
from tr_shared.events.certificates import PathResult, PathSolution
from tr_shared.money import CENT
from tr_shared.rulebook import TieBreak


def award_path(
    stack: Stack, solution: PathSolution, tie_break: TieBreak, *, coupling_binds: bool
) -> tuple[PathResult, dict[str, int]]:
    """The path's result, and the MW won by each participant that won any.

    The path's MW in the solution are rounded down to whole MW, and go to the highest bids.

    - If no MW are awarded, the path has no price.
    - If a coupling limit on the path binds (is met exactly), the price is the path's shadow price,
      rounded down to the cent. It is never less than the reserve price.
    - Otherwise the price is the lowest bid that was awarded at least 1 MW.
    """
    won, lowest_cents = _fill_from_highest_price(stack, floor(solution.mw), tie_break)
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


def _fill_from_highest_price(
    stack: Stack, total_mw: int, tie_break: TieBreak
) -> tuple[dict[str, int], int]:
    """The MW won by each participant, and the lowest price, in cents, that won at least 1 MW.

    Price levels are awarded in full, from the highest down, for as long as they fit in `total_mw`.
    The steps at the next level share the remaining MW by the tie-break, which may leave some
    unsold.
    """
    won: dict[str, int] = defaultdict(int)
    lowest_cents = 0
    whole_levels = stack.next_level(total_mw)
    for index in range(whole_levels):
        lowest_cents = stack.cents[index]
        for bid, mw in stack.steps[index]:
            won[bid.participant] += mw
    if room := total_mw - stack.edges[whole_levels]:
        tied = sorted(stack.steps[whole_levels], key=lambda step: seniority(step.bid))
        shares = SHARING_METHODS[tie_break](room, [step.mw for step in tied])
        for step, mw in zip(tied, shares, strict=True):
            if mw:
                won[step.bid.participant] += mw
                lowest_cents = stack.cents[whole_levels]
    return won, lowest_cents
