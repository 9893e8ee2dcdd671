"""Auctions, their rounds, and the supply that they draw on."""

from datetime import date, datetime

from tr_clearing.domain import cautions, results
from tr_clearing.domain.auctions import Auction, Round
from tr_clearing.domain.offers import limits_outlook, outlook
from tr_clearing.domain.pre_auction import PRICE_HISTORY_MONTHS
from tr_clearing.domain.quantities import Supply
from tr_clearing.schemas import AuctionDetail, AuctionRound, AuctionState, AuctionSummary
from tr_clearing.tables import AUCTIONS, PATHS, RESTRICTIONS, SHARED_LIMITS
from tr_shared.auctions import auction_of
from tr_shared.market_time import months_before
from tr_shared.models import Page
from tr_shared.refusal import NotFound
from tr_shared.store.view import View


async def running_from(view: View, day: date) -> list[Auction]:
    """Every auction whose period ends on or after a day, and none that began over a year before."""
    earliest = f"{day.year - 1:04}{day.month:02}"
    found = [
        await view.find(AUCTIONS, prefix=kind, first=kind + earliest) for kind in ("LT_", "ST_")
    ]
    return [each for kind in found for each in kind]


async def horizon(view: View) -> date:
    """The earliest day that still matters: a report lists the prices of rounds since then."""
    reports = [each.report_on for each in await view.find(AUCTIONS, is_complete=False)]
    return months_before(min([view.today, *reports]), PRICE_HISTORY_MONTHS)


async def supply(view: View, from_day: date | None = None) -> Supply:
    """Auctions that ended long before `from_day`, which is by default the horizon, are left out."""
    return Supply(
        now=view.now,
        market=view.market,
        auctions=await running_from(view, from_day or await horizon(view)),
        paths={each.path: each for each in await view.find(PATHS)},
        restrictions=await view.find(RESTRICTIONS),
        limits=await view.find(SHARED_LIMITS),
    )


async def locate(view: View, round_: str) -> tuple[Auction, Round]:
    auction = await view.get(AUCTIONS, auction_of(round_))
    if auction is None or (found := auction.round(round_)) is None:
        raise NotFound("round", round_)
    return auction, found


async def summaries(view: View, cursor: str | None, limit: int) -> Page[AuctionSummary]:
    return (await view.page(AUCTIONS, cursor, limit)).map(lambda each: summary(view, each))


async def all_summaries(view: View) -> tuple[list[AuctionSummary], datetime]:
    """The summary of every auction, and the market time at which they were read."""
    return [summary(view, each) for each in await view.find(AUCTIONS)], view.now


async def detail(view: View, name: str) -> AuctionDetail:
    auction = await view.require(AUCTIONS, name, "auction")
    current, brief = await supply(view, auction.start), summary(view, auction)
    offers = outlook(current, auction)
    warnings = (
        *cautions.late_payment(auction.start, brief.payment_due),
        *cautions.about_offers(current, auction, offers),
    )
    limits = limits_outlook(current, auction, offers)
    return AuctionDetail.of(auction, **dict(brief), offers=offers, limits=limits, warnings=warnings)


async def one_round(view: View, round_: str) -> AuctionRound:
    return _round((await locate(view, round_))[1], view.now)


def summary(view: View, auction: Auction) -> AuctionSummary:
    return AuctionSummary.of(
        auction,
        **dict(results.billing(auction, view.market)),
        state=_state(auction, view.now),
        rounds=tuple(_round(each, view.now) for each in auction.rounds),
    )


async def failed_rounds(view: View) -> int:
    """Rounds whose clearing failed, and which wait for the operator to retry or cancel."""
    return await _count(view, "failed")


async def held_rounds(view: View) -> int:
    """Closed rounds whose clearing the operator is holding."""
    return await _count(view, "held")


async def _count(view: View, phase: str) -> int:
    under_way = await view.find(AUCTIONS, is_complete=False)
    rounds = (each for auction in under_way for each in auction.rounds)
    return sum(each.phase(view.now) == phase for each in rounds)


def _round(round_: Round, now: datetime) -> AuctionRound:
    offers = round_.offered.offers if round_.offered else None
    limits = round_.offered.limits if round_.offered else ()
    held = round_.held and not round_.is_over
    return AuctionRound.of(round_, state=round_.phase(now), offers=offers, limits=limits, held=held)


def _state(auction: Auction, now: datetime) -> AuctionState:
    if auction.completed:
        return "cancelled" if auction.is_cancelled else "complete"
    return "under_way" if any(each.has_opened(now) for each in auction.rounds) else "scheduled"
