"""Reading windows, bids and exposure."""

import asyncio

from tr_bids.domain import receipts, validity
from tr_bids.domain.exposure import Bidder
from tr_bids.domain.windows import Window
from tr_bids.schemas import BidWindow, Exposure, Receipts, RoundExposure
from tr_bids.tables import BIDDERS, BIDS, DOWNTIME, WINDOWS, bid_key
from tr_shared.events.bids import Gap
from tr_shared.market_time import day_of
from tr_shared.models import Page
from tr_shared.money import ZERO
from tr_shared.refusal import Forbidden, NotFound, Refusal
from tr_shared.store.view import View


async def bidder(view: View, participant: str) -> Bidder:
    return await view.get(BIDDERS, participant) or Bidder(participant=participant)


async def exposure(view: View, participant: str) -> Exposure:
    found = await bidder(view, participant)
    rounds = []
    for each in sorted(await view.find(WINDOWS), key=lambda each: each.opens_at):
        bids, awards = found.bids.get(each.round, ZERO), found.awards.get(each.round, ZERO)
        if bids or awards or each.stopped in (None, "suspended"):
            limit = found.limit(each.deposits_due)
            rounds.append(
                RoundExposure(
                    round=each.round,
                    phase=each.phase(view.now),
                    bids=bids,
                    awards=awards,
                    limit=limit,
                    headroom=limit - found.exposure,
                )
            )
    return Exposure.of(found, exposure=found.exposure, rounds=rounds)


async def window(view: View, round_: str) -> BidWindow:
    return await _summary(view, await view.require(WINDOWS, round_, "round"))


async def windows(view: View, cursor: str | None, limit: int) -> Page[BidWindow]:
    page = await view.page(WINDOWS, cursor, limit)
    return Page(items=[await _summary(view, each) for each in page.items], next=page.next)


async def shortfall(view: View, window: Window) -> str | None:
    downtime = map(Gap.of, await view.find(DOWNTIME, first=str(day_of(window.opens_at))))
    rulebook = window.rulebook or view.rulebook
    return validity.shortfall(window, downtime, rulebook, view.market.business_days)


async def is_sealed(view: View, round_: str) -> bool:
    found = await view.get(WINDOWS, round_)
    return found is not None and found.seal is not None


async def suspended_rounds(view: View) -> int:
    """Rounds that closed invalid, and wait for the operator."""
    return sum(each.stopped == "suspended" for each in await view.find(WINDOWS))


async def bids(view: View, round_: str, participant: str | None, *, own: bool) -> Receipts:
    """One participant's bids in a round, or everyone's."""
    await view.require(WINDOWS, round_, "round")
    if not own and not await is_sealed(view, round_):
        raise Forbidden("not_sealed", f"Only its owner sees a bid until {round_} is sealed.")
    prefix = bid_key(round_, participant) if participant else f"{round_}/"
    found = await view.find(BIDS, prefix=prefix)
    return Receipts(round=round_, receipts=[receipts.Receipt.of(each) for each in found])


async def proof(view: View, round_: str, participant: str, path: str) -> receipts.Proof:
    seal = (await view.require(WINDOWS, round_, "round")).seal
    if seal is None:
        raise Refusal("not_sealed", f"There is no proof until {round_} is sealed.")
    if await view.get(BIDS, bid_key(round_, participant, path)) is None:
        raise NotFound("bid on", f"{path} in {round_}")
    book = [each.bid for each in await view.find(BIDS, prefix=f"{round_}/")]
    index = [(bid.participant, bid.path) for bid in book].index((participant, path))
    tree = await asyncio.to_thread(receipts.tree, round_, book)
    siblings = [each.hex() for each in tree.siblings(index)]
    return receipts.Proof(seal=seal, index=index, siblings=siblings)


async def _summary(view: View, window: Window) -> BidWindow:
    return BidWindow.of(
        window,
        phase=window.phase(view.now),
        offers=list(window.offers.values()),
        shortfall=None if window.stopped else await shortfall(view, window),
    )
