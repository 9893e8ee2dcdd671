"""Entries in the clearing account, and the monthly reports that follow from them."""

from tr_settlement.domain import clearing_account, ledger, months
from tr_settlement.queries import account
from tr_settlement.queries.billing import schedule
from tr_settlement.schemas import ClearingAccount
from tr_settlement.tables import DEAD_BANDS, LEDGER, MONTHS, RESETS
from tr_shared.events.settlement import (
    AccountAdjusted,
    OpeningBalanceSet,
    PathSumsReset,
    SurplusDisbursed,
)
from tr_shared.money import dollars
from tr_shared.paths import known_path
from tr_shared.refusal import Invalid
from tr_shared.store.transaction import Transaction


async def book(tx: Transaction, event: ledger.MoneyEvent | PathSumsReset) -> None:
    """Emit an entry, and reissue any monthly report that the entry changes."""
    await tx.emit(event)
    await rebalance(tx, event.month)


async def rebalance(tx: Transaction, first_month: str) -> None:
    """Reissue each report from `first_month` onwards whose content has changed.

    The reports hold cumulative sums, so a change in one month can alter every later report.
    """
    reported = [report.month for report in await tx.find(MONTHS, first=first_month)]
    for month in reported:
        await balance_month(tx, month, latest=month == reported[-1])


async def balance_month(tx: Transaction, month: str, *, latest: bool) -> None:
    before = await tx.get(MONTHS, month)
    bands = months.dead_bands(tx.market, await tx.find(DEAD_BANDS), None if latest else before)
    if report := months.next_report(
        month, await tx.find(LEDGER), await tx.find(RESETS), bands, before
    ):
        await tx.emit(report)


async def set_opening_balance(
    tx: Transaction, opening: clearing_account.OpeningBalance
) -> ClearingAccount:
    if change := opening.amount - (await account.summary(tx)).opening_balance:
        month = (await schedule(tx)).first_month
        await book(tx, OpeningBalanceSet.of(opening, change=change, month=month))
    else:
        tx.warn(f"Nothing changed: the opening balance is already {dollars(opening.amount)}.")
    return await account.summary(tx)


async def adjust(tx: Transaction, wanted: clearing_account.NewAdjustment) -> AccountAdjusted:
    if not wanted.amount:
        raise Invalid("zero_amount", "An adjustment must be above or below zero.")
    path = known_path(wanted.path, tx.market.zones) if wanted.path else None
    event = AccountAdjusted.of(wanted, path=path, month=await _open_month(tx, wanted.month))
    await book(tx, event)
    return event


async def disburse(tx: Transaction, wanted: clearing_account.NewDisbursement) -> SurplusDisbursed:
    debits = ledger.balances(await tx.find(LEDGER))
    event = clearing_account.disburse(wanted, debits, tx.rulebook.account_threshold, tx.today)
    await book(tx, event)
    return event


async def reset_sums(
    tx: Transaction, path: str, wanted: clearing_account.NewReset
) -> PathSumsReset:
    path = known_path(path, tx.market.zones)
    event = PathSumsReset.of(wanted, path=path, month=await _open_month(tx, wanted.month))
    await book(tx, event)
    return event


async def _open_month(tx: Transaction, month: str | None) -> str:
    return clearing_account.booking_month(month, (await schedule(tx)).first_month, tx.today)
