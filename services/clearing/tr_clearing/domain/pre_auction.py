"""What the pre-auction report holds, and when it needs a new version."""

from operator import attrgetter

from tr_clearing.domain.auctions import Auction
from tr_clearing.domain.offers import limits_outlook, outlook
from tr_clearing.domain.quantities import Supply
from tr_shared.events.clearing import PreAuctionReportPublished
from tr_shared.market_time import day_of, months_before

PRICE_HISTORY_MONTHS = 18
HOURLY_HISTORY_MONTHS = 12


def report(supply: Supply, auction: Auction) -> PreAuctionReportPublished:
    """The next version of an auction's pre-auction report.

    The report gives the auction's quantities as they stand now. It also names the cleared rounds
    whose prices it lists: all that closed no more than 18 months before the report's due date,
    including any that have closed since that date.
    """
    since = months_before(auction.report_on, PRICE_HISTORY_MONTHS)
    priced = sorted(
        (round_.closes_at, round_.round)
        for each in supply.auctions
        for round_ in each.rounds
        if round_.results is not None and day_of(round_.closes_at) >= since
    )
    offers = outlook(supply, auction)
    return PreAuctionReportPublished(
        auction=auction.auction,
        version=auction.reports_published + 1,
        published_at=supply.now,
        report_on=auction.report_on,
        offers=offers,
        limits=limits_outlook(supply, auction, offers),
        priced_rounds=tuple(name for _, name in priced),
    )


def reissue(
    supply: Supply, auction: Auction, latest: PreAuctionReportPublished
) -> PreAuctionReportPublished | None:
    """A new version of the report, if its offers, limits or list of cleared rounds has changed."""
    fresh = report(supply, auction)
    contents = attrgetter("offers", "limits", "priced_rounds")
    return None if contents(fresh) == contents(latest) else fresh
