"""What a participant has at stake, against what its deposit allows."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import assert_never

from tr_shared.auctions import auction_of
from tr_shared.events.bids import (
    BidAccepted,
    BidDeleted,
    ExposureReplaced,
    LimitApplied,
    OwnLimitSet,
    RefundConsented,
    Step,
)
from tr_shared.events.deposits import LimitChanged, Limits
from tr_shared.models import Model
from tr_shared.money import ZERO, Money, total

BidderEvent = (
    BidAccepted | BidDeleted | OwnLimitSet | ExposureReplaced | LimitApplied | RefundConsented
)


class Bidder(Model):
    participant: str
    limits: Limits = Limits(by_due_date={})
    own_limit: Money | None = None
    bids: dict[str, Money] = {}
    """Price times MW of its bids, by round, until the round is cleared."""
    awards: dict[str, Money] = {}
    """At face value, by round, until its limits reflect them."""
    sequence: int = 0
    refund_pending: bool = False

    @property
    def exposure(self) -> Decimal:
        return total(self.bids.values()) + total(self.awards.values())

    def limit(self, deposits_due: date) -> Decimal:
        limit = self.limits.for_round(deposits_due)
        return limit if self.own_limit is None else min(limit, self.own_limit)


def value(steps: Iterable[Step]) -> Decimal:
    return total(step.price * step.mw for step in steps)


def evolve(before: Bidder | None, event: BidderEvent) -> Bidder:
    bidder = before or Bidder(participant=event.participant)
    match event:
        case BidAccepted() | BidDeleted():
            bids = _with(bidder.bids, event.round, event.round_exposure)
            return bidder.but(bids=bids, sequence=event.bid.sequence)
        case OwnLimitSet():
            return bidder.but(own_limit=event.own_limit)
        case ExposureReplaced():
            return bidder.but(
                bids=_with(bidder.bids, event.round, ZERO),
                awards=_with(bidder.awards, event.round, event.awards),
            )
        case LimitApplied():
            # One step: were the awards released first, the old limit would be spent twice.
            awards = {
                r: each for r, each in bidder.awards.items() if auction_of(r) != event.auction
            }
            return bidder.but(
                limits=event.limits, awards=awards, refund_pending=event.refund_pending
            )
        case RefundConsented():
            return bidder.but(limits=event.limits, refund_pending=True)
        case _:
            assert_never(event)


def limit_applied(bidder: Bidder, change: LimitChanged) -> LimitApplied:
    """Once consent to a refund is given, no limit may count that money again."""
    lowered = change.limits_after_refund if bidder.refund_pending else None
    return LimitApplied(
        participant=bidder.participant,
        limits=lowered or change.limits,
        auction=change.reflects_auction,
        refund_pending=lowered is not None,
    )


def is_backed(bidder: Bidder, limits: Limits, deposits_due: Mapping[str, date]) -> bool:
    """Whether what is at stake in the rounds due by each day fits the limit for that day."""
    stakes = [(deposits_due[r], each) for r, each in (*bidder.bids.items(), *bidder.awards.items())]
    return all(
        total(amount for due, amount in stakes if due <= day) <= limits.for_round(day)
        for day, _ in stakes
    )


def _with(amounts: dict[str, Decimal], round_: str, amount: Decimal) -> dict[str, Decimal]:
    changed = amounts | {round_: amount}
    if not amount:
        del changed[round_]
    return changed
