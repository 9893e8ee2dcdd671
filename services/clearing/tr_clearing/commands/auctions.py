"""Announcing auctions, and taking each through its deadlines: report, offer, clear, complete."""

import asyncio
from functools import partial
from importlib import import_module

from tr_clearing.commands.offers import emit_and_revise
from tr_clearing.domain import announcements, cautions, offers, pre_auction, results
from tr_clearing.domain.auction_clearing import ClearingFailed, clear, sealed_bids
from tr_clearing.domain.auctions import Auction, Round
from tr_clearing.domain.calendar import period
from tr_clearing.queries import auctions as queries
from tr_clearing.schemas import AnnouncedAuctions, AuctionDetail
from tr_clearing.tables import AUCTIONS, BOOKS
from tr_shared.events.base import Event
from tr_shared.events.bids import BookSealed
from tr_shared.events.certificates import RoundTerms
from tr_shared.events.clearing import RoundFailed
from tr_shared.logs import logger
from tr_shared.service import Read
from tr_shared.store.transaction import Transaction
from tr_shared.store.writer import Command


async def load_solver(_replica: object) -> None:
    """Loading OR-Tools holds up every request for a moment, so it is not left until a close."""
    import_module("ortools.linear_solver.pywraplp")


async def announce(tx: Transaction, wanted: announcements.NewAuction) -> AuctionDetail:
    start, _ = period(wanted.auction)  # However long ago that was, it may have been announced.
    supply = await queries.supply(tx, min(start, await queries.horizon(tx)))
    await tx.emit(announcements.announce(supply, wanted))
    tx.warn(*cautions.without_capability(supply, wanted.offers or {}))
    tx.warn(*cautions.high_reserves(supply, wanted.auction, wanted.reserve_prices))
    detail = await queries.detail(tx, wanted.auction)
    auction = await tx.require(AUCTIONS, wanted.auction, "auction")
    tx.warn(*cautions.without_room(auction, detail.limits))
    tx.warn(*cautions.about_resale(supply, auction, detail.limits))
    late = cautions.short_notice(detail.report_on, detail.rounds[0].deposits_due, tx.today)
    return detail.but(warnings=(*detail.warnings, *late))


async def announce_all(tx: Transaction, wanted: announcements.NewAuctions) -> AnnouncedAuctions:
    return AnnouncedAuctions(auctions=tuple([await announce(tx, each) for each in wanted.auctions]))


async def plan(read: Read, auction: Auction) -> Command:
    """The command for the auction's deadline. A round is solved here, outside the write lock.

    The operator may hold or cancel the round while it is being solved. If that gets the lock
    first, it changes the auction's row, and the timer drops this command. If this command gets
    the lock first, the round is cleared, and the hold or cancellation is refused.
    """
    round_ = auction.current
    assert round_ is not None and auction.next_task is not None
    if auction.next_task[0] == "report":
        return partial(_publish_report, auction)
    if round_.offered is None:
        return partial(_offer, auction, round_)
    book = await read(lambda view: view.require(BOOKS, round_.round, "sealed book"))
    events = await asyncio.to_thread(_solve, results.terms_of(auction, round_.offered), book)
    return lambda tx: conclude(tx, auction.auction, *events)


async def conclude(tx: Transaction, name: str, *events: Event) -> None:
    """Emit events about an auction's rounds, and complete the auction if every round is over."""
    await tx.emit(*events)
    completed = results.completion(await tx.require(AUCTIONS, name, "auction"), tx.market)
    await emit_and_revise(tx, *([completed] if completed else []))


async def _publish_report(auction: Auction, tx: Transaction) -> None:
    await tx.emit(pre_auction.report(await queries.supply(tx), auction))


async def _offer(auction: Auction, round_: Round, tx: Transaction) -> None:
    await emit_and_revise(tx, offers.offer(await queries.supply(tx), auction, round_))


def _solve(terms: RoundTerms, book: BookSealed) -> list[Event]:
    try:
        bids = sealed_bids(book.bids.texts)
        cleared = results.cleared(book.round, book.root, terms, clear(terms, bids))
    except ClearingFailed as failure:
        code, causes = failure.code, failure.figures["causes"]
    except Exception as error:
        # An automatic retry would fail in the same way. Recording the failure tells the operator.
        code, causes = "solver_failed", [f"{type(error).__name__}: {error}"]
    else:
        return [cleared, *(results.awarded(cleared, each) for each in sorted(cleared.awards))]
    # The causes are left out of this message, because they may reveal bids.
    logger.error("clearing failed", round=book.round, code=code)
    return [RoundFailed(round=book.round, code=code, causes=causes)]
