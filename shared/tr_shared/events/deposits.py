"""The deposits service's log."""

from datetime import date, datetime
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import ZERO, Money
from tr_shared.roles import Role

DepositKind = Literal["cash", "letter"]


class Limits(Model):
    """A participant's bidding limit in any round, by the day that round's deposits are due."""

    by_due_date: dict[date, Money]
    """Each limit holds from its day until the next one listed."""

    def for_round(self, deposits_due: date) -> Money:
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
    """The actor, such as `operator:<key id>`."""


class KeyRevoked(Event):
    """An API key stopped working."""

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
    too_late_for: tuple[str, ...]
    """Rounds still to close whose deposits were due before it arrived."""


class DepositApplied(_ParticipantEvent):
    """An auction is complete, and the deposit now reflects the participant's awards."""

    auction: str
    awards: Money
    cash_applied: Money
    held: Money
    """Held against letters of credit until the invoice is paid."""
    deposit_before: Money
    used_elsewhere: Money
    """What other auctions took from the deposit while this one was under way."""
    forfeit_at_stake: Money
    """The forfeit share of the awards, under the rulebook of the day."""
    applied_at: datetime


class HoldReleased(_ParticipantEvent):
    """The auction's invoice was paid."""

    auction: str


class DepositForfeited(_ParticipantEvent):
    """A default was charged to the deposit.

    The cash applied to the auction goes back to the deposit first. Then `from_cash` and
    `from_letters` are taken, and any part payment is added to the deposit.
    """

    auction: str
    cash_returned: Money
    payments_returned: Money
    from_cash: Money
    from_letters: Money
    still_owed: Money
    forfeited_at: datetime


class ForfeitPaid(_ParticipantEvent):
    """Money came in towards a forfeit that the deposit could not cover."""

    amount: Money
    value_date: date
    reference: str | None


class StandingChanged(_ParticipantEvent):
    """The participant moved on the multiplier ladder, or its cash-only status changed."""

    steps_down: int
    cash_only: bool
    reason: str


class LimitChanged(_ParticipantEvent):
    """The participant's bidding limits were worked out again."""

    limits: Limits
    reflects_auction: str | None = None
    """The auction whose awards these limits are the first to reflect."""
    limits_after_refund: Limits | None = None
    """While a refund awaits consent: the limits that paying it would leave."""


class LimitReviewScheduled(Event):
    """An amendment to the multipliers takes effect on this day."""

    stream_name = "limit-reviews"
    on: date


class LimitsReviewed(Event):
    """Every participant's limits now follow the multipliers in force on this day."""

    stream_name = "limit-reviews"
    on: date


class RefundRequested(_ParticipantEvent):
    """Cash or a letter is to go back, if the bids service consents."""

    refund_id: str
    kind: DepositKind
    amount: Money
    parts: dict[str, Money]
    """What is to come out of each deposit."""
    limits_after_refund: Limits
    requested_at: datetime


class RefundPaid(_ParticipantEvent):
    """Cash was paid back, or a letter returned."""

    refund_id: str
    kind: DepositKind
    amount: Money


class RefundRefused(_ParticipantEvent):
    """The deposit stays where it is."""

    refund_id: str
    reason: str
