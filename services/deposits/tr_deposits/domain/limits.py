"""The bidding limit: a multiple of the deposit's book value."""

import math
from datetime import date
from decimal import Decimal

from tr_deposits.domain.accounts import Account
from tr_shared.events.deposits import LimitChanged, Limits
from tr_shared.money import ZERO
from tr_shared.rulebook import Rulebook


def multiplier(account: Account, rulebook: Rulebook) -> int:
    return rulebook.multipliers[min(account.steps_down, len(rulebook.multipliers) - 1)]


def book_value(account: Account, received_by: date = date.max) -> Decimal:
    """Deposits less holds, rounded up to a whole dollar, and never below zero."""
    letters = account.balance("letter", received_by) - account.held
    if account.cash_only:
        letters = min(letters, ZERO)  # They add nothing, but still carry their holds.
    return ZERO + max(math.ceil(account.balance("cash", received_by) + letters), 0)


def limits(account: Account, rulebook: Rulebook) -> Limits:
    """A deposit counts for a round only if it was received by that round's due date."""
    if account.forfeit_owed:
        return Limits(by_due_date={})
    times = multiplier(account, rulebook)
    days = (deposit.received_on for deposit in account.deposits)
    return Limits(by_due_date={day: times * book_value(account, day) for day in days})


def limit_changed(account: Account, rulebook: Rulebook, reflects: str | None) -> LimitChanged:
    refund = account.refund
    return LimitChanged(
        participant=account.participant,
        limits=limits(account, rulebook),
        reflects_auction=reflects,
        limits_after_refund=limits(account.less(refund.parts), rulebook) if refund else None,
    )
