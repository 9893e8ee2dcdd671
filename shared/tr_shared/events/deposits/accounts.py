"""Events of deposits, and of the bidding limits that they give."""

from datetime import date, datetime
from operator import not_
from typing import Any, Literal

from pydantic import Field

from tr_shared.events.base import Event
from tr_shared.events.deposits.participants import _ParticipantEvent
from tr_shared.models import Model, omitted_if
from tr_shared.money import ZERO, Money

DepositKind = Literal["cash", "letter"]
"""Cash, or a letter of credit."""


class AuctionLimits(Model):
    """The limits in one auction, which count the letters of credit that last until it is paid."""

    payment_due: date
    by_due_date: dict[date, Money]


class Limits(Model):
    """A participant's bidding limit in any round, by the day that round's deposits are due."""

    by_due_date: dict[date, Money]
    """Each limit applies to rounds with deposits due from its day until the next day listed.

    A letter of credit that has an expiry date is not counted here, but only in `by_auction`.
    """
    by_auction: dict[str, AuctionLimits] = Field(default={}, exclude_if=not_)
    """The higher limits of each coming auction for which such a letter counts. Absent if none."""

    def for_round(self, deposits_due: date, auction: str | None = None) -> Money:
        """The limit for the latest listed day on or before `deposits_due`, or 0 if none is."""
        by_due_date = self.by_auction.get(auction or "", self).by_due_date
        counted = [day for day in by_due_date if day <= deposits_due]
        return by_due_date[max(counted)] if counted else ZERO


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
    expires_on: date | None = None
    """A letter of credit counts only for auctions whose payment falls due by this day."""
    return_after_payment: bool = False
    """The participant wants this letter of credit back once its auction is paid for."""
    recorded_by: str | None = None
    """Such as `operator:<key id>`. Null on deposits recorded by release 0.1.0."""


class DepositTermsChanged(_ParticipantEvent):
    """A letter's expiry date changed, or whether a deposit is to be returned after the auction."""

    deposit_id: str
    expires_on: date | None
    return_excess: bool
    return_after_payment: bool
    reason: str

    @property
    def terms(self) -> dict[str, Any]:
        return self.model_dump(include={"expires_on", "return_excess", "return_after_payment"})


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


class HoldRestored(_ParticipantEvent):
    """An auction's invoice owes money again, so its hold lowers the bidding limit once more."""

    auction: str


class PayoutDebtNoted(_ParticipantEvent):
    """The participant owes payouts back. Its limit is 0 and its deposit stays while it owes any."""

    owed: Money


class PayoutDebtSetOff(_ParticipantEvent):
    """The operator took cash from the deposit, towards payouts that the participant owes back."""

    amount: Money
    on: date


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
    proceeds: Money = omitted_if(ZERO)
    """From the participant's sales in the auction. They join the deposit as cash, and `from_cash`
    comes out of them first."""


class ForfeitPaid(_ParticipantEvent):
    """The participant paid towards a forfeit that its deposit could not cover."""

    amount: Money
    value_date: date
    """The day the bank moved the money."""
    reference: str | None
    recorded_by: str | None = None
    """Such as `operator:<key id>`. Null on payments recorded by release 0.1.0."""


class DebtSetOff(_ParticipantEvent):
    """Cash in the deposit was used to pay what the participant owed."""

    forfeit: Money
    """The cash that went towards forfeits."""
    refund: Money
    """The cash that repaid a refund of money that the participant never deposited."""
    on: date


class StandingChanged(_ParticipantEvent):
    """The participant's multiplier moved a step, or the operator set whether it must use cash."""

    steps_down: int
    """How many steps below the full multiplier the participant now is. 0 is good standing."""
    cash_only: bool
    """Letters of credit add nothing to the participant's bidding limit."""
    reason: str
    earned_in: str | None = None
    """The auction whose payment on time restored a step, if that is the reason."""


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
