"""The service's tables, and the events that each is folded from."""

from pathlib import Path

from tr_deposits.domain import accounts, refunds
from tr_deposits.domain.reviews import LimitReview
from tr_shared.events import bids, clearing, deposits
from tr_shared.store.schema import Schema
from tr_shared.store.tables import Table

ACCOUNTS = Table("accounts", accounts.Account)
ACCOUNTS.create(deposits.ParticipantRegistered, "{participant}", accounts.opened)
ACCOUNTS.update(accounts.AccountEvent, "{participant}", accounts.evolve)

REFUNDS = Table("refunds", refunds.Refund)
REFUNDS.create(deposits.RefundRequested, "{participant}/{refund_id}", refunds.Refund.of)
REFUNDS.update(
    deposits.RefundPaid | deposits.RefundRefused, "{participant}/{refund_id}", refunds.evolve
)

LIMIT_REVIEWS = Table("limit_reviews", LimitReview, timed=True)
LIMIT_REVIEWS.create(deposits.LimitReviewScheduled, "{on}", LimitReview.of)
LIMIT_REVIEWS.delete(deposits.LimitsReviewed, "{on}")

AUCTIONS = Table("auctions", clearing.AuctionAnnounced)
"""Those that are not complete yet."""
AUCTIONS.keep(clearing.AuctionAnnounced, "{auction}")
AUCTIONS.delete(clearing.AuctionCompleted, "{auction}")

COMPLETIONS = Table("completions", clearing.AuctionCompleted)
COMPLETIONS.keep(clearing.AuctionCompleted, "{auction}")

AWARDS = Table("awards", clearing.RightsAwarded)
AWARDS.keep(clearing.RightsAwarded, "{round}/{participant}")

MOVED_WINDOWS = Table("moved_windows", clearing.RoundWindow)
MOVED_WINDOWS.create(bids.WindowMoved, "{round}", clearing.RoundWindow.of)

SCHEMA = Schema(
    "deposits",
    (ACCOUNTS, REFUNDS, LIMIT_REVIEWS, AUCTIONS, COMPLETIONS, AWARDS, MOVED_WINDOWS),
    Path(__file__).with_name("migrations"),
)
