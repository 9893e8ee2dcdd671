"""Clearing one round of a rights auction: who wins, at what price, and the proof.

A round accepts the bids of the greatest total value that fit within its limits. All the winners on
a path pay one price. `clear` works in these stages:

1. `book` stacks each path's bids by price.
2. `limits` states how many MW can be sold on each path, and on each coupled pair of paths.
3. `solver` finds the best MW for each path, in floating point.
4. `optimum` makes that answer exact.
5. `shadow_prices` works out the prices that prove the answer is the best.
6. `awards` and `tie_break` give whole MW to the bidders, and set each path's price.
7. `checker` confirms the result independently.
"""

from tr_clearing.domain.auction_clearing.book import BidLike, StackLevel, bid_stacks
from tr_clearing.domain.auction_clearing.checker import Violation, check
from tr_clearing.domain.auction_clearing.clearing import clear
from tr_clearing.domain.auction_clearing.explanations import Explanation, explain, explain_all
from tr_clearing.domain.auction_clearing.limits import COUPLED_PATHS, blocked_paths, round_terms
from tr_clearing.domain.auction_clearing.outcome import Clearing, ClearingFailed

__all__ = [
    "COUPLED_PATHS",
    "BidLike",
    "Clearing",
    "ClearingFailed",
    "Explanation",
    "StackLevel",
    "Violation",
    "bid_stacks",
    "blocked_paths",
    "check",
    "clear",
    "explain",
    "explain_all",
    "round_terms",
]
