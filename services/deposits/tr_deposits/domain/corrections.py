"""Which entries of a deposit account the operator can correct, and when that is refused.

Each function gives the event that corrects one entry, or None if the entry already says what is
asked. `restating.py` then works out what the correction does to the account.
"""

from datetime import datetime

from pydantic import Field

from tr_deposits.domain.history import DepositEntry, History
from tr_shared.events.deposits import DepositCorrected, ForfeitCorrected, ForfeitPaymentReversed
from tr_shared.models import Reason
from tr_shared.money import Amount, dollars
from tr_shared.refusal import NotFound, Refusal


class TrueAmount(Reason):
    amount: Amount = Field(examples=["10000.00"])
    """What the entry should have said."""


def deposit_entry(history: History, deposit_id: str) -> DepositEntry:
    if deposit_id not in history.deposits:
        raise NotFound("deposit", f"{deposit_id} of {history.participant}")
    return history.deposits[deposit_id]


def correct_deposit(
    history: History, deposit_id: str, wanted: TrueAmount, actor: str, now: datetime
) -> DepositCorrected | None:
    """Set a deposit's true amount. Zero voids it. A letter that has gone back cannot change."""
    entry = deposit_entry(history, deposit_id)
    if entry.amount == wanted.amount:
        return None
    if history.is_returned(deposit_id):
        detail = (
            f"The letter of credit {deposit_id}, for {dollars(entry.amount)}, has been returned. "
            "If it has not in fact gone back, cancel that refund first."
        )
        raise Refusal("letter_returned", detail, amount=entry.amount)
    return DepositCorrected.of(
        entry,
        participant=history.participant,
        was=entry.amount,
        amount=wanted.amount,
        reason=wanted.reason,
        corrected_by=actor,
        corrected_at=now,
    )


def correct_forfeit(
    history: History, auction: str, wanted: TrueAmount, actor: str
) -> ForfeitCorrected | None:
    """Set the most that a default's forfeit can be. Zero waives it. It never exceeds the rule's."""
    if auction not in history.defaults:
        raise NotFound("default by", f"{history.participant} on {auction}")
    by_rule = history.awards[auction].forfeit_at_stake
    if wanted.amount > by_rule:
        by_the_rule, asked = dollars(by_rule), dollars(wanted.amount)
        detail = f"A default on {auction} costs at most {by_the_rule}, not {asked}."
        raise Refusal("above_forfeit", detail, most=by_rule)
    most = history.defaults[auction].most
    if wanted.amount == (by_rule if most is None else most):
        return None
    return ForfeitCorrected(
        participant=history.participant,
        auction=auction,
        most=wanted.amount,
        reason=wanted.reason,
        corrected_by=actor,
    )


def reverse_forfeit_payment(
    history: History, number: int, reason: str, actor: str
) -> ForfeitPaymentReversed:
    """A payment towards a forfeit can be reversed once."""
    count = len(history.forfeit_payments)
    if number > count:
        raise NotFound("forfeit payment", f"{number} by {history.participant}, which made {count}")
    payment = history.forfeit_payments[number - 1]
    if payment.reversed:
        detail = f"Forfeit payment {number}, of {dollars(payment.amount)}, is already reversed."
        raise Refusal("already_reversed", detail, amount=payment.amount)
    return ForfeitPaymentReversed.of(
        payment, participant=history.participant, reason=reason, corrected_by=actor
    )
