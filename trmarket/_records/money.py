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
from tr_shared.events.clearing import AuctionCompleted, RightsAwarded
from tr_shared.events.deposits import (
    DepositApplied,
    DepositForfeited,
    DepositRecorded,
    ForfeitPaid,
    RefundPaid,
)
from tr_shared.money import ZERO, total
from tr_shared.store.replay import differs
from trmarket._records.decisions import Replayer
from trmarket._records.findings import Logs


async def deposit_faults(logs: Logs, deposits: Replayer) -> list[str]:
    """Check each participant's deposit account.

    Its cash and its letters of credit must each equal what came in less what went out. The account
    must also reflect all the participant's awards in each completed auction.
    """
    held: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    kinds = (DepositRecorded, DepositApplied, DepositForfeited, RefundPaid)
    async for chunk in logs.records("deposits", [kind.__name__ for kind in kinds]):
        for record in chunk:
            for kind, amount in _deposit_movements(record.event()).items():
                held[record.participant, kind] += amount
    faults: list[str] = []
    completed = {each.auction for each in deposits.taken_in if isinstance(each, AuctionCompleted)}
    awarded = _awards(deposits)
    for name, account in deposits.state.rows(ACCOUNTS).items():
        faults += differs(f"The cash of {name}", account.balance("cash"), held[name, "cash"])
        faults += differs(f"The letters of {name}", account.balance("letter"), held[name, "letter"])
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
    expected["clearing:auction_revenue"] = -total(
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


def _deposit_movements(event: Event) -> Mapping[str, Decimal]:
    """How an event changes a deposit, by kind: `cash` or `letter`."""
    match event:
        case DepositRecorded():
            return {event.kind: event.amount}
        case RefundPaid():
            return {event.kind: -event.amount}
        case DepositApplied():
            return {"cash": -event.cash_applied}
        case DepositForfeited():
            returned = event.cash_returned + event.payments_returned
            return {"cash": returned - event.from_cash, "letter": -event.from_letters}
    return {}


def _debits(event: Event) -> Mapping[str, Decimal]:
    """What an event of the deposits service should debit to each account. A credit is negative."""
    match event:
        case DepositApplied():
            return {"deposits:cash_applied": event.cash_applied}
        case ForfeitPaid():
            return {"bank:forfeit_payments": event.amount, "receivable:forfeits": -event.amount}
        case DepositForfeited():
            return {
                "deposits:cash_returned": -event.cash_returned,
                "deposits:payments_returned": -event.payments_returned,
                "deposits:forfeits_from_cash": event.from_cash,
                "deposits:forfeits_from_letters": event.from_letters,
                "receivable:forfeits": event.still_owed,
                "clearing:forfeits": -(event.from_cash + event.from_letters + event.still_owed),
            }
    return {}
