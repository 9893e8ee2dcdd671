"""The events of the deposits service: participants, keys, deposits, limits and refunds."""

from datetime import date, datetime
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import ZERO, Money
from tr_shared.roles import Role

DepositKind = Literal["cash", "letter"]
"""Cash, or a letter of credit."""


class Limits(Model):
    """A participant's bidding limit in any round, by the day that round's deposits are due."""

    by_due_date: dict[date, Money]
    """Each limit applies to rounds with deposits due from its day until the next day listed."""

    def for_round(self, deposits_due: date) -> Money:
        """The limit for the latest listed day on or before `deposits_due`, or 0 if none is."""
        counted = [day for day in self.by_due_date if day <= deposits_due]
        return self.by_due_date[max(counted)] if counted else ZERO


class _ParticipantEvent(Event):
    stream_name = "participant/{participant}"
    participant: str


class ParticipantRegistered(_ParticipantEvent):
    """A participant was authorised. It may bid in windows that open from now on."""

    name: str
    authorised_at: datetime


class ParticipantSuspended(_ParticipantEvent):
    """A participant lost its authorisation. Its bids and rights stand."""

    reason: str


class ParticipantReinstated(_ParticipantEvent):
    """A suspended participant was authorised again."""

    reason: str
    authorised_at: datetime


class KeyIssued(Event):
    """An API key was created."""

    stream_name = "key/{key_id}"
    secret_fields = frozenset({"key_hash"})
    key_id: str
    key_hash: str
    role: Role
    participant: str | None
    label: str
    issued_at: datetime
    issued_by: str
    """Who issued the key, such as `operator:<key id>`."""


class KeyRevoked(Event):
    """An API key was revoked, and no longer works."""

    stream_name = "key/{key_id}"
    key_id: str
    participant: str | None


class DepositRecorded(_ParticipantEvent):
    """Cash or a letter of credit was received."""

    deposit_id: str
    kind: DepositKind
    amount: Money
    received_on: date
    bank: str | None
    reference: str | None
    return_excess: bool
    """The participant wants the unspent part of this cash refunded after the auction."""
    too_late_for: tuple[str, ...]
    """The rounds still to close for which this deposit does not count, because it arrived late."""


class DepositApplied(_ParticipantEvent):
    """An auction completed, and the participant's deposit was applied to its awards."""

    auction: str
    awards: Money
    """The total price of the rights that the participant won."""
    cash_applied: Money
    """The cash that was taken from the deposit towards the awards."""
    held: Money
    """The amount held against letters of credit until the invoice is paid."""
    deposit_before: Money
    """Cash plus letters of credit, just before cash was applied to these awards."""
    used_elsewhere: Money
    """What other auctions took from the deposit while this one was under way."""
    forfeit_at_stake: Money
    """The most that a default can cost: the awards x the forfeit share when the auction opened."""
    applied_at: datetime


class HoldReleased(_ParticipantEvent):
    """The auction's invoice was paid, so its hold no longer lowers the bidding limit."""

    auction: str


class DepositForfeited(_ParticipantEvent):
    """The participant defaulted on an auction, and the forfeit was charged to its deposit.

    First `cash_returned` goes back to the deposit. Then `from_cash` and `from_letters` are taken.
    Last, `payments_returned` is added to the deposit as cash.
    """

    auction: str
    cash_returned: Money
    """The cash that had been applied to the auction's awards."""
    payments_returned: Money
    """What the participant had paid towards the auction's invoice."""
    from_cash: Money
    from_letters: Money
    still_owed: Money
    """The part of the forfeit that was not collected. The bidding limit is 0 until it is paid."""
    forfeited_at: datetime


class ForfeitPaid(_ParticipantEvent):
    """The participant paid towards a forfeit that its deposit could not cover."""

    amount: Money
    value_date: date
    """The day the bank moved the money."""
    reference: str | None


class StandingChanged(_ParticipantEvent):
    """The participant's multiplier moved a step, or the operator set whether it must use cash."""

    steps_down: int
    """How many steps below the full multiplier the participant now is. 0 is good standing."""
    cash_only: bool
    """Letters of credit add nothing to the participant's bidding limit."""
    reason: str


class LimitChanged(_ParticipantEvent):
    """The participant's bidding limits were worked out again."""

    limits: Limits
    reflects_auction: str | None = None
    """The auction whose awards these limits are the first to reflect."""
    limits_after_refund: Limits | None = None
    """The limits that the pending refund would leave if paid. Null if no refund is pending."""


class LimitReviewScheduled(Event):
    """The multipliers were amended, so every limit is to be worked out again on this day."""

    stream_name = "limit-reviews"
    on: date


class LimitsReviewed(Event):
    """Every participant's limits now follow the multipliers in force on this day."""

    stream_name = "limit-reviews"
    on: date


class RefundRequested(_ParticipantEvent):
    """A refund of cash or a letter of credit was requested. The bids service must consent."""

    refund_id: str
    kind: DepositKind
    amount: Money
    parts: dict[str, Money]
    """The amount to come out of each deposit, by deposit id."""
    limits_after_refund: Limits
    """The bidding limits that the participant would have once the refund is paid."""
    requested_at: datetime


class RefundPaid(_ParticipantEvent):
    """Cash was paid back, or a letter of credit was returned."""

    refund_id: str
    kind: DepositKind
    amount: Money


class RefundRefused(_ParticipantEvent):
    """A refund was refused, so nothing leaves the deposit."""

    refund_id: str
    reason: str
