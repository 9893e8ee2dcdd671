"""How much a participant may bid.

    bidding limit = multiplier x the book value of the deposit

The limit can differ between rounds, because a deposit counts for a round only if it was received by
the day on which that round's deposits are due. The bids service enforces the limit.
"""

import math
from datetime import date
from decimal import Decimal

from tr_deposits.domain.accounts import Account
from tr_shared.events.deposits import LimitChanged, Limits
from tr_shared.money import ZERO
from tr_shared.rulebook import Rulebook


def multiplier(account: Account, rulebook: Rulebook) -> int:
    """The rulebook's first multiplier (10 unless amended), or a later one for each step down.

    Defaults take a participant down the list, but never past its last multiplier.
    """
    return rulebook.multipliers[min(account.steps_down, len(rulebook.multipliers) - 1)]


def book_value(account: Account, received_by: date = date.max) -> Decimal:
    """The cash and letters of credit received by a day, less the holds for unpaid awards.

    The result is rounded up to a whole dollar, and is never below zero.

    If the operator requires cash only, letters of credit add nothing. The letters still absorb the
    holds, so only the part of the holds that exceeds the letters comes off the cash.
    """
    letters_less_holds = account.balance("letter", received_by) - account.held
    if account.cash_only:
        letters_less_holds = min(letters_less_holds, ZERO)
    return ZERO + max(math.ceil(account.balance("cash", received_by) + letters_less_holds), 0)


def limits(account: Account, rulebook: Rulebook) -> Limits:
    """The participant's bidding limit as of each day on which one of its deposits was received.

    A round uses the entry for the latest such day that is not after the round's deposit due date.
    While the participant owes a forfeit there are no entries, so its limit is $0 in every round.
    """
    if account.forfeit_owed:
        return Limits(by_due_date={})
    multiple = multiplier(account, rulebook)
    days = (deposit.received_on for deposit in account.deposits)
    return Limits(by_due_date={day: multiple * book_value(account, day) for day in days})


def limit_changed(account: Account, rulebook: Rulebook, reflects: str | None) -> LimitChanged:
    """Publish the account's limits and, if a refund is pending, the limits that it would leave.

    `reflects` names the auction whose awards have just been applied to the deposit, if any.
    """
    refund = account.refund
    return LimitChanged(
        participant=account.participant,
        limits=limits(account, rulebook),
        reflects_auction=reflects,
        limits_after_refund=limits(account.after_deducting(refund.parts), rulebook)
        if refund
        else None,
    )
