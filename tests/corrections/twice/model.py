"""How a story must end, worked out from the manual. Nothing here comes from the services."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from math import ceil

from tests.corrections.twice.story import (
    FIRMS,
    LONG,
    OFFERED_MW,
    PATHS,
    PRICED_DAYS,
    SHORT,
    Bid,
    cents,
)

ZERO = Decimal(0)
MULTIPLIERS = (10, 8, 5, 1)


@dataclass(frozen=True)
class Award:
    bid: Bid
    mw: int
    cost: Decimal

    @property
    def forfeit(self):
        """No story bids above its true limit, so 10% is never more than the whole deposit."""
        return cents(self.cost / 10)

    @property
    def assigned_mw(self):
        return ceil(self.mw / 2)


@dataclass
class Account:
    cash: Decimal = ZERO
    letters: Decimal = ZERO
    debt: Decimal = ZERO
    multiplier: int = 10

    @property
    def worth(self):
        return self.cash + self.letters - self.debt


@dataclass
class Ending:
    """Where money and rights stand after October's invoices are issued."""

    accounts: dict[str, Account]
    rights: dict[tuple[str, str, str], int]
    """By firm, auction and path, the MW that are held once every assignment has begun."""
    earned: dict[str, Decimal]
    payouts_owed: dict[str, Decimal]
    """What monthly invoices still owe each firm. Negative if the firm owes."""
    revenue: Decimal
    forfeits: Decimal


def awards(story):
    """Bids fill from the highest price down, and all pay the lowest price that won."""
    won = []
    for sale in ((auction, path) for auction in (SHORT, LONG) for path in PATHS):
        bids = [bid for bid in story.bids if (bid.auction, bid.path) == sale]
        left, filled = OFFERED_MW, {}
        for bid in sorted(bids, key=lambda bid: -bid.price):
            if left:
                filled[bid] = min(bid.mw, left)
                left -= filled[bid]
        won += [
            Award(bid, mw, mw * min(each.price for each in filled)) for bid, mw in filled.items()
        ]
    return won


def deposited(story, firm, *kinds):
    return sum(each.amount for each in story.deposits if each.firm == firm and each.kind in kinds)


def limits(story):
    return {firm: 10 * ceil(deposited(story, firm, "cash", "letter")) for firm in FIRMS}


def cash_applied(story):
    """Cash goes to the short-term auction first, because that completes first."""
    cash, applied = {firm: deposited(story, firm, "cash") for firm in FIRMS}, {}
    for award in awards(story):
        applied[award] = min(cash[award.bid.firm], award.cost)
        cash[award.bid.firm] -= applied[award]
    return applied


def defaults(story):
    """A firm cannot default on awards that its cash covers."""
    applied = cash_applied(story)
    return {award for award in applied if not award.bid.pays and applied[award] < award.cost}


def assignments(story):
    return {award for award in awards(story) if award.bid.assignee} - defaults(story)


def account(story, firm):
    """The firm's account at the end, and the cash and letters that were refunded to it."""
    applied = {award: cash for award, cash in cash_applied(story).items() if award.bid.firm == firm}
    cash = deposited(story, firm, "cash") - sum(applied.values())
    letters, debt, steps = deposited(story, firm, "letter"), ZERO, 0
    for award in applied:
        if award not in defaults(story):
            steps = max(steps - 1, 0)
            continue
        steps += 1
        cash += applied[award]
        from_cash = min(award.forfeit, cash)
        from_letters = min(award.forfeit - from_cash, letters)
        debt += award.forfeit - from_cash - from_letters
        letters -= from_letters
        cash += cents((award.cost - applied[award]) * award.bid.first_wire) - from_cash
        set_off = min(cash, debt)
        cash, debt = cash - set_off, debt - set_off
    before_refunds = cash + letters
    if not debt:
        cash -= cents(cash * story.refund_shares[firm])
        letters = ZERO if firm in story.letters_back else letters
    return Account(cash, letters, debt, MULTIPLIERS[steps]), before_refunds - cash - letters


def paid_in(story, firm):
    """The firm's deposits and its payments for rights, less its refunds."""
    wires = sum(
        cents((award.cost - cash) * (award.bid.first_wire if award in defaults(story) else 1))
        for award, cash in cash_applied(story).items()
        if award.bid.firm == firm
    )
    return deposited(story, firm, "cash", "letter") + wires - account(story, firm)[1]


def payouts_sent(story):
    return earned(story, (SHORT,), defaults(story), assignments(story))


def pays_per_mw(story, path, day):
    """An outage stops the hours after the one in which it began, through the one of its end."""
    outages = [each for each in story.outages if (each.path, each.day) == (path, day)]
    direction = 1 if path == "ON-NY" else -1
    return sum(
        max(direction * price, 0)
        for hour, price in enumerate(story.prices[day])
        if not any(each.start < hour <= each.end for each in outages)
    )


def holders(award, day, defaulted, assigned):
    """By firm, the MW of an award on a day. A default leaves only the MW that were assigned."""
    bid = award.bid
    passed = award.assigned_mw if award in assigned and day >= bid.assigned_from else 0
    return {bid.firm: 0 if award in defaulted else award.mw - passed, bid.assignee: passed}


def earned(story, auctions, defaulted, assigned):
    amounts = Counter()
    for award in (each for each in awards(story) if each.bid.auction in auctions):
        for day in PRICED_DAYS[award.bid.auction]:
            for firm, mw in holders(award, day, defaulted, assigned).items():
                amounts[firm] += mw * pays_per_mw(story, award.bid.path, day)
    return {firm: amounts[firm] for firm in FIRMS}


def rights(story, defaulted, assigned):
    held = Counter()
    for award in awards(story):
        bid = award.bid
        for firm, mw in holders(award, bid.assigned_from, defaulted, assigned).items():
            held[firm, bid.auction, bid.path] += mw
    return dict(+held)


def ending(story):
    """September's payouts have been sent, and October's have not."""
    defaulted, assigned = defaults(story), assignments(story)
    return Ending(
        accounts={firm: account(story, firm)[0] for firm in FIRMS},
        rights=rights(story, defaulted, assigned),
        earned=earned(story, (SHORT, LONG), defaulted, assigned),
        payouts_owed=earned(story, (LONG,), defaulted, assigned),
        revenue=sum(award.cost for award in awards(story) if award not in defaulted),
        forfeits=sum(award.forfeit for award in defaulted),
    )
