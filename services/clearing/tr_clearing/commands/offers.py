"""Overriding offers, and revising offers and pre-auction reports when their inputs change."""

from tr_clearing.domain import cautions, offers, pre_auction
from tr_clearing.queries import auctions as queries
from tr_clearing.schemas import AuctionDetail
from tr_clearing.tables import AUCTIONS, REPORTS, report_key
from tr_shared.events.base import Event
from tr_shared.paths import known_path
from tr_shared.store.transaction import Transaction


async def emit_and_revise(tx: Transaction, *events: Event) -> None:
    """Emit events that may affect quantities, and then revise what depends on the quantities.

    Offers that are already fixed are revised if their round has not opened. A published pre-auction
    report is reissued if it has changed and its auction has a round yet to open.
    """
    await tx.emit(*events)
    supply = await queries.supply(tx)
    # Rounds are revised from the last to open, so that a cut in ATC falls on the latest round.
    current_rounds = [(each, each.current) for each in supply.auctions if each.current]
    for auction, round_ in sorted(current_rounds, key=lambda each: each[1].opens_at, reverse=True):
        if round_.offered and round_.is_yet_to_open(tx.now):
            revised = offers.offer(supply, auction, round_)
            if revised != round_.offered:
                await tx.emit(revised)
                supply = await queries.supply(tx)
    for auction in supply.auctions:
        if auction.report_version and any(each.is_yet_to_open(tx.now) for each in auction.rounds):
            key = report_key(auction.auction, auction.report_version)
            latest = await tx.require(REPORTS, key, "report")
            if reissued := pre_auction.reissue(supply, auction, latest):
                await tx.emit(reissued)


async def override(
    tx: Transaction, name: str, path: str, wanted: offers.NewOverride
) -> AuctionDetail:
    auction = await tx.require(AUCTIONS, name, "auction")
    path = known_path(path, tx.market.zones)
    supply = await queries.supply(tx)
    await emit_and_revise(tx, offers.override(supply, auction, path, wanted))
    tx.warn(*cautions.without_capability(supply, {path: wanted.mw}))
    if await tx.get(AUCTIONS, name) == auction:
        had = "no override" if wanted.mw is None else f"this override of {wanted.mw} MW"
        tx.warn(f"No offer changed, because {name} already had {had} on {path}.")
    return await queries.detail(tx, name)
