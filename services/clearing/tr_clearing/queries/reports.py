"""The public reports."""

from collections.abc import Iterable
from datetime import date

from tr_clearing.domain.auctions import Auction
from tr_clearing.domain.pre_auction import HOURLY_HISTORY_MONTHS
from tr_clearing.queries.auctions import running_from
from tr_clearing.schemas import (
    ClearingPrice,
    HourlyData,
    PostAuctionReport,
    PreAuctionReport,
    PriceHistory,
    ReportVersion,
)
from tr_clearing.tables import AUCTIONS, REPORTS, report_key
from tr_shared.auctions import auction_of
from tr_shared.market_time import ONE_DAY, day_of, months_before
from tr_shared.models import Page
from tr_shared.paths import known_path
from tr_shared.refusal import NotFound
from tr_shared.store.view import View


async def pre_auction(view: View, name: str, version: int | None) -> PreAuctionReport:
    auction = await view.require(AUCTIONS, name, "auction")
    if not auction.report_version and not (version and auction.earlier_reports):
        until = "" if auction.completed else f" until {auction.report_on}"
        raise NotFound("pre-auction report of", f"{name}{until}")
    report = await view.get(REPORTS, report_key(name, version or auction.report_version))
    if report is None:
        raise NotFound(f"version {version} of the pre-auction report of", name)
    priced = await view.get_many(AUCTIONS, set(map(auction_of, report.priced_rounds)))
    prices = (each for each in _prices(priced.values()) if each.round in report.priced_rounds)
    return PreAuctionReport.of(
        report,
        start=auction.start,
        end=auction.end,
        clearing_prices=tuple(each for each in prices if each.sold_mw),
        hourly_data=_hourly_data(report.report_on),
    )


async def versions(view: View, name: str, cursor: str | None, limit: int) -> Page[ReportVersion]:
    await view.require(AUCTIONS, name, "auction")
    return (await view.page(REPORTS, cursor, limit, prefix=f"{name}/")).map(ReportVersion.of)


async def post_auction(view: View, name: str) -> PostAuctionReport:
    auction = await view.require(AUCTIONS, name, "auction")
    rounds = auction.earlier_rounds + auction.rounds
    if not any(each.is_over for each in rounds):
        raise NotFound("post-auction report of", f"{name} until a round of it has cleared")
    return PostAuctionReport(
        auction=name,
        complete=auction.completed is not None,
        cancelled_rounds=tuple(each.round for each in rounds if each.cancelled),
        results=tuple(_prices([auction])),
    )


async def price_history(view: View, path: str | None, since: date | None) -> PriceHistory:
    if path:
        path = known_path(path, view.market.zones)
    prices = (
        each
        for each in _prices(await running_from(view, since or date.min))
        if path in (None, each.product.path) and each.closed_on >= (since or date.min)
    )
    return PriceHistory(prices=tuple(prices))


def _prices(auctions: Iterable[Auction]) -> list[ClearingPrice]:
    prices = (
        ClearingPrice.of(
            result,
            round=round_.round,
            closed_on=day_of(round_.closes_at),
            injection_zone=result.product.path.partition("-")[0],
            withdrawal_zone=result.product.path.partition("-")[2],
            start=auction.start,
            end=auction.end,
        )
        for auction in auctions
        for round_ in auction.rounds
        for result in round_.results or ()
    )
    return sorted(prices, key=lambda each: (each.closed_on, each.round, each.product.order))


def _hourly_data(report_on: date) -> HourlyData:
    start, end = months_before(report_on, HOURLY_HISTORY_MONTHS), report_on - ONE_DAY
    url = f"/v1/settlement/reports/hourly?start={start}&end={end}"
    return HourlyData(start=start, end=end, json_url=url, csv_url=f"{url}&format=csv")
