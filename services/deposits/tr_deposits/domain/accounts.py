"""A participant's deposit account, and how each event changes it.

The account holds the participant's cash and letters of credit, and a record of each auction in
which the participant won rights. The other modules here decide the amounts. This one decides which
deposits an amount comes out of, and the date from which returned money counts.
"""

from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Literal, assert_never

from tr_shared.events.deposits import (
    DepositApplied,
    DepositForfeited,
    DepositKind,
    DepositRecorded,
    ForfeitPaid,
    HoldReleased,
    ParticipantRegistered,
    RefundPaid,
    RefundRefused,
    RefundRequested,
    StandingChanged,
)
from tr_shared.market_time import day_of
from tr_shared.models import Model
from tr_shared.money import ZERO, Money, total

AccountEvent = (
    DepositRecorded
    | DepositApplied
    | HoldReleased
    | DepositForfeited
    | ForfeitPaid
    | StandingChanged
    | RefundRequested
    | RefundPaid
    | RefundRefused
)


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


class Account(Model):
    participant: str
    deposits: tuple[Deposit, ...] = ()
    """Oldest first. A deposit that is used up is removed."""
    purchases: dict[str, PurchaseCover] = {}
    """By auction."""
    steps_down: int = 0
    """How many steps defaults have lowered the participant's multiplier. 0 is good standing."""
    cash_only: bool = False
    """The operator requires cash, so letters of credit add nothing to the bidding limit."""
    forfeit_owed: Money = ZERO
    """Forfeits that the deposit could not cover, and that the participant has yet to pay."""
    refund: RefundRequested | None = None
    """The refund that awaits the consent of the bids service. Its money is still in `deposits`."""

    def balance(self, kind: DepositKind, by: date = date.max) -> Decimal:
        """The total of the cash, or of the letters of credit, received on or before `by`."""
        return total(d.amount for d in self.deposits if d.kind == kind and d.received_on <= by)

    @property
    def held(self) -> Decimal:
        """The total of the holds for purchases that are still unpaid."""
        return total(each.held for each in self.purchases.values() if each.status == "unpaid")

    def after_deducting(self, parts: dict[str, Decimal]) -> "Account":
        """The account after each amount in `parts` is taken from the deposit with that id."""
        left = (
            deposit.but(amount=max(deposit.amount - parts.get(deposit.deposit_id, ZERO), ZERO))
            for deposit in self.deposits
        )
        return self.but(deposits=tuple(deposit for deposit in left if deposit.amount))


def draw(deposits: Iterable[Deposit], kind: DepositKind, amount: Decimal) -> dict[str, Decimal]:
    """Split an amount over the deposits of one kind, emptying each in the order given.

    Returns the part to take from each deposit, by deposit id.
    """
    parts = {}
    for deposit in deposits:
        if deposit.kind == kind and amount:
            parts[deposit.deposit_id] = min(deposit.amount, amount)
            amount -= parts[deposit.deposit_id]
    return parts


def opened(event: ParticipantRegistered) -> Account:
    return Account(participant=event.participant)


def evolve(account: Account, event: AccountEvent) -> Account:
    match event:
        case DepositRecorded():
            return _with_deposit(account, Deposit.of(event))
        case DepositApplied():
            # The oldest cash goes first. Otherwise cash that came too late for a round could pay
            # for the awards, and leave older cash free to back bids in that round.
            account = account.after_deducting(draw(account.deposits, "cash", event.cash_applied))
            return _with_purchase(account, event.auction, PurchaseCover.of(event))
        case HoldReleased():
            paid = account.purchases[event.auction].but(status="paid")
            return _with_purchase(account, event.auction, paid)
        case DepositForfeited():
            return _forfeit(account, event)
        case ForfeitPaid():
            return account.but(forfeit_owed=account.forfeit_owed - event.amount)
        case StandingChanged():
            return account.but(steps_down=event.steps_down, cash_only=event.cash_only)
        case RefundRequested():
            return account.but(refund=event)
        case RefundPaid():
            assert account.refund is not None
            return account.after_deducting(account.refund.parts).but(refund=None)
        case RefundRefused():
            return account.but(refund=None)
        case _:
            assert_never(event)


def _forfeit(account: Account, event: DepositForfeited) -> Account:
    """Charge a default to the account, in three steps.

    First, the cash that was applied to the awards returns to the deposit, dated the day it was
    applied. Second, the forfeit is taken from cash and from letters of credit, oldest first. Third,
    any part payments of the invoice join the deposit as cash, dated the day of the forfeit.
    """
    purchase = account.purchases[event.auction]
    account = _with_cash(account, f"{event.auction}-cash", event.cash_returned, purchase.applied_at)
    account = account.after_deducting(
        draw(account.deposits, "cash", event.from_cash)
        | draw(account.deposits, "letter", event.from_letters)
    )
    account = _with_cash(
        account, f"{event.auction}-payments", event.payments_returned, event.forfeited_at
    )
    purchase = purchase.but(
        status="defaulted",
        forfeited=event.from_cash + event.from_letters,
        forfeited_at=event.forfeited_at,
    )
    account = account.but(forfeit_owed=account.forfeit_owed + event.still_owed)
    return _with_purchase(account, event.auction, purchase)


def _with_deposit(account: Account, deposit: Deposit) -> Account:
    deposits = sorted((*account.deposits, deposit), key=lambda each: each.received_on)
    return account.but(deposits=tuple(deposits))


def _with_cash(account: Account, deposit_id: str, amount: Decimal, since: datetime) -> Account:
    cash = Deposit(deposit_id=deposit_id, kind="cash", amount=amount, received_on=day_of(since))
    return _with_deposit(account, cash) if amount else account


def _with_purchase(account: Account, auction: str, purchase: PurchaseCover) -> Account:
    return account.but(purchases=account.purchases | {auction: purchase})
