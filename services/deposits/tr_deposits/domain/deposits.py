"""Which deposits the market accepts, and which rounds a deposit arrives too late for.

A deposit is cash or a letter of credit. It backs bids in each round whose deposits are due on or
after the day it was received.
"""

from collections.abc import Iterable
from datetime import date

from pydantic import Field

from tr_shared.events.clearing import RoundWindow
from tr_shared.events.deposits import DepositKind, DepositRecorded
from tr_shared.market_time import Day
from tr_shared.models import Body, Text
from tr_shared.money import Amount, dollars
from tr_shared.refusal import Invalid
from tr_shared.rulebook import Rulebook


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
        _check_letter(deposit, rulebook)
    return DepositRecorded.of(
        deposit,
        participant=participant,
        deposit_id=deposit_id,
        received_on=received_on,
        too_late_for=[each.round for each in coming_rounds if each.deposits_due < received_on],
    )


def _check_letter(letter: NewDeposit, rulebook: Rulebook) -> None:
    """A letter of credit must name its bank, and cannot ask for its excess to be returned.

    If the rulebook lists approved banks, the bank must be one of them, in any letter case.
    """
    approved = rulebook.approved_banks
    if letter.bank is None:
        raise Invalid("bank_missing", "A letter of credit must name its bank.")
    if approved and letter.bank.casefold() not in map(str.casefold, approved):
        detail = f"{letter.bank} is not an approved bank. Those are: {', '.join(approved)}."
        raise Invalid("bank_not_approved", detail, approved_banks=approved)
    if letter.return_excess:
        raise Invalid("not_cash", "Only cash has an excess. A letter is returned on request.")
