"""Routes for the public reports."""

from functools import partial
from typing import Annotated, Literal

from fastapi import Query
from starlette.responses import Response

from tr_clearing.files import pre_auction
from tr_clearing.queries import reports
from tr_clearing.schemas import (
    ClearingPrice,
    OfferRow,
    PostAuctionReport,
    PreAuctionReport,
    PriceHistory,
    ReportVersion,
)
from tr_shared.auctions import AuctionName
from tr_shared.http.call import Call
from tr_shared.http.downloads import REPORT_TYPES, TABLE_TYPES, ReportFormat, TableFormat, download
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.market_time import Day
from tr_shared.models import Page
from tr_shared.paths import PathName
from tr_shared.roles import PUBLIC
from tr_shared.routes import Router

router = Router("Reports")

Version = Annotated[int | None, Query(ge=1, le=999_999, description="By default the latest.")]
Part = Annotated[
    Literal["offers", "clearing-prices"], Query(description="Which table a CSV or xlsx file holds.")
]


@router.get(
    "/reports/pre-auction/{auction}", allow=PUBLIC, also_as=REPORT_TYPES, answer=PreAuctionReport
)
async def get_pre_auction_report(
    call: Call,
    auction: AuctionName,
    version: Version = None,
    format: ReportFormat = "json",
    table: Part = "offers",
) -> Response:
    """Offers, limits and past clearing prices, and links to the hourly data. XML has the offers."""
    report = await call.read(reports.pre_auction, auction, version)
    name, xml = f"{auction}_{table}_v{report.version}", partial(pre_auction.xml, report)
    if table == "offers":
        return await download(format, name, report, OfferRow, pre_auction.rows(report), xml)
    return await download(format, name, report, ClearingPrice, report.clearing_prices, xml)


@router.get("/reports/pre-auction/{auction}/versions", allow=PUBLIC)
async def list_pre_auction_versions(
    call: Call, auction: AuctionName, cursor: Cursor = None, limit: PageSize = 100
) -> Page[ReportVersion]:
    """The report's versions. It is reissued when its inputs change, until the last window opens."""
    return await call.read(reports.versions, auction, cursor, limit)


@router.get(
    "/reports/post-auction/{auction}", allow=PUBLIC, also_as=TABLE_TYPES, answer=PostAuctionReport
)
async def get_post_auction_report(
    call: Call, auction: AuctionName, format: TableFormat = "json"
) -> Response:
    """The MW sold and the price on each path, for every round cleared so far."""
    report = await call.read(reports.post_auction, auction)
    return await download(format, f"{auction}_results", report, ClearingPrice, report.results)


@router.get("/reports/clearing-prices", allow=PUBLIC, also_as=TABLE_TYPES, answer=PriceHistory)
async def get_price_history(
    call: Call, path: PathName | None = None, since: Day | None = None, format: TableFormat = "json"
) -> Response:
    """The clearing price of every round, on one path or on all."""
    history = await call.read(reports.price_history, path, since)
    return await download(format, "clearing_prices", history, ClearingPrice, history.prices)
