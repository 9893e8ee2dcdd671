"""A participant's exposure, and the bidding limit that the exposure is held against.

Exposure is the money that a participant could owe: price times MW over its bids in every round that
has not been cleared, plus the awards that its deposit does not reflect yet. The deposits service
works out the limit. A participant can set a lower limit of its own.
"""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import assert_never

from tr_bids.domain import backing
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

    @property
    def rounds_at_stake(self) -> set[str]:
        return self.bids.keys() | self.awards.keys()

    def stake(self, round_: str) -> Decimal:
        return self.bids.get(round_, ZERO) + self.awards.get(round_, ZERO)

    @property
    def stakes(self) -> dict[str, Decimal]:
        """By round: the participant's bids or awards."""
        return {round_: self.stake(round_) for round_ in sorted(self.rounds_at_stake)}

    def limit(self, round_: str, deposits_due: date) -> Decimal:
        """The limit in a round with this deposit date, or the participant's own if lower."""
        limit = self.limits.for_round(deposits_due, auction_of(round_))
        return limit if self.own_limit is None else min(limit, self.own_limit)

    def room(self, round_: str, deposits_due: Mapping[str, date]) -> backing.Room:
        """The limit that leaves the least room for more bids in a round.

        `deposits_due` has the dates of that round and of every round at stake. The participant's
        own limit applies to its whole exposure.
        """
        if self.rounds_at_stake <= {round_}:
            return backing.Room(self.limit(round_, deposits_due[round_]), self.stake(round_))
        room = backing.least_room(self.limits, {round_: ZERO} | self.stakes, deposits_due, round_)
        if self.own_limit is not None and self.own_limit - self.exposure < room.headroom:
            return backing.Room(self.own_limit, self.exposure)
        return room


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
    if backing.is_backed(refund.limits_after_refund, bidder.stakes, deposits_due):
        return RefundConsented.of(refund, limits=refund.limits_after_refund)
    return RefundDeclined.of(refund)


def _with_amount(amounts: dict[str, Decimal], round_: str, amount: Decimal) -> dict[str, Decimal]:
    """Set one round's amount. A round whose amount is zero is left out."""
    changed = amounts | {round_: amount}
    if not amount:
        del changed[round_]
    return changed
