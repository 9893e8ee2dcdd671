"""Which deposits the market accepts, and which rounds a deposit arrives too late for.

A deposit is cash or a letter of credit. It backs bids in each round whose deposits are due on or
after the day it was received.
"""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal

from pydantic import Field

from tr_deposits.domain.debts import NewForfeitPayment
from tr_deposits.domain.history import DepositEntry
from tr_shared.events.clearing import RoundWindow
from tr_shared.events.deposits import DepositKind, DepositRecorded, DepositTermsChanged
from tr_shared.market_time import Day
from tr_shared.models import Body, Reason, Text
from tr_shared.money import Amount, dollars
from tr_shared.refusal import Invalid
from tr_shared.rulebook import Rulebook

_OLDEST_USUAL_DAYS = 90


class NewDeposit(Body):
    kind: DepositKind
    amount: Amount
    received_on: Day | None = None
    """The day the money or letter arrived. Today, unless given."""
    bank: Text | None = Field(default=None, examples=["Harbour Bank"])
    """The issuing bank. Required for a letter of credit."""
    reference: Text | None = None
    return_excess: bool = False
    """Pay back what is left of this cash after the auction, rather than carry it forward."""
    expires_on: Day | None = None
    """For a letter of credit. It counts only for auctions whose payment falls due by this day."""
    return_after_payment: bool = False
    """Return this letter of credit once its auction is paid for, rather than keep it."""


class DepositTerms(Reason):
    """A field that is left out stays as it is."""

    expires_on: Day | None = None
    """Null removes a letter's expiry date."""
    return_excess: bool = False
    return_after_payment: bool = False


def record(
    participant: str,
    deposit_id: str,
    deposit: NewDeposit,
    today: date,
    rulebook: Rulebook,
    coming_rounds: Iterable[RoundWindow],
) -> DepositRecorded:
    """Accept a deposit, or refuse it.

    A deposit must be above zero, and at least `minimum_deposit` ($1 unless amended). The day of
    receipt can be in the past, but not in the future. A deposit that misses a coming round's due
    date is still accepted, and the event names that round in `too_late_for`.
    """
    received_on = deposit.received_on or today
    minimum = rulebook.minimum_deposit
    if deposit.amount < minimum or not deposit.amount:
        detail = f"A deposit is at least {dollars(minimum)}, not {dollars(deposit.amount)}."
        raise Invalid("deposit_too_small", detail, minimum=minimum)
    if received_on > today:
        raise Invalid("future_date", f"{received_on} has not come yet: today is {today}.")
    if deposit.kind == "letter":
        _check_bank(deposit, rulebook)
    _check_terms(deposit, received_on)
    return DepositRecorded.of(
        deposit,
        participant=participant,
        deposit_id=deposit_id,
        received_on=received_on,
        too_late_for=[each.round for each in coming_rounds if each.deposits_due < received_on],
    )


def repayment(
    participant: str, deposit_id: str, amount: Decimal, payment: NewForfeitPayment, today: date
) -> DepositRecorded:
    """Money that repays a refund is cash in the deposit, however small the amount."""
    return DepositRecorded(
        participant=participant,
        deposit_id=deposit_id,
        kind="cash",
        amount=amount,
        received_on=payment.value_date or today,
        bank=None,
        reference=payment.reference,
        return_excess=False,
        too_late_for=(),
    )


def change_terms(
    participant: str, entry: DepositEntry, wanted: DepositTerms
) -> DepositTermsChanged | None:
    """Change a letter's expiry, or what is to be returned. None if nothing would differ."""
    changed = entry.but(**wanted.model_dump(exclude={"reason"}, exclude_unset=True))
    _check_terms(changed, entry.received_on)
    if changed == entry:
        return None
    return DepositTermsChanged.of(changed, participant=participant, reason=wanted.reason)


def likely_slips(deposit: DepositRecorded, today: date) -> Iterator[str]:
    if deposit.kind == "cash" and deposit.bank:
        yield "This is recorded as cash, but it names a bank as a letter of credit does."
    if (age := (today - deposit.received_on).days) > _OLDEST_USUAL_DAYS:
        yield f"The day of receipt, {deposit.received_on}, was {age:,} days ago."


def expiry_warnings(expires_on: date | None, payment_due: Mapping[str, date]) -> Iterator[str]:
    """Name the coming auctions for which a letter of credit expires too soon to count."""
    for auction, due in payment_due.items():
        if expires_on and expires_on < due:
            yield f"The letter does not count for {auction}, whose payment falls due on {due}."


def _check_terms(deposit: NewDeposit | DepositEntry, received_on: date) -> None:
    """Only cash has an excess, and only a letter of credit expires or is returned after payment."""
    if deposit.kind == "letter" and deposit.return_excess:
        detail = "Only cash has an excess. For a letter of credit, set return_after_payment."
        raise Invalid("not_cash", detail)
    if deposit.kind == "cash" and (deposit.expires_on or deposit.return_after_payment):
        detail = "Only a letter of credit has expires_on or return_after_payment."
        raise Invalid("not_a_letter", detail)
    if deposit.expires_on and deposit.expires_on < received_on:
        detail = (
            f"The letter would expire on {deposit.expires_on}, before it came on {received_on}."
        )
        raise Invalid("bad_expiry", detail)


def _check_bank(letter: NewDeposit, rulebook: Rulebook) -> None:
    """A letter of credit must name its bank.

    If the rulebook lists approved banks, the bank must be one of them, in any letter case.
    """
    approved = rulebook.approved_banks
    if letter.bank is None:
        raise Invalid("bank_missing", "A letter of credit must name its bank.")
    if approved and letter.bank.casefold() not in map(str.casefold, approved):
        detail = f"{letter.bank} is not an approved bank. Those are: {', '.join(approved)}."
        raise Invalid("bank_not_approved", detail, approved_banks=approved)
