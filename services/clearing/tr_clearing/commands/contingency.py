"""Advisories, holds and cancellations. An advisory is logged before each change to a round."""

from tr_clearing.commands.auctions import conclude
from tr_clearing.domain import contingency
from tr_clearing.queries import auctions as queries
from tr_clearing.schemas import AuctionDetail, AuctionRound
from tr_clearing.tables import AUCTIONS
from tr_shared.auctions import auction_of
from tr_shared.events.clearing import AdvisoryPosted
from tr_shared.store.transaction import Transaction

_ACTIONS = {
    "hold": (contingency.hold, "The clearing of {} is held"),
    "release": (contingency.release, "The hold on the clearing of {} is lifted"),
    "retry": (contingency.retry, "The clearing of {} is being tried again"),
    "cancel": (contingency.cancel, "{} is cancelled"),
}


async def advise(tx: Transaction, message: str, auction: str | None) -> AdvisoryPosted:
    if auction is not None:
        await tx.require(AUCTIONS, auction, "auction")
    advisory = AdvisoryPosted(
        advisory_id=tx.next_id("A"), message=message, auction=auction, posted_at=tx.now
    )
    await tx.emit(advisory)
    return advisory


async def intervene(tx: Transaction, action: str, name: str, reason: str) -> AuctionRound:
    decide, notice = _ACTIONS[action]
    _, round_ = await queries.locate(tx, name)
    event = decide(round_, reason, tx.now)
    await advise(tx, f"{notice.format(name)}: {reason}", auction_of(name))
    await conclude(tx, auction_of(name), event)
    return await queries.one_round(tx, name)


async def cancel_auction(tx: Transaction, name: str, reason: str) -> AuctionDetail:
    auction = await tx.require(AUCTIONS, name, "auction")
    events = contingency.cancel_auction(auction, reason, tx.now)
    for event in events:
        await advise(tx, f"{event.round} is cancelled: {reason}", name)
    await conclude(tx, name, *events)
    return await queries.detail(tx, name)
