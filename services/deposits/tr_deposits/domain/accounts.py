"""A participant's deposit account, and how each event changes it."""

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
    deposit_id: str
    kind: DepositKind
    amount: Money
    """What is left of it."""
    received_on: date
    bank: str | None = None
    return_excess: bool = False


class PurchaseCover(Model):
    """The participant's awards in one auction, as the deposit reflects them."""

    awards: Money
    cash_applied: Money
    held: Money
    deposit_before: Money
    used_elsewhere: Money
    forfeit_at_stake: Money
    applied_at: datetime
    status: Literal["unpaid", "paid", "defaulted"] = "unpaid"
    forfeited: Money = ZERO
    forfeited_at: datetime | None = None


class Account(Model):
    participant: str
    deposits: tuple[Deposit, ...] = ()
    """Oldest first."""
    purchases: dict[str, PurchaseCover] = {}
    steps_down: int = 0
    cash_only: bool = False
    forfeit_owed: Money = ZERO
    refund: RefundRequested | None = None
    """Awaiting the consent of the bids service."""

    def balance(self, kind: DepositKind, by: date = date.max) -> Decimal:
        return total(d.amount for d in self.deposits if d.kind == kind and d.received_on <= by)

    @property
    def held(self) -> Decimal:
        return total(each.held for each in self.purchases.values() if each.status == "unpaid")

    def less(self, parts: dict[str, Decimal]) -> "Account":
        """With an amount taken out of each of some deposits."""
        left = (
            deposit.but(amount=max(deposit.amount - parts.get(deposit.deposit_id, ZERO), ZERO))
            for deposit in self.deposits
        )
        return self.but(deposits=tuple(deposit for deposit in left if deposit.amount))


def draw(deposits: Iterable[Deposit], kind: DepositKind, amount: Decimal) -> dict[str, Decimal]:
    """How much comes out of each deposit of one kind, taking them in the order given."""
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
            return _with(account, Deposit.of(event))
        case DepositApplied():
            # Oldest first, so that late cash never frees timely cash to count for a round.
            account = account.less(draw(account.deposits, "cash", event.cash_applied))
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
            return account.less(account.refund.parts).but(refund=None)
        case RefundRefused():
            return account.but(refund=None)
        case _:
            assert_never(event)


def _forfeit(account: Account, event: DepositForfeited) -> Account:
    purchase = account.purchases[event.auction]
    account = _with_cash(account, f"{event.auction}-cash", event.cash_returned, purchase.applied_at)
    account = account.less(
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


def _with(account: Account, deposit: Deposit) -> Account:
    deposits = sorted((*account.deposits, deposit), key=lambda each: each.received_on)
    return account.but(deposits=tuple(deposits))


def _with_cash(account: Account, deposit_id: str, amount: Decimal, since: datetime) -> Account:
    cash = Deposit(deposit_id=deposit_id, kind="cash", amount=amount, received_on=day_of(since))
    return _with(account, cash) if amount else account


def _with_purchase(account: Account, auction: str, purchase: PurchaseCover) -> Account:
    return account.but(purchases=account.purchases | {auction: purchase})
