"""Money into and out of deposit accounts."""

from tr_deposits.domain import defaults, deposits, limits, refunds
from tr_deposits.domain.accounts import Account, AccountEvent
from tr_deposits.domain.reviews import LimitReview
from tr_deposits.queries import accounts as queries
from tr_deposits.schemas import DepositAccount
from tr_deposits.tables import ACCOUNTS, REFUNDS
from tr_shared.events.deposits import DepositRecorded, LimitsReviewed, StandingChanged
from tr_shared.store.transaction import Transaction


async def load(tx: Transaction, participant: str) -> Account:
    return await tx.require(ACCOUNTS, participant, "participant")


async def change(
    tx: Transaction, participant: str, *events: AccountEvent, reflects: str | None = None
) -> None:
    """Emit the events that change an account, and then the bidding limits that result."""
    await tx.emit(*events)
    await tx.emit(limits.limit_changed(await load(tx, participant), tx.rulebook, reflects))


async def record_deposit(
    tx: Transaction, participant: str, deposit: deposits.NewDeposit
) -> DepositRecorded:
    await load(tx, participant)
    rounds = await queries.coming_rounds(tx)
    event = deposits.record(participant, tx.next_id("D"), deposit, tx.today, tx.rulebook, rounds)
    await change(tx, participant, event)
    return event


async def request_refund(
    tx: Transaction, participant: str, wanted: refunds.NewRefund
) -> refunds.Refund:
    account = await load(tx, participant)
    event = refunds.request(account, tx.next_id("R"), wanted, tx.now, tx.rulebook)
    await tx.emit(event)
    return await tx.require(REFUNDS, f"{participant}/{event.refund_id}", "refund")


async def pay_forfeit(
    tx: Transaction, participant: str, payment: defaults.NewForfeitPayment
) -> DepositAccount:
    await change(
        tx, participant, defaults.pay_forfeit(await load(tx, participant), payment, tx.today)
    )
    return await queries.account(tx, participant)


async def waive_step(tx: Transaction, participant: str, reason: str) -> DepositAccount:
    await change(tx, participant, defaults.waive_step(await load(tx, participant), reason))
    return await queries.account(tx, participant)


async def set_cash_only(
    tx: Transaction, participant: str, wanted: defaults.CashOnly
) -> DepositAccount:
    event = StandingChanged.of(await load(tx, participant), **dict(wanted))
    await change(tx, participant, event)
    return await queries.account(tx, participant)


async def review_limits(tx: Transaction, review: LimitReview) -> None:
    for account in await tx.find(ACCOUNTS):
        await change(tx, account.participant)
    await tx.emit(LimitsReviewed(on=review.on))
