"""Closing and moving windows, and keeping the record of downtime."""

from functools import partial

from tr_bids.commands.bids import withdraw_frozen_offers
from tr_bids.commands.key_resets import consent_to_resets
from tr_bids.domain import closing, validity, windows
from tr_bids.domain.windows import Window
from tr_bids.queries import sealing, windows as queries
from tr_bids.schemas import BidWindow
from tr_bids.signing_key import signer
from tr_bids.tables import SALEABLE_RIGHTS, SIGNING_KEYS, WINDOWS
from tr_shared.auctions import auction_of
from tr_shared.events.bids import (
    DowntimeRecorded,
    SigningKeyPublished,
)
from tr_shared.service import Read
from tr_shared.store.transaction import Transaction
from tr_shared.store.writer import Command


async def plan_close(read: Read, window: Window) -> Command:
    return partial(_close, window, await read(sealing.draft, window.round))


async def _close(window: Window, draft: sealing.Draft, tx: Transaction) -> None:
    shortfall = await queries.shortfall(tx, window)
    book = await sealing.final_book(tx, window.round, draft)
    await tx.emit(closing.close(window, shortfall, book, signer(tx.settings.signing_key_file)))
    await consent_to_resets(tx)


async def accept(tx: Transaction, round_: str, reason: str) -> BidWindow:
    window = await tx.require(WINDOWS, round_, "round")
    closing.check_suspended(window, tx.now)
    book = await sealing.final_book(tx, round_, await sealing.draft(tx, round_))
    await tx.emit(closing.accept(window, reason, book, signer(tx.settings.signing_key_file)))
    await consent_to_resets(tx)
    return await queries.window(tx, round_)


async def move(tx: Transaction, round_: str, wanted: windows.WindowMove) -> BidWindow:
    window = await tx.require(WINDOWS, round_, "round")
    auction = await tx.find(WINDOWS, prefix=auction_of(round_))
    rulebook = window.rulebook or tx.rulebook
    moved = windows.move(window, wanted, auction, tx.now, rulebook, tx.market.business_days)
    await tx.emit(moved)
    # Rights may have been frozen while the window was suspended.
    for counted in await tx.find(SALEABLE_RIGHTS) if window.resale else ():
        if round_ in counted.rounds and counted.request is None:
            await withdraw_frozen_offers(tx, counted)
    if (moved.opens_at, moved.closes_at) == (window.opens_at, window.closes_at):
        tx.warn(f"No time changed, because {round_} already runs {windows.describe(window)}.")
    summary = await queries.window(tx, round_)
    if summary.shortfall:
        tx.warn(f"{round_} will be suspended when it closes. {summary.shortfall}")
    return summary


async def record_downtime(tx: Transaction, downtime: validity.NewDowntime) -> DowntimeRecorded:
    event = validity.recorded(downtime, tx.now)
    await tx.emit(event)
    affected = [each for each in await queries.unsealed(tx) if validity.overlaps(each, event)]
    if not affected:
        tx.warn("This downtime changes no round, because it is in no window that is still open.")
    for window in affected:
        if not window.stopped and (shortfall := await queries.shortfall(tx, window)):
            tx.warn(f"{window.round} will be suspended when it closes. {shortfall}")
    return event


async def record_missed_heartbeat(tx: Transaction) -> None:
    """Runs first in every batch, so that downtime is on record before any window closes."""
    if tx.position and (
        downtime := validity.missed_heartbeat(tx.time_since_last_commit, tx.now, tx.rulebook)
    ):
        await tx.emit(downtime)


async def publish_signing_key(tx: Transaction) -> None:
    public_key = signer(tx.settings.signing_key_file).public_key
    if await tx.get(SIGNING_KEYS, public_key) is None:
        await tx.emit(SigningKeyPublished(public_key=public_key, published_at=tx.now))
