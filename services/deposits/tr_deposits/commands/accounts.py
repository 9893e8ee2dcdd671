"""Recording deposits and payments of debts, and changing a participant's standing."""

from collections.abc import Mapping
from decimal import Decimal

from tr_deposits.domain import awards, debts, defaults, deposits, limits, restating
from tr_deposits.domain.accounts import Account, AccountEvent
from tr_deposits.domain.reviews import LimitReview
from tr_deposits.queries import accounts as queries
from tr_deposits.schemas import DepositAccount
from tr_deposits.tables import ACCOUNTS, BANK_REFERENCES, COMPLETIONS, HISTORIES
from tr_shared.events.deposits import (
    AccountRestated,
    DepositRecorded,
    LimitsReviewed,
    StandingChanged,
)
from tr_shared.money import dollars
from tr_shared.store.bank_references import warn_if_seen
from tr_shared.store.transaction import Transaction


async def load(tx: Transaction, participant: str) -> Account:
    return await tx.require(ACCOUNTS, participant, "participant")


async def change(
    tx: Transaction, participant: str, *events: AccountEvent, reflects: str | None = None
) -> None:
    """Emit the events that change an account, set cash against debts, and publish the limits."""
    await tx.emit(*events)
    if set_off := debts.set_off(await load(tx, participant), tx.today):
        await tx.emit(set_off)
    account = await load(tx, participant)
    await tx.emit(limits.limit_changed(account, await queries.limit_terms(tx, account), reflects))


async def restated(
    tx: Transaction,
    participant: str,
    reason: str,
    *,
    raised_deposit: str | None = None,
    cash_needed: Mapping[str, Decimal] | None = None,
) -> list[AccountRestated]:
    """The event that brings an account into line with its history, if it needs one."""
    account, history = await load(tx, participant), await tx.require(HISTORIES, participant, "")
    auctions = await tx.get_many(COMPLETIONS, account.purchases)
    terms = {name: awards.terms_of(auction, tx.market) for name, auction in auctions.items()}
    event = restating.restate(
        restating.Books(account, history, terms),
        reason,
        tx.today,
        raised_deposit=raised_deposit,
        cash_needed=cash_needed,
    )
    return [event] if event else []


async def record_deposit(
    tx: Transaction, participant: str, deposit: deposits.NewDeposit
) -> DepositRecorded:
    debt = (await load(tx, participant)).debt
    rounds = await queries.coming_rounds(tx)
    event = deposits.record(participant, tx.next_id("D"), deposit, tx.today, tx.rulebook, rounds)
    await warn_if_seen(tx, BANK_REFERENCES, event.reference, event.amount)
    tx.warn(*deposits.expiry_warnings(event.expires_on, limits.payment_dates(rounds, tx.market)))
    tx.warn(*deposits.likely_slips(event, tx.today))
    event = await _take_in(tx, event)
    if debt and event.kind == "cash":
        tx.warn(f"{participant} owed {dollars(debt)}, and its cash pays that first.")
    return event


async def pay_debt(
    tx: Transaction, participant: str, payment: debts.NewForfeitPayment
) -> DepositAccount:
    """Money towards a refund that is owed is recorded as a deposit, and is then set off."""
    paid, rest = debts.pay(await load(tx, participant), payment, tx.today, tx.origin.actor)
    await warn_if_seen(tx, BANK_REFERENCES, payment.reference, payment.amount)
    if paid:
        await change(tx, participant, paid)
    if rest:
        await _take_in(
            tx, deposits.repayment(participant, tx.next_id("D"), rest, payment, tx.today)
        )
    return await queries.account(tx, participant)


async def set_off(tx: Transaction, participant: str) -> DepositAccount:
    if is_due := debts.set_off(await load(tx, participant), tx.today):
        await change(tx, participant)
    if taken := debts.set_off_payouts(await load(tx, participant), tx.today):
        await change(tx, participant, taken)
    elif not is_due:
        tx.warn(f"Nothing changed, because {participant} has no cash beside a debt.")
    return await queries.account(tx, participant)


async def waive_step(tx: Transaction, participant: str, reason: str) -> DepositAccount:
    await change(tx, participant, defaults.waive_step(await load(tx, participant), reason))
    return await queries.account(tx, participant)


async def lower_step(tx: Transaction, participant: str, reason: str) -> DepositAccount:
    account = await load(tx, participant)
    await change(tx, participant, defaults.lower_step(account, reason, tx.rulebook))
    return await queries.account(tx, participant)


async def set_cash_only(
    tx: Transaction, participant: str, wanted: defaults.CashOnly
) -> DepositAccount:
    account = await load(tx, participant)
    if account.cash_only == wanted.cash_only:
        already = "already" if wanted.cash_only else "not"
        tx.warn(f"Nothing changed, because {participant} is {already} required to deposit cash.")
    else:
        await change(tx, participant, StandingChanged.of(account, **dict(wanted)))
    return await queries.account(tx, participant)


async def review_limits(tx: Transaction, review: LimitReview) -> None:
    for account in await tx.find(ACCOUNTS):
        await change(tx, account.participant)
    await tx.emit(LimitsReviewed(on=review.on))


async def _take_in(tx: Transaction, deposit: DepositRecorded) -> DepositRecorded:
    """A deposit that is dated before an auction completed counts as if it had been known then."""
    participant, name = deposit.participant, deposit.deposit_id
    deposit = deposit.but(recorded_by=tx.origin.actor)
    await tx.emit(deposit)
    events = []
    if (await tx.require(HISTORIES, participant, "")).auctions_after(name):
        reason = f"Deposit {name} arrived on {deposit.received_on}"
        events = await restated(tx, participant, reason, raised_deposit=name)
    for auction, more in (item for each in events for item in each.cash_applied_changes.items()):
        tx.warn(f"{dollars(more)} of this cash goes towards the unpaid awards of {auction}.")
    await change(tx, participant, *events)
    return deposit
