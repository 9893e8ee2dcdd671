"""Closing and moving windows, and keeping the record of downtime."""

from datetime import timedelta

from tr_bids.domain import validity, windows
from tr_bids.domain.windows import Window
from tr_bids.queries import windows as queries
from tr_bids.schemas import BidWindow
from tr_bids.signing_key import signer
from tr_bids.tables import BIDS, SIGNING_KEYS, WINDOWS
from tr_shared.auctions import auction_of
from tr_shared.events.bids import (
    BookSealed,
    DowntimeRecorded,
    SigningKeyPublished,
    WindowSuspended,
)
from tr_shared.refusal import Refusal
from tr_shared.store.transaction import Transaction


async def close(tx: Transaction, window: Window) -> None:
    """A valid round is sealed. An invalid one stays unsealed, and so unreadable."""
    if reason := await queries.shortfall(tx, window):
        await tx.emit(WindowSuspended(round=window.round, reason=reason))
    else:
        await _seal(tx, window, None)


async def accept(tx: Transaction, round_: str, reason: str) -> BidWindow:
    window = await tx.require(WINDOWS, round_, "round")
    if (phase := window.phase(tx.now)) != "suspended":
        raise Refusal("not_suspended", f"Only a suspended round is accepted. {round_} is {phase}.")
    await _seal(tx, window, reason)
    return await queries.window(tx, round_)


async def move(tx: Transaction, round_: str, wanted: windows.WindowMove) -> BidWindow:
    window = await tx.require(WINDOWS, round_, "round")
    auction = await tx.find(WINDOWS, prefix=auction_of(round_))
    rulebook = window.rulebook or tx.rulebook
    await tx.emit(windows.move(window, wanted, auction, tx.now, rulebook, tx.market.business_days))
    return await queries.window(tx, round_)


async def record_downtime(tx: Transaction, downtime: validity.NewDowntime) -> DowntimeRecorded:
    event = validity.recorded(downtime, tx.now)
    await tx.emit(event)
    return event


async def notice_silence(tx: Transaction) -> None:
    """Runs before anything else in a batch, so a round cannot close ahead of its downtime."""
    if tx.position and tx.silence > timedelta(seconds=tx.rulebook.heartbeat_gap_seconds):
        reason = "The bids service recorded no heartbeat."
        await tx.emit(
            DowntimeRecorded(
                start=tx.now - tx.silence, end=tx.now, source="heartbeat", reason=reason
            )
        )


async def publish_signing_key(tx: Transaction) -> None:
    public_key = signer(tx.settings.signing_key_file).public_key
    if await tx.get(SIGNING_KEYS, public_key) is None:
        await tx.emit(SigningKeyPublished(public_key=public_key, published_at=tx.now))


async def _seal(tx: Transaction, window: Window, accepted_because: str | None) -> None:
    book = [each.bid for each in await tx.find(BIDS, prefix=f"{window.round}/")]
    seal = signer(tx.settings.signing_key_file).seal(window.round, book)
    await tx.emit(
        BookSealed.of(
            seal, closed_at=window.closes_at, bids=book, accepted_because=accepted_because
        )
    )
