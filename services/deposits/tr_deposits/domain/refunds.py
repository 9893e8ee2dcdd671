"""When a participant gets cash or a letter of credit back.

A refund starts with a request from the participant or the operator, or automatically when an
auction leaves excess cash that the participant wanted back. The refund is paid only after the bids
service consents. That service consents if the bidding limits left after the refund would still
cover the participant's bids and awards.

An account can have one pending refund at a time. Nothing is refunded while the participant owes a
forfeit, or owes money for awards.
"""

from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import Literal, Self

from pydantic import model_validator

from tr_deposits.domain.accounts import Account, draw
from tr_deposits.domain.limits import LimitTerms, limits
from tr_shared.events.clearing import AuctionCompleted, RoundWindow
from tr_shared.events.deposits import (
    DepositKind,
    RefundCancelled,
    RefundPaid,
    RefundRefused,
    RefundRequested,
    RefundSent,
)
from tr_shared.market_time import Day, day_of
from tr_shared.models import Body, Identifier, Model, Text
from tr_shared.money import Amount, Money, dollars, total
from tr_shared.refusal import Invalid, NotFound, Refusal

RefundEvent = RefundPaid | RefundRefused | RefundSent | RefundCancelled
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
    """A refund is `pending` until the bids service has answered."""
    reason: str | None = None
    """Why the refund was refused or cancelled."""
    to_send: bool = False
    """The refund is agreed, and the operator has yet to send it."""
    sent_on: date | None = None
    reference: str | None = None
    """The bank's reference for sending it."""


class Sending(Body):
    sent_on: Day | None = None
    """The day on which the cash or letter left. Today, unless given."""
    reference: Text | None = None


def evolve(refund: Refund, event: RefundEvent) -> Refund:
    match event:
        case RefundPaid():
            return refund.but(status="paid", to_send=event.to_send)
        case RefundSent():
            return refund.but(to_send=False, sent_on=event.sent_on, reference=event.reference)
        case RefundRefused() | RefundCancelled():
            return refund.but(status="refused", reason=event.reason, to_send=False)


def waiting_to_be_sent(event: RefundPaid) -> RefundPaid | None:
    return event if event.to_send else None


def request(
    account: Account, refund_id: str, wanted: NewRefund, now: datetime, terms: LimitTerms
) -> RefundRequested:
    """Ask for an amount of cash, or for one letter of credit, to be returned.

    The request is refused if another refund is pending, or if the participant owes a forfeit or
    owes money for awards. A cash refund cannot exceed the cash in the deposit. It comes from the
    newest cash first, because the newest cash counts for the fewest rounds. A letter is returned
    whole: all that is left of it.
    """
    if account.refund:
        raise Refusal("refund_pending", f"Refund {account.refund.refund_id} is still undecided.")
    if refusal := _debt_refusal(account):
        raise refusal
    if wanted.cash is not None and wanted.letter is None:
        if wanted.cash > (cash := account.balance("cash")):
            detail = f"The deposit has {dollars(cash)} in cash, not {dollars(wanted.cash)}."
            raise Refusal("not_enough_cash", detail, cash=cash, requested=wanted.cash)
        parts = draw(reversed(account.deposits), "cash", wanted.cash)
        return _requested(account, refund_id, "cash", parts, now, terms)
    for letter in account.deposits:
        if letter.kind == "letter" and letter.deposit_id == wanted.letter:
            parts = {letter.deposit_id: letter.amount}
            return _requested(account, refund_id, "letter", parts, now, terms)
    raise NotFound("letter of credit", wanted.letter)


def returnable_through(
    completed: Iterable[AuctionCompleted], coming_rounds: Iterable[RoundWindow], today: date
) -> date | None:
    """The last day of receipt of the deposits that have served their auction, and can go back.

    That is the latest deposit date of any completed auction, unless it was cancelled before it
    opened. Nothing can go back while the deposit date of a round still to close is today or
    earlier, because the participant might need the money for that round and could not replace it.
    """
    if any(each.deposits_due <= today for each in coming_rounds):
        return None
    held = (each for each in completed if each.trading_day >= day_of(each.opened_at))
    return max((each.deposits_due for each in held), default=None)


def request_marked(
    account: Account, refund_id: str, received_by: date, now: datetime, terms: LimitTerms
) -> RefundRequested | None:
    """Request the refund of deposits that are marked for return and arrived by `received_by`.

    All such cash goes in one refund. Each letter of credit then follows in a refund of its own.
    Nothing is requested while another refund is pending, or while the participant owes money.
    """
    if account.refund or _debt_refusal(account):
        return None
    served = [each for each in account.deposits if each.received_on <= received_by]
    if cash := {each.deposit_id: each.amount for each in served if each.return_excess}:
        return _requested(account, refund_id, "cash", cash, now, terms)
    for letter in (each for each in served if each.return_after_payment):
        return _requested(
            account, refund_id, "letter", {letter.deposit_id: letter.amount}, now, terms
        )
    return None


def pay_or_refuse(account: Account) -> RefundPaid | RefundRefused:
    """Pay the pending refund now that the bids service has consented, unless it no longer fits.

    An auction may have completed since the request, so the account is checked again. The refund is
    refused if any deposit now holds less than the part that was to come from it. The refund is also
    refused if the participant now owes a forfeit, or owes money for awards.
    """
    refund = account.refund
    assert refund is not None
    left = {deposit.deposit_id: deposit.amount for deposit in account.deposits}
    if any(left.get(deposit_id, 0) < part for deposit_id, part in refund.parts.items()):
        return RefundRefused.of(
            refund, reason="An auction or a correction took the money meanwhile."
        )
    if refusal := _debt_refusal(account):
        return RefundRefused.of(refund, reason=refusal.detail)
    return RefundPaid.of(refund, to_send=True)


def sent(refund: Refund, sending: Sending, today: date) -> RefundSent | None:
    """Record that an agreed refund was sent. None if that is already on record.

    Recording it again corrects the day or the reference, and keeps whichever is not given.
    """
    _check_agreed(refund, "sent")
    sent_on, requested_on = sending.sent_on or refund.sent_on or today, day_of(refund.requested_at)
    if not requested_on <= sent_on <= today:
        detail = (
            f"{refund.refund_id} can have been sent from {requested_on} to today, {today}, "
            f"but not on {sent_on}."
        )
        raise Invalid("bad_date", detail)
    event = RefundSent.of(refund, sent_on=sent_on, reference=sending.reference or refund.reference)
    return None if evolve(refund, event) == refund else event


def cancel(refund: Refund, reason: str, actor: str) -> RefundCancelled:
    """Take back an agreed refund whose money never left or has come back."""
    _check_agreed(refund, "cancelled")
    return RefundCancelled.of(refund, reason=reason, corrected_by=actor)


def _check_agreed(refund: Refund, action: str) -> None:
    if refund.status != "paid":
        detail = (
            f"Only an agreed refund can be {action}, and {refund.refund_id} is {refund.status}."
        )
        raise Refusal("not_agreed", detail)


def _debt_refusal(account: Account) -> Refusal | None:
    """The refusal to give if the participant owes a forfeit, or owes money for awards.

    Awards that the deposit's cash covered in full do not block a refund. Other awards block it
    until their invoice is paid in full or defaulted on.
    """
    if owed := account.forfeit_owed:
        detail = f"Nothing leaves a deposit while a forfeit of {dollars(owed)} is owed."
        return Refusal("forfeit_owed", detail, owed=owed)
    if owed := account.refund_owed:
        detail = f"Nothing leaves a deposit until an earlier refund of {dollars(owed)} is repaid."
        return Refusal("refund_owed", detail, owed=owed)
    if owed := account.payouts_owed:
        detail = f"Nothing leaves a deposit until payouts of {dollars(owed)} are paid back."
        return Refusal("payouts_owed", detail, owed=owed)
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
    terms: LimitTerms,
) -> RefundRequested:
    return RefundRequested(
        participant=account.participant,
        refund_id=refund_id,
        kind=kind,
        amount=total(parts.values()),
        parts=parts,
        limits_after_refund=limits(account.after_deducting(parts), terms),
        requested_at=now,
    )
