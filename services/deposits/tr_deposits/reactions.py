"""What the service does about other services' events."""

from collections import defaultdict
from decimal import Decimal

from tr_deposits.commands.accounts import change, load
from tr_deposits.domain import awards, defaults, refunds
from tr_deposits.queries import accounts as queries
from tr_deposits.tables import ACCOUNTS, AWARDS
from tr_shared.events.base import Event
from tr_shared.events.bids import RefundConsented, RefundDeclined
from tr_shared.events.clearing import AuctionCompleted, RulebookAmended
from tr_shared.events.deposits import LimitReviewScheduled, RefundRefused
from tr_shared.events.settlement import DefaultDeclared, PurchasePaid
from tr_shared.service import Reaction
from tr_shared.store.transaction import Transaction


async def _auction_completed(tx: Transaction, auction: AuctionCompleted) -> None:
    won: dict[str, Decimal] = defaultdict(Decimal)
    for result in await tx.find(AWARDS, prefix=auction.auction):
        won[result.participant] += result.amount
    rulebook = awards.rulebook_for(auction, tx.market)
    returns_excess = refunds.may_return_excess(auction, await queries.coming_rounds(tx), tx.now)
    for account in await tx.find(ACCOUNTS):
        participant = account.participant
        if amount := won[participant]:
            applied = awards.apply(account, auction, amount, tx.now, rulebook)
            await change(tx, participant, applied, reflects=auction.auction)
        if returns_excess:
            await _return_excess(tx, participant, auction)


async def _return_excess(tx: Transaction, participant: str, auction: AuctionCompleted) -> None:
    account = await load(tx, participant)
    if excess := refunds.request_excess(
        account, tx.next_id("R"), auction.deposits_due, tx.now, tx.rulebook
    ):
        await tx.emit(excess)


async def _purchase_paid(tx: Transaction, payment: PurchasePaid) -> None:
    account = await load(tx, payment.participant)
    await change(tx, account.participant, *awards.release_hold(account, payment))


async def _default_declared(tx: Transaction, default: DefaultDeclared) -> None:
    account = await load(tx, default.participant)
    await change(
        tx,
        account.participant,
        defaults.forfeit(account, default, tx.now),
        defaults.step_down(account, default.auction, tx.rulebook),
    )


async def _refund_consented(tx: Transaction, consent: RefundConsented) -> None:
    account = await load(tx, consent.participant)
    await change(tx, account.participant, refunds.pay_or_refuse(account))


async def _refund_declined(tx: Transaction, declined: RefundDeclined) -> None:
    await change(tx, declined.participant, RefundRefused.of(declined, reason=refunds.BACKS_BIDS))


async def _rulebook_amended(tx: Transaction, amendment: RulebookAmended) -> None:
    if "multipliers" in amendment.changes:
        await tx.emit(LimitReviewScheduled(on=amendment.effective_on))


REACTIONS: dict[type[Event], Reaction] = {
    AuctionCompleted: _auction_completed,
    PurchasePaid: _purchase_paid,
    DefaultDeclared: _default_declared,
    RefundConsented: _refund_consented,
    RefundDeclined: _refund_declined,
    RulebookAmended: _rulebook_amended,
}
