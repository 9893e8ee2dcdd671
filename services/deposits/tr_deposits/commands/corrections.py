"""Correcting the entries of a deposit account."""

from tr_deposits.commands.accounts import change, load, restated
from tr_deposits.commands.refunds import return_what_is_due
from tr_deposits.domain import corrections, defaults, deposits, limits, refunds
from tr_deposits.domain.accounts import Account
from tr_deposits.domain.corrections import TrueAmount
from tr_deposits.domain.history import History
from tr_deposits.queries import accounts as queries
from tr_deposits.schemas import DepositAccount, DepositRecord
from tr_deposits.tables import HISTORIES, REFUNDS
from tr_shared.money import dollars
from tr_shared.store.transaction import Transaction


async def correct_deposit(
    tx: Transaction, participant: str, deposit_id: str, wanted: TrueAmount
) -> DepositRecord:
    history = await _history(tx, participant)
    event = corrections.correct_deposit(history, deposit_id, wanted, tx.origin.actor, tx.now)
    if event is None:
        tx.warn(f"Nothing changed, because {deposit_id} is already for {dollars(wanted.amount)}.")
    else:
        await tx.emit(event)
        raised = deposit_id if event.amount > event.was else None
        await _restate(tx, participant, f"Deposit {deposit_id} corrected: {wanted.reason}", raised)
    return await queries.deposit(tx, participant, deposit_id)


async def change_terms(
    tx: Transaction, participant: str, deposit_id: str, wanted: deposits.DepositTerms
) -> DepositRecord:
    entry = corrections.deposit_entry(await _history(tx, participant), deposit_id)
    if event := deposits.change_terms(participant, entry, wanted):
        await tx.emit(event)
        await _restate(tx, participant, f"Terms of {deposit_id} changed: {wanted.reason}")
        payment_due = limits.payment_dates(await queries.coming_rounds(tx), tx.market)
        tx.warn(*deposits.expiry_warnings(event.expires_on, payment_due))
        await return_what_is_due(tx, participant)
    else:
        tx.warn(f"Nothing changed, because {deposit_id} already has these terms.")
    return await queries.deposit(tx, participant, deposit_id)


async def correct_forfeit(
    tx: Transaction, participant: str, auction: str, wanted: TrueAmount
) -> DepositAccount:
    history, before = await _history(tx, participant), await load(tx, participant)
    if event := corrections.correct_forfeit(history, auction, wanted, tx.origin.actor):
        await tx.emit(event)
        await _restate(tx, participant, f"Forfeit for {auction} corrected: {wanted.reason}")
    due = defaults.forfeit_due((await load(tx, participant)).purchases[auction])
    if due < wanted.amount:
        tx.warn(f"The forfeit is {dollars(due)}, because it never exceeds the deposit.")
    elif due == defaults.forfeit_due(before.purchases[auction]):
        tx.warn(f"No money moved, because the forfeit is already {dollars(due)}.")
    return await queries.account(tx, participant)


async def reverse_forfeit_payment(
    tx: Transaction, participant: str, number: int, reason: str
) -> DepositAccount:
    history = await _history(tx, participant)
    await tx.emit(corrections.reverse_forfeit_payment(history, number, reason, tx.origin.actor))
    await _restate(tx, participant, f"Forfeit payment {number} reversed: {reason}")
    return await queries.account(tx, participant)


async def cancel_refund(
    tx: Transaction, participant: str, refund_id: str, reason: str
) -> refunds.Refund:
    key = f"{participant}/{refund_id}"
    refund = await tx.require(REFUNDS, key, "refund")
    await tx.emit(refunds.cancel(refund, reason, tx.origin.actor))
    if not refund.to_send:
        tx.warn(f"{refund_id} was not waiting to be sent. Cancel it only if the money came back.")
    await _restate(tx, participant, f"Refund {refund_id} cancelled: {reason}")
    return await tx.require(REFUNDS, key, "refund")


async def _history(tx: Transaction, participant: str) -> History:
    return await tx.require(HISTORIES, participant, "participant")


async def _restate(
    tx: Transaction, participant: str, reason: str, raised_deposit: str | None = None
) -> None:
    before = await load(tx, participant)
    events = await restated(tx, participant, reason, raised_deposit=raised_deposit)
    await change(tx, participant, *events)
    await _warn_of_consequences(tx, before, await load(tx, participant))


async def _warn_of_consequences(tx: Transaction, before: Account, after: Account) -> None:
    name = after.participant
    for auction, cover in after.purchases.items():
        lost = before.purchases[auction].cash_applied - cover.cash_applied
        if lost > 0 and cover.status != "defaulted":
            tx.warn(
                f"{name} owes {dollars(lost)} more for {auction}. "
                "Any rights already issued are frozen until it pays."
            )
    if after.debt > before.debt:
        tx.warn(f"{name} now owes {dollars(after.debt)}, and its limit is 0 until that is paid.")
        for refund in await tx.find(REFUNDS, prefix=f"{name}/"):
            if refund.to_send:
                tx.warn(
                    f"Refund {refund.refund_id} has not been sent. Cancel it to lower the debt."
                )
    # This is said whether or not there are any bids, so that it reveals nothing about them.
    value_before, value_after = (
        each.balance("cash") + each.balance("letter") for each in (before, after)
    )
    if value_after < value_before or after.debt > before.debt:
        tx.warn(
            f"Any bids that {name} has made stand, even if its lower limit no longer covers them."
        )
