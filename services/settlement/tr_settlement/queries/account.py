"""Reading the clearing account, its journal and its monthly reports."""

from typing import get_args

from tr_settlement.domain import ledger
from tr_settlement.domain.clearing_account import surplus
from tr_settlement.queries.billing import schedule
from tr_settlement.schemas import (
    AccountBalance,
    ClearingAccount,
    FinancialReport,
    JournalEntry,
    Posting,
    TrialBalance,
)
from tr_settlement.tables import LEDGER
from tr_shared.events.record import Record
from tr_shared.market_time import EST, month_of
from tr_shared.models import Page
from tr_shared.money import ZERO, total
from tr_shared.refusal import NotFound
from tr_shared.store.log import Filter
from tr_shared.store.view import View

_MONEY_EVENTS = [kind.__name__ for kind in get_args(ledger.MoneyEvent)]


async def summary(view: View) -> ClearingAccount:
    debits, threshold = ledger.balances(await view.find(LEDGER)), view.rulebook.account_threshold
    money_in = ("opening_balance", "auction_revenue", "rents", "forfeits", "adjustments")
    money_out = ("payouts", "disbursements")
    return ClearingAccount(
        balance=ledger.credit(debits, "clearing"),
        threshold=threshold,
        surplus=surplus(debits, threshold),
        **{name: ledger.credit(debits, f"clearing:{name}") for name in money_in},
        **{name: -ledger.credit(debits, f"clearing:{name}") for name in money_out},
    )


async def trial_balance(view: View, through: str | None) -> TrialBalance:
    debits = ledger.balances(await view.find(LEDGER, last=through))
    by_path = {name.rpartition(":")[0] for name in debits}
    unlisted = by_path | ledger.LISTED_ONLY_IF_USED
    unused = {name: ZERO for name in ledger.ACCOUNTS if name not in unlisted}
    accounts = [
        AccountBalance(
            account=name,
            description=ledger.describe(name),
            debit=max(ZERO, amount),
            credit=max(ZERO, -amount),
        )
        for name, amount in sorted((unused | debits).items())
    ]
    return TrialBalance(
        through=through,
        accounts=accounts,
        debits=total(each.debit for each in accounts),
        credits=total(each.credit for each in accounts),
        bank=-ledger.credit(debits, "bank"),
        from_deposits=-ledger.credit(debits, "deposits"),
    )


async def journal(
    view: View, participant: str | None, cursor: str | None, limit: int
) -> Page[JournalEntry]:
    where = Filter(_MONEY_EVENTS, participant=participant)
    records = await view.events(where, after=int(cursor or 1) - 1, limit=limit + 1)
    entries = [entry for record in records[:limit] if (entry := _entry(record)).postings]
    return Page(items=entries, next=str(records[limit].position) if records[limit:] else None)


async def financial_report(view: View, month: str, version: int | None) -> FinancialReport:
    versions = await view.events(Filter(stream=f"month/{month}"))
    if not versions:
        due = (await schedule(view)).invoice
        wanted = f"{month}. The next is for {month_of(due.day)}, on {due.on}"
        raise NotFound("financial report for", wanted)
    if version and version > len(versions):
        raise NotFound("version", f"{version} of that report, whose latest is {len(versions)}")
    record = versions[(version or len(versions)) - 1]
    created_at = record.time.astimezone(EST)
    return FinancialReport.of(record.event(), created_at=created_at, latest_version=len(versions))


def _entry(record: Record) -> JournalEntry:
    event = record.event()
    assert isinstance(event, ledger.MoneyEvent)
    return JournalEntry(
        position=record.position,
        time=record.time.astimezone(EST),
        type=record.type,
        month=event.month,
        participant=record.participant or None,
        auction=record.auction or None,
        postings=[
            Posting(debit=debited, credit=credited, amount=amount)
            if amount > 0
            else Posting(debit=credited, credit=debited, amount=-amount)
            for debited, credited, amount in ledger.transfers(event)
            if amount
        ],
    )
