"""What a default costs a participant: a forfeit, and a lower multiplier.

A participant defaults when it does not pay an auction's invoice in time and the operator declares
the default. The participant then forfeits money from its deposit, and owes any part of the forfeit
that the deposit cannot cover. Its multiplier, which turns the deposit into a bidding limit, also
drops one step down the rulebook's `multipliers` (10, 8, 5 and 1 unless amended).
"""

from datetime import date, datetime

from tr_deposits.domain.accounts import Account
from tr_shared.events.deposits import DepositForfeited, ForfeitPaid, StandingChanged
from tr_shared.events.settlement import DefaultDeclared
from tr_shared.market_time import Day
from tr_shared.models import Body, Reason, Text
from tr_shared.money import Amount, dollars
from tr_shared.refusal import Invalid, Refusal
from tr_shared.rulebook import Rulebook


class NewForfeitPayment(Body):
    amount: Amount
    value_date: Day | None = None
    """The day the bank moved the money. Today, unless given."""
    reference: Text | None = None


class CashOnly(Reason):
    cash_only: bool


def forfeit(account: Account, default: DefaultDeclared, now: datetime) -> DepositForfeited:
    """Work out the forfeit for a default, and where the money comes from.

    The forfeit is the lesser of two amounts. One is a share of the awards (10% unless amended). The
    other is the deposit that backed the bids: the deposit when the auction completed, plus what
    other auctions took from the deposit while this auction was under way.

    The forfeit is collected from cash first, and then from letters of credit. The cash that was
    applied to the awards returns to the deposit, and counts as cash here. No more is collected than
    the deposit held when the auction completed. Whatever is not collected stays owed.

    Part payments of the invoice go to the deposit in full. They are not used for the forfeit.
    """
    purchase = account.purchases[default.auction]
    due = min(purchase.forfeit_at_stake, purchase.deposit_before + purchase.used_elsewhere)
    collectable = min(due, purchase.deposit_before)
    from_cash = min(collectable, account.balance("cash") + purchase.cash_applied)
    from_letters = min(collectable - from_cash, account.balance("letter"))
    return DepositForfeited(
        participant=account.participant,
        auction=default.auction,
        cash_returned=purchase.cash_applied,
        payments_returned=default.paid,
        from_cash=from_cash,
        from_letters=from_letters,
        still_owed=due - from_cash - from_letters,
        forfeited_at=now,
    )


def step_down(account: Account, auction: str, rulebook: Rulebook) -> StandingChanged:
    """A default lowers the multiplier by one step, unless it is already at the lowest."""
    steps_down = min(account.steps_down + 1, len(rulebook.multipliers) - 1)
    return StandingChanged.of(account, steps_down=steps_down, reason=f"Defaulted on {auction}.")


def waive_step(account: Account, reason: str) -> StandingChanged:
    """The operator can restore one step of a multiplier that defaults have lowered."""
    if not account.steps_down:
        detail = f"{account.participant} has the full multiplier, so there is no step to waive."
        raise Refusal("no_step_to_waive", detail)
    return StandingChanged.of(account, steps_down=account.steps_down - 1, reason=reason)


def pay_forfeit(account: Account, payment: NewForfeitPayment, today: date) -> ForfeitPaid:
    """Record a payment of all or part of the forfeit that is still owed.

    The payment cannot exceed what is owed, and cannot be dated in the future.
    """
    owed, value_date = account.forfeit_owed, payment.value_date or today
    if value_date > today:
        raise Invalid("future_date", f"{value_date} has not come yet: today is {today}.")
    if not 0 < payment.amount <= owed:
        detail = f"A payment must be above zero and at most the {dollars(owed)} that is owed."
        raise Refusal("not_owed", detail, owed=owed, amount=payment.amount)
    return ForfeitPaid.of(payment, participant=account.participant, value_date=value_date)
