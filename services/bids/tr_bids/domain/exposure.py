"""A participant's exposure, and the bidding limit that the exposure is held against.

Exposure is the money that a participant could owe: price times MW over its bids in every round that
has not been cleared, plus the awards that its deposit does not reflect yet. The deposits service
works out the limit. A participant can set a lower limit of its own.
"""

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
    RefundDeclined,
    Step,
)
from tr_shared.events.deposits import LimitChanged, Limits, RefundRequested
from tr_shared.models import Model
from tr_shared.money import ZERO, Money, total

BidderEvent = (
    BidAccepted | BidDeleted | OwnLimitSet | ExposureReplaced | LimitApplied | RefundConsented
)


class Bidder(Model):
    """What the bids service knows of one participant's limits and exposure."""

    participant: str
    limits: Limits = Limits(by_due_date={})
    own_limit: Money | None = None
    bids: dict[str, Money] = {}
    """By round: price times MW over the participant's bids, until the round is cleared."""
    awards: dict[str, Money] = {}
    """By round: the full price of the participant's awards, until its limits reflect them."""
    sequence: int = 0
    """The number of the participant's latest accepted or deleted bid."""
    refund_pending: bool = False
    """True from this service's consent to a refund until the deposits service decides on it."""

    @property
    def exposure(self) -> Decimal:
        return total(self.bids.values()) + total(self.awards.values())

    def limit(self, deposits_due: date) -> Decimal:
        """The limit in a round with this deposit date, or the participant's own if lower."""
        limit = self.limits.for_round(deposits_due)
        return limit if self.own_limit is None else min(limit, self.own_limit)


def value(steps: Iterable[Step]) -> Decimal:
    return total(step.price * step.mw for step in steps)


def evolve(before: Bidder | None, event: BidderEvent) -> Bidder:
    bidder = before or Bidder(participant=event.participant)
    match event:
        case BidAccepted() | BidDeleted():
            bids = _with_amount(bidder.bids, event.round, event.round_exposure)
            return bidder.but(bids=bids, sequence=event.bid.sequence)
        case OwnLimitSet():
            return bidder.but(own_limit=event.own_limit)
        case ExposureReplaced():
            return bidder.but(
                bids=_with_amount(bidder.bids, event.round, ZERO),
                awards=_with_amount(bidder.awards, event.round, event.awards),
            )
        case LimitApplied():
            # The awards leave the exposure in the same step as the limit falls. If they left
            # first, the participant could bid again with money that the awards have used.
            awards = {
                round_: amount
                for round_, amount in bidder.awards.items()
                if auction_of(round_) != event.auction
            }
            return bidder.but(
                limits=event.limits, awards=awards, refund_pending=event.refund_pending
            )
        case RefundConsented():
            return bidder.but(limits=event.limits, refund_pending=True)
        case _:
            assert_never(event)


def limit_applied(bidder: Bidder, change: LimitChanged) -> LimitApplied:
    """New limits take effect as given, but never count money that is about to be refunded."""
    lowered = change.limits_after_refund if bidder.refund_pending else None
    return LimitApplied(
        participant=bidder.participant,
        limits=lowered or change.limits,
        auction=change.reflects_auction,
        refund_pending=lowered is not None,
    )


def answer_refund(
    bidder: Bidder, refund: RefundRequested, deposits_due: Mapping[str, date]
) -> RefundConsented | RefundDeclined:
    """Consent to a refund only if the limits that it leaves still cover all bids and awards.

    The consent also lowers the limits, so that no bid can be accepted between the two.
    """
    if is_backed(bidder, refund.limits_after_refund, deposits_due):
        return RefundConsented.of(refund, limits=refund.limits_after_refund)
    return RefundDeclined.of(refund)


def is_backed(bidder: Bidder, limits: Limits, deposits_due: Mapping[str, date]) -> bool:
    """Whether limits cover a participant's bids and awards.

    For each deposit date, the bids and awards in all rounds whose deposits were due by that date
    must together fit the limit for that date. `deposits_due` gives each round's date.
    """
    amounts = (*bidder.bids.items(), *bidder.awards.items())
    stakes = [(deposits_due[round_], amount) for round_, amount in amounts]
    return all(
        total(amount for due, amount in stakes if due <= day) <= limits.for_round(day)
        for day, _ in stakes
    )


def _with_amount(amounts: dict[str, Decimal], round_: str, amount: Decimal) -> dict[str, Decimal]:
    """Set one round's amount. A round whose amount is zero is left out."""
    changed = amounts | {round_: amount}
    if not amount:
        del changed[round_]
    return changed
