"""Events that correct an entry in a deposit account, and the event that gives their effect.

A correction names the entry, who corrected it and why. If any balance changes as a result, an
`AccountRestated` follows in the same commit.
"""

from datetime import date, datetime
from typing import Literal

from tr_shared.events.deposits.accounts import DepositKind
from tr_shared.events.deposits.participants import _ParticipantEvent
from tr_shared.models import Model
from tr_shared.money import ZERO, Money


class Deposit(Model):
    """One sum of cash, or one letter of credit."""

    deposit_id: str
    kind: DepositKind
    amount: Money
    """What is left after awards, forfeits and refunds have been taken out."""
    received_on: date
    """The deposit counts for rounds whose deposits are due on or after this day."""
    bank: str | None = None
    return_excess: bool = False
    """The participant wants the unspent part of this cash refunded after the auction."""
    expires_on: date | None = None
    """A letter of credit counts only for auctions whose payment falls due by this day."""
    return_after_payment: bool = False
    """The participant wants this letter of credit back once its auction is paid for."""


class PurchaseCover(Model):
    """A participant's awards in one auction, and how the deposit covers them."""

    awards: Money
    """The total price of the rights that the participant won."""
    cash_applied: Money
    """The cash that was taken from the deposit towards the awards."""
    held: Money
    """The hold against letters of credit. It lowers the book value while the status is `unpaid`."""
    deposit_before: Money
    """Cash plus letters of credit, just before cash was applied to these awards."""
    used_elsewhere: Money
    """What other auctions took from the deposit between this auction's opening and completion."""
    forfeit_at_stake: Money
    """The most that a default on this auction can cost the participant."""
    applied_at: datetime
    status: Literal["unpaid", "paid", "defaulted"] = "unpaid"
    forfeited: Money = ZERO
    """What a default took from the deposit. Any part that stayed owed is not included."""
    forfeited_at: datetime | None = None


class ForfeitMoney(Model):
    """How forfeits were met. Together the first four figures are the whole of the forfeits."""

    from_cash: Money = ZERO
    from_letters: Money = ZERO
    paid: Money = ZERO
    """Paid at the bank, because the deposit could not cover it."""
    still_owed: Money = ZERO
    payments_returned: Money = ZERO
    """Part payments of defaulted invoices, which went to the deposit."""

    def plus(self, other: "ForfeitMoney", sign: int = 1) -> "ForfeitMoney":
        return self.but(**{name: getattr(self, name) + sign * amount for name, amount in other})


class _Correction(_ParticipantEvent):
    reason: str
    corrected_by: str
    """Such as `operator:<key id>`."""


class DepositCorrected(_Correction):
    """The operator corrected the amount of a deposit. An amount of zero voids the deposit."""

    deposit_id: str
    kind: DepositKind
    reference: str | None
    was: Money
    amount: Money
    corrected_at: datetime


class ForfeitCorrected(_Correction):
    """The operator lowered the forfeit for a default, or restored it."""

    auction: str
    most: Money
    """The forfeit is now at most this amount."""


class ForfeitPaymentReversed(_Correction):
    """A payment towards a forfeit was recorded wrongly or bounced, and no longer counts."""

    number: int
    """Counts the participant's payments towards forfeits, from 1."""
    amount: Money
    reference: str | None = None


class ReturnedPaymentReversed(_Correction):
    """A part payment that went to the deposit after a default was reversed on its invoice."""

    auction: str
    amount: Money


class AccountRestated(_ParticipantEvent):
    """The deposit account was worked out again from its entries as they now stand."""

    reason: str
    on: date
    raised_deposit: str | None
    """The deposit that turned out to be larger, or to have come earlier, if that is the cause."""
    deposits: tuple[Deposit, ...]
    purchases: dict[str, PurchaseCover]
    """By auction."""
    refund_owed: Money
    """Cash that was refunded although it was never deposited."""
    cash_applied_changes: dict[str, Money]
    """By auction, the change in the cash applied. Auctions that are in default are left out."""
    forfeit_changes: ForfeitMoney
