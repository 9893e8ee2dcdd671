"""Clearing one round of a rights auction: who wins, at what price, and the proof.

`clear` stacks the bids (`book`), solves the round (`solver`), makes that answer exact
(`optimum`), prices it (`shadow_prices`), hands out whole MW (`awards`, `tie_break`) and has the
result checked (`checker`).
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
