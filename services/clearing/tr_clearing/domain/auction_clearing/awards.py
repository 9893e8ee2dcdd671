"""Who gets a stack's whole MW, and the one price at which a product trades."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import NamedTuple

from tr_clearing.domain.auction_clearing.book import ProductBook, Stack, seniority
from tr_clearing.domain.auction_clearing.limits import Limit
from tr_clearing.domain.auction_clearing.tie_break import SHARING_METHODS
from tr_shared.events.certificates import PathSolution, RoundTerms
from tr_shared.money import CENT
from tr_shared.rulebook import TieBreak


class Fill(NamedTuple):
    mw: dict[str, int]
    """By participant, for those that get at least 1 MW."""
    last_price: Decimal | None
    """The price of the last step that gets at least 1 MW."""

    @property
    def total_mw(self) -> int:
        return sum(self.mw.values())


def fill(stack: Stack, total_mw: int, tie_break: TieBreak) -> Fill:
    """Give whole MW to the best steps of a stack.

    Price levels are filled from the best, for as long as they fit in `total_mw`. The steps at the
    next level share the remaining MW by the tie-break, which may leave some unsold.
    """
    margin = stack.last_level(total_mw)
    if margin is None:
        return Fill({}, None)
    edges, bids, filled = stack.edges, stack.bids, defaultdict[str, int](int)
    for step in range(margin.steps.start):
        filled[bids[step].participant] += edges[step + 1] - edges[step]
    tied = sorted(margin.steps, key=lambda step: seniority(bids[step]))
    shares = [edges[step + 1] - edges[step] for step in tied]
    if total_mw < margin.end:
        shares = SHARING_METHODS[tie_break](total_mw - margin.start, shares)
    for step, mw in zip(tied, shares, strict=True):
        filled[bids[step].participant] += mw
    last = margin if any(shares) else stack.last_level(margin.start)
    return Fill({name: mw for name, mw in filled.items() if mw}, last.price if last else None)


def down_to_cent(price: Fraction) -> Decimal:
    return floor(price * 100) * CENT


def trades_at_shadow_price(book: ProductBook, full_limits: Sequence[Limit]) -> bool:
    """A product does if it loads a full limit, and shares that limit or has offers to sell."""
    return any(len(limit.loads) > 1 or book.selling.bids for limit in full_limits)


def price_of(
    book: ProductBook,
    solution: PathSolution,
    full_limits: Sequence[Limit],
    bought: Fill,
    terms: RoundTerms,
) -> Decimal | None:
    """The price of a product that traded. `full_limits` are the full limits that it loads.

    - A shadow price is rounded down to the cent, and is never less than the reserve price.
    - Any other product costs the lowest bid that was awarded at least 1 MW.
    - An auction can choose the reserve price instead, for a product that loads no full limit.
    """
    reserve = book.buying.offer.reserve_price
    if trades_at_shadow_price(book, full_limits):
        return max(down_to_cent(solution.shadow_price), reserve)
    if not full_limits and terms.uncongested_price == "reserve":
        return reserve
    return None if bought.last_price is None else int(bought.last_price * 100) * CENT
