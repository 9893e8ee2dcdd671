"""How much a participant may bid.

    bidding limit = multiplier x the book value of the deposit

The limit can differ between rounds, because a deposit counts for a round only if it was received by
the day on which that round's deposits are due. The bids service enforces the limit.
"""

import math
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from tr_deposits.domain.accounts import Account
from tr_shared.auctions import auction_of
from tr_shared.events.clearing import RoundWindow
from tr_shared.events.deposits import AuctionLimits, LimitChanged, Limits
from tr_shared.market import Market
from tr_shared.market_time import day_of
from tr_shared.money import ZERO
from tr_shared.purchase_dates import purchase_dates
from tr_shared.rulebook import Rulebook


class LimitTerms(NamedTuple):
    """What limits depend on, besides the account."""

    rulebook: Rulebook
    payment_due: Mapping[str, date] = {}
    """The day on which payment will fall due in each coming auction."""


def payment_dates(coming_rounds: Iterable[RoundWindow], market: Market) -> dict[str, date]:
    """By auction, when payment will fall due if its last round closes as planned.

    As in clearing, an amendment that is made after a window opened does not move the date.
    """
    dates: dict[str, date] = {}
    opened_at: dict[str, datetime] = {}
    for window in sorted(coming_rounds, key=lambda each: each.closes_at):
        auction, day = auction_of(window.round), day_of(window.closes_at)
        known = market.as_amended_before(opened_at.setdefault(auction, window.opens_at))
        dates[auction] = purchase_dates(day, known.rulebook(day), known.business_days).payment_due
    return dates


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


def limits(account: Account, terms: LimitTerms) -> Limits:
    """The participant's bidding limit as of each day on which one of its deposits was received.

    A round uses the entry for the latest such day that is not after the round's deposit due date.
    A letter of credit with an expiry date counts only in auctions whose payment falls due by then.
    While the participant has a debt there are no entries, so its limit is $0 in every round.
    """
    if account.owes:
        return Limits(by_due_date={})
    multiple = multiplier(account, terms.rulebook)

    def by_due_date(payment_due: date) -> dict[date, Decimal]:
        counted = account.valid_through(payment_due)
        days = (deposit.received_on for deposit in counted.deposits)
        return {day: multiple * book_value(counted, day) for day in days}

    last_expiry = max((each.expires_on or date.min for each in account.deposits), default=date.min)
    return Limits(
        by_due_date=by_due_date(date.max),
        by_auction={
            auction: AuctionLimits(payment_due=due, by_due_date=by_due_date(due))
            for auction, due in terms.payment_due.items()
            if due <= last_expiry
        },
    )


def limit_changed(account: Account, terms: LimitTerms, reflects: str | None) -> LimitChanged:
    """Publish the account's limits and, if a refund is pending, the limits that it would leave.

    `reflects` names the auction whose awards have just been applied to the deposit, if any.
    """
    refund = account.refund
    return LimitChanged(
        participant=account.participant,
        limits=limits(account, terms),
        reflects_auction=reflects,
        limits_after_refund=limits(account.after_deducting(refund.parts), terms)
        if refund
        else None,
    )
