"""Checking that money balances across services.

A service's balances are compared with plain sums over events. Another service's events count only
as far as the service had read them. The check therefore also holds in a running market, where some
events have not been read yet.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from tr_deposits.tables import ACCOUNTS
from tr_settlement.domain import ledger
from tr_settlement.tables import LEDGER, PURCHASES
from tr_shared.auctions import auction_of
from tr_shared.events.base import Event
from tr_shared.events.clearing import AuctionAnnounced, AuctionCompleted, RightsAwarded
from tr_shared.events.deposits import (
    AccountRestated,
    DebtSetOff,
    DepositApplied,
    DepositForfeited,
    ForfeitPaid,
    PayoutDebtSetOff,
)
from tr_shared.money import ZERO, total
from tr_shared.store.replay import differs
from trmarket._records.decisions import Replayer
from trmarket._records.deposit_sums import MOVEMENTS, DepositSums
from trmarket._records.findings import Logs, records_of


async def deposit_faults(logs: Logs, deposits: Replayer) -> list[str]:
    """Check each participant's deposit account.

    Its cash, letters of credit and debts must each equal what came in less what went out. The
    account must also reflect all the participant's awards in each completed auction.
    """
    sums: dict[str, DepositSums] = defaultdict(DepositSums)
    async for record in records_of(logs, "deposits", MOVEMENTS):
        sums[record.participant].add(record.event())
    faults: list[str] = []
    stages = (
        each for each in deposits.taken_in if isinstance(each, AuctionAnnounced | AuctionCompleted)
    )
    latest = {each.auction: each for each in stages}  # A cancelled auction can be announced again.
    completed = {name for name, each in latest.items() if isinstance(each, AuctionCompleted)}
    awarded = _awards(deposits)
    for name, account in deposits.state.rows(ACCOUNTS).items():
        faults += differs(f"The cash of {name}", account.balance("cash"), sums[name].cash)
        faults += differs(f"The letters of {name}", account.balance("letter"), sums[name].letter)
        debt = sums[name].forfeit_owed + sums[name].refund_owed
        faults += differs(f"The debt of {name}", account.debt, debt)
        for auction in sorted(completed):
            reflected = account.purchases[auction].awards if auction in account.purchases else ZERO
            what = f"What the deposit of {name} reflects of {auction}"
            faults += differs(what, reflected, awarded[name, auction])
    return faults


def ledger_faults(settlement: Replayer) -> Iterator[str]:
    """Check settlement's ledger against the money moved by deposits and the awards of clearing."""
    debits = ledger.balances(settlement.state.rows(LEDGER).values())
    expected: dict[str, Decimal] = defaultdict(Decimal)
    for event in settlement.taken_in:
        for account, amount in _debits(event).items():
            expected[account] += amount
    awarded, purchases = _awards(settlement), settlement.state.rows(PURCHASES).values()
    expected["clearing:auction_revenue"] = _proceeds(settlement) - total(
        awarded[each.participant, each.auction] for each in purchases if each.status == "paid"
    )
    for account, amount in expected.items():
        yield from differs(f"The balance of {account}", debits.get(account, ZERO), amount)


def _awards(reader: Replayer) -> dict[tuple[str, str], Decimal]:
    """The cost of the awards that a service has read, by participant and auction."""
    awarded: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    for event in reader.taken_in:
        if isinstance(event, RightsAwarded):
            awarded[event.participant, auction_of(event.round)] += event.amount
    return awarded


def _proceeds(reader: Replayer) -> Decimal:
    """What holders sold for, in the auctions that a service knows to be complete."""
    proceeds, waiting = ZERO, defaultdict[str, Decimal](Decimal)
    for event in reader.taken_in:
        if isinstance(event, RightsAwarded):
            waiting[auction_of(event.round)] += total(each.amount for each in event.sales or ())
        elif isinstance(event, AuctionCompleted):
            proceeds += waiting.pop(event.auction, ZERO)
    return proceeds


def _debits(event: Event) -> Mapping[str, Decimal]:
    """What an event of the deposits service should debit to each account. A credit is negative."""
    match event:
        case DepositApplied():
            return {"deposits:cash_applied": event.cash_applied}
        case ForfeitPaid():
            return {"bank:forfeit_payments": event.amount, "receivable:forfeits": -event.amount}
        case DebtSetOff():
            cash = event.forfeit
            return {"deposits:forfeits_from_cash": cash, "receivable:forfeits": -cash}
        case PayoutDebtSetOff():
            return {"deposits:payouts_recovered": event.amount}
        case AccountRestated():
            more = event.forfeit_changes
            forfeits = more.from_cash + more.from_letters + more.paid + more.still_owed
            return {
                "deposits:cash_applied": total(event.cash_applied_changes.values()),
                "deposits:payments_returned": -more.payments_returned,
                "deposits:forfeits_from_cash": more.from_cash,
                "deposits:forfeits_from_letters": more.from_letters,
                "bank:forfeit_payments": more.paid,
                "receivable:forfeits": more.still_owed,
                "clearing:forfeits": -forfeits,
            }
        case DepositForfeited():
            return {
                "deposits:cash_returned": -event.cash_returned,
                "deposits:payments_returned": -event.payments_returned,
                "deposits:proceeds_returned": -event.proceeds,
                "deposits:forfeits_from_cash": event.from_cash,
                "deposits:forfeits_from_letters": event.from_letters,
                "receivable:forfeits": event.still_owed,
                "clearing:forfeits": -(event.from_cash + event.from_letters + event.still_owed),
            }
    return {}
