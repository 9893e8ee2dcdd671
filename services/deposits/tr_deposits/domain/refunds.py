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
    """A refund is `pending` until the bids service has answered."""
    reason: str | None = None
    """Why the refund was refused."""


def evolve(refund: Refund, event: RefundPaid | RefundRefused) -> Refund:
    if isinstance(event, RefundPaid):
        return refund.but(status="paid")
    return refund.but(status="refused", reason=event.reason)


def request(
    account: Account, refund_id: str, wanted: NewRefund, now: datetime, rulebook: Rulebook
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
        return _requested(account, refund_id, "cash", parts, now, rulebook)
    for letter in account.deposits:
        if letter.kind == "letter" and letter.deposit_id == wanted.letter:
            parts = {letter.deposit_id: letter.amount}
            return _requested(account, refund_id, "letter", parts, now, rulebook)
    raise NotFound("letter of credit", wanted.letter)


def may_return_excess(
    auction: AuctionCompleted, coming_rounds: Iterable[RoundWindow], now: datetime
) -> bool:
    """Whether excess cash can be refunded now that this auction is complete.

    Excess cash stays if deposits for any round still to close were due today or earlier, because
    the participant might need the cash for that round and could not count on replacing it. Excess
    cash also stays if the auction was cancelled before it opened.
    """
    return auction.opened_at <= now and all(
        each.deposits_due > day_of(now) for each in coming_rounds
    )


def request_excess(
    account: Account, refund_id: str, deposits_due: date, now: datetime, rulebook: Rulebook
) -> RefundRequested | None:
    """Request the automatic refund of excess cash after an auction.

    The excess is what is left of each cash deposit that is marked `return_excess` and was received
    by the auction's last deposit due date. No refund is requested if another is pending, or if the
    participant owes a forfeit or owes money for awards. The excess is then considered again when
    the next auction completes.
    """
    parts = {
        deposit.deposit_id: deposit.amount
        for deposit in account.deposits
        if deposit.return_excess and deposit.received_on <= deposits_due
    }
    if not parts or account.refund or _debt_refusal(account):
        return None
    return _requested(account, refund_id, "cash", parts, now, rulebook)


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
        return RefundRefused.of(refund, reason="An auction used the money in the meantime.")
    if refusal := _debt_refusal(account):
        return RefundRefused.of(refund, reason=refusal.detail)
    return RefundPaid.of(refund)


def _debt_refusal(account: Account) -> Refusal | None:
    """The refusal to give if the participant owes a forfeit, or owes money for awards.

    Awards that the deposit's cash covered in full do not block a refund. Other awards block it
    until their invoice is paid in full or defaulted on.
    """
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
        limits_after_refund=limits(account.after_deducting(parts), rulebook),
        requested_at=now,
    )
