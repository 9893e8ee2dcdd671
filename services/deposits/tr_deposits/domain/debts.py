"""What a participant owes to the market outside any invoice, and how it is paid.

A participant can owe a forfeit that its deposit could not cover. It can also owe a refund of cash
that a correction showed it never deposited. While it owes either, its bidding limit is 0 and
nothing leaves its deposit. Any cash in the deposit, or that comes in later, pays the debt first.
"""

from datetime import date
from decimal import Decimal

from tr_deposits.domain.accounts import Account
from tr_shared.events.deposits import DebtSetOff, ForfeitPaid, PayoutDebtSetOff
from tr_shared.market_time import Day
from tr_shared.models import Body, Text
from tr_shared.money import Amount, dollars
from tr_shared.refusal import Invalid, Refusal


class NewForfeitPayment(Body):
    amount: Amount
    value_date: Day | None = None
    """The day the bank moved the money. Today, unless given."""
    reference: Text | None = None


def set_off(account: Account, today: date) -> DebtSetOff | None:
    """Pay debts from the deposit's cash, forfeits first. None if there is no debt or no cash."""
    cash = account.balance("cash")
    forfeit = min(cash, account.forfeit_owed)
    refund = min(cash - forfeit, account.refund_owed)
    if not forfeit and not refund:
        return None
    return DebtSetOff(participant=account.participant, forfeit=forfeit, refund=refund, on=today)


def set_off_payouts(account: Account, today: date) -> PayoutDebtSetOff | None:
    """Pay from the deposit's cash the payouts that are owed back. Only the operator does this.

    An invoice charges that money too, so taking it unasked could cross with the participant's wire.
    """
    amount = min(account.balance("cash"), account.payouts_owed)
    return PayoutDebtSetOff.of(account, amount=amount, on=today) if amount else None


def pay(
    account: Account, payment: NewForfeitPayment, today: date, recorded_by: str
) -> tuple[ForfeitPaid | None, Decimal]:
    """Split a payment into its part for forfeits, and the rest, which repays a refund.

    The payment cannot exceed what is owed, and cannot be dated in the future.
    """
    owed, value_date = account.debt, payment.value_date or today
    if value_date > today:
        raise Invalid("future_date", f"{value_date} has not come yet: today is {today}.")
    if not 0 < payment.amount <= owed:
        detail = f"A payment must be above zero and at most the {dollars(owed)} that is owed."
        if account.payouts_owed:
            detail += " For payouts that are owed back, record a cash deposit and set it off."
        raise Refusal("not_owed", detail, owed=owed, amount=payment.amount)
    paid = ForfeitPaid.of(
        payment,
        participant=account.participant,
        amount=min(payment.amount, account.forfeit_owed),
        value_date=value_date,
        recorded_by=recorded_by,
    )
    return (paid if paid.amount else None), payment.amount - paid.amount
