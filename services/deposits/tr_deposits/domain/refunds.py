"""Paying back cash and returning letters. Money leaves only after the bids service consents."""

from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Literal, Self

from pydantic import model_validator

from tr_deposits.domain.accounts import Account, draw
from tr_deposits.domain.limits import limits
from tr_shared.events.clearing import AuctionCompleted, RoundWindow
from tr_shared.events.deposits import DepositKind, RefundPaid, RefundRefused, RefundRequested
from tr_shared.market_time import day_of
from tr_shared.models import Body, Identifier, Model
from tr_shared.money import Amount, Money, dollars, total
from tr_shared.refusal import NotFound, Refusal
from tr_shared.rulebook import Rulebook

BACKS_BIDS = "The money backs live bids or awards."


class NewRefund(Body):
    """Either an amount of cash, or one letter of credit."""

    cash: Amount | None = None
    letter: Identifier | None = None
    """The letter's `deposit_id`."""

    @model_validator(mode="after")
    def _one_of_them(self) -> Self:
        if bool(self.cash) == bool(self.letter):
            raise ValueError("give either `cash` above zero or `letter`")
        return self


class Refund(Model):
    participant: str
    refund_id: str
    kind: DepositKind
    amount: Money
    requested_at: datetime
    status: Literal["pending", "paid", "refused"] = "pending"
    reason: str | None = None


def evolve(refund: Refund, event: RefundPaid | RefundRefused) -> Refund:
    if isinstance(event, RefundPaid):
        return refund.but(status="paid")
    return refund.but(status="refused", reason=event.reason)


def request(
    account: Account, refund_id: str, wanted: NewRefund, now: datetime, rulebook: Rulebook
) -> RefundRequested:
    if account.refund:
        raise Refusal("refund_pending", f"Refund {account.refund.refund_id} is still undecided.")
    if obstacle := _obstacle(account):
        raise obstacle
    if wanted.cash is not None and wanted.letter is None:
        if wanted.cash > (cash := account.balance("cash")):
            detail = f"The deposit has {dollars(cash)} in cash, not {dollars(wanted.cash)}."
            raise Refusal("not_enough_cash", detail, cash=cash, requested=wanted.cash)
        # Newest first, because the newest cash counts for the fewest rounds.
        parts = draw(reversed(account.deposits), "cash", wanted.cash)
        return _requested(account, refund_id, "cash", parts, now, rulebook)
    for letter in account.deposits:
        if letter.kind == "letter" and letter.deposit_id == wanted.letter:
            parts = {letter.deposit_id: letter.amount}
            return _requested(account, refund_id, "letter", parts, now, rulebook)
    raise NotFound("letter of credit", wanted.letter)


def ends_bidding(auction: AuctionCompleted, coming: Iterable[RoundWindow], now: datetime) -> bool:
    """Excess cash stays while a round is ahead that it is too late to deposit for again."""
    return auction.opened_at <= now and all(each.deposits_due > day_of(now) for each in coming)


def excess(
    account: Account, refund_id: str, deposits_due: date, now: datetime, rulebook: Rulebook
) -> RefundRequested | None:
    """After an auction: what is left of the cash that was deposited for it and is wanted back."""
    parts = {
        deposit.deposit_id: deposit.amount
        for deposit in account.deposits
        if deposit.return_excess and deposit.received_on <= deposits_due
    }
    if not parts or account.refund or _obstacle(account):
        return None
    return _requested(account, refund_id, "cash", parts, now, rulebook)


def consented(account: Account) -> RefundPaid | RefundRefused:
    """An auction may have completed while consent was on its way, so all is checked again."""
    refund = account.refund
    assert refund is not None
    left = {deposit.deposit_id: deposit.amount for deposit in account.deposits}
    if any(left.get(deposit_id, 0) < part for deposit_id, part in refund.parts.items()):
        return RefundRefused.of(refund, reason="An auction used the money in the meantime.")
    if obstacle := _obstacle(account):
        return RefundRefused.of(refund, reason=obstacle.detail)
    return RefundPaid.of(refund)


def _obstacle(account: Account) -> Refusal | None:
    if owed := account.forfeit_owed:
        detail = f"Nothing leaves a deposit while a forfeit of {dollars(owed)} is owed."
        return Refusal("forfeit_owed", detail, owed=owed)
    for auction, purchase in account.purchases.items():
        if purchase.status == "unpaid" and (owed := purchase.awards - purchase.cash_applied):
            detail = f"Nothing leaves a deposit until the {dollars(owed)} for {auction} is paid."
            return Refusal("awards_unpaid", detail, auction=auction, owed=owed)
    return None


def _requested(
    account: Account,
    refund_id: str,
    kind: DepositKind,
    parts: dict[str, Decimal],
    now: datetime,
    rulebook: Rulebook,
) -> RefundRequested:
    return RefundRequested(
        participant=account.participant,
        refund_id=refund_id,
        kind=kind,
        amount=total(parts.values()),
        parts=parts,
        limits_after_refund=limits(account.less(parts), rulebook),
        requested_at=now,
    )
