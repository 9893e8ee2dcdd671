"""What the service does about other services' events."""

from tr_bids.domain import exposure
from tr_bids.queries import bidders as queries
from tr_bids.tables import BIDDERS, WINDOWS
from tr_shared.events.base import Event
from tr_shared.events.bids import (
    ExposureReplaced,
    Gap,
    OffersPosted,
    RefundConsented,
    RefundDeclined,
    WindowCancelled,
    WindowScheduled,
)
from tr_shared.events.clearing import AuctionAnnounced, RightsAwarded, RoundCancelled, RoundOffered
from tr_shared.events.deposits import LimitChanged, RefundRequested
from tr_shared.money import ZERO
from tr_shared.service import Reaction
from tr_shared.store.transaction import Transaction


async def _auction_announced(tx: Transaction, auction: AuctionAnnounced) -> None:
    await tx.emit(*map(WindowScheduled.of, auction.rounds))


async def _round_offered(tx: Transaction, offered: RoundOffered) -> None:
    window = await tx.require(WINDOWS, offered.round, "round")
    late = window.rulebook is None and tx.now > window.opens_at
    # In a sandbox the offers are late whenever the clock jumps past the opening: no downtime.
    counts = late and (offered.delayed or not tx.market.sandbox)
    gap = Gap(start=window.opens_at, end=tx.now) if counts else None
    await tx.emit(OffersPosted.of(offered, gap=gap))


async def _round_cancelled(tx: Transaction, cancelled: RoundCancelled) -> None:
    await tx.emit(WindowCancelled.of(cancelled))
    for bidder in await tx.find(BIDDERS):
        if cancelled.round in bidder.bids:
            await tx.emit(
                ExposureReplaced.of(cancelled, participant=bidder.participant, awards=ZERO)
            )


async def _rights_awarded(tx: Transaction, result: RightsAwarded) -> None:
    await tx.emit(ExposureReplaced.of(result, awards=result.amount))


async def _limit_changed(tx: Transaction, change: LimitChanged) -> None:
    await tx.emit(exposure.limit_applied(await queries.bidder(tx, change.participant), change))


async def _refund_requested(tx: Transaction, refund: RefundRequested) -> None:
    """Consent and the lower limit are one event, so no bid can slip in between them."""
    bidder = await queries.bidder(tx, refund.participant)
    windows = await tx.get_many(WINDOWS, [*bidder.bids, *bidder.awards])
    deposits_due = {round_: window.deposits_due for round_, window in windows.items()}
    if exposure.is_backed(bidder, refund.limits_after_refund, deposits_due):
        await tx.emit(RefundConsented.of(refund, limits=refund.limits_after_refund))
    else:
        await tx.emit(RefundDeclined.of(refund))


REACTIONS: dict[type[Event], Reaction] = {
    AuctionAnnounced: _auction_announced,
    RoundOffered: _round_offered,
    RoundCancelled: _round_cancelled,
    RightsAwarded: _rights_awarded,
    LimitChanged: _limit_changed,
    RefundRequested: _refund_requested,
}
