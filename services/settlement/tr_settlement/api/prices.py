"""Routes for prices, flows and capability, and the trading days that they settle."""

import asyncio
from typing import Annotated

from fastapi import Query

from tr_settlement.commands import readings
from tr_settlement.commands.readings import Upload
from tr_settlement.files.flows import read_capability, read_flows
from tr_settlement.files.prices import read_prices
from tr_settlement.queries import days
from tr_settlement.schemas import LoadResult, TradingDay, UnsettledDay
from tr_shared import bounds
from tr_shared.events.settlement import FileKind
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.market_time import Day
from tr_shared.models import Page, Reason
from tr_shared.roles import OPERATOR, PUBLIC, STAFF
from tr_shared.routes import Router

router = Router("Prices")

Again = Annotated[
    bool, Query(description="Apply a file that was loaded before, to undo a later one.")
]


async def upload(call: Call, kind: FileKind, again: bool) -> Upload:
    return await asyncio.to_thread(Upload.of, call.file(), kind, again)


@router.post("/prices", allow=OPERATOR, upload_bytes=bounds.FILE_BYTES)
async def load_prices(call: Call, administered: bool = False, again: Again = False) -> LoadResult:
    """Load day-ahead or real-time prices, and settle their days at once.

    The body is IESO's day-ahead intertie XML; a table of `DeliveryDate, IntertiePLName,
    LMPComponent, HE1..HE24`; or a table of `date, hour, zone, price` and optionally `congestion`.
    Administered prices replace the market's. Only a sandbox takes days later than tomorrow.
    """
    zones = (await call.market()).zones
    loads = await asyncio.to_thread(read_prices, call.file(), zones, administered)
    file = await upload(call, "administered_prices" if administered else "prices", again)
    return await call.write(readings.load_prices, file, loads)


@router.post("/flows", allow=OPERATOR, upload_bytes=bounds.FILE_BYTES)
async def load_flows(call: Call, again: Again = False) -> LoadResult:
    """Load flows, and book the rents of their days.

    The body is IESO's IntertieScheduleFlow XML, or a table of `date, hour, zone, imports, exports`
    and optionally `actual`.
    """
    loads, unknown = await asyncio.to_thread(read_flows, call.file(), (await call.market()).zones)
    return await call.write(readings.load_flows, await upload(call, "flows", again), loads, unknown)


@router.post("/capability", allow=OPERATOR, upload_bytes=bounds.FILE_BYTES)
async def load_capability(call: Call, again: Again = False) -> LoadResult:
    """Load a table of `date, hour, path, mw` for the hourly report. It stops no payout."""
    loads = await asyncio.to_thread(read_capability, call.file(), (await call.market()).zones)
    return await call.write(
        readings.load_capability, await upload(call, "capability", again), loads
    )


@router.get("/days/{day}", allow=PUBLIC)
async def get_trading_day(call: Call, day: Day) -> TradingDay:
    """The settings that a day runs under, and what each path paid per MW."""
    return await call.read(days.trading_day, day)


@router.post("/days/{day}/declare-failure", allow=OPERATOR)
async def declare_day_ahead_failure(call: Call, day: Day, body: Reason) -> TradingDay:
    """The day-ahead market failed: rights pay nothing that day unless prices are administered."""
    return await call.write(readings.set_failure, day, True, body.reason)


@router.post("/days/{day}/withdraw-failure", allow=OPERATOR)
async def withdraw_day_ahead_failure(call: Call, day: Day, body: Reason) -> TradingDay:
    """Take back a declaration of failure, so that the market's prices count again."""
    return await call.write(readings.set_failure, day, False, body.reason)


@router.get("/unsettled-hours", allow=STAFF)
async def list_unsettled_hours(
    call: Call, cursor: Cursor = None, limit: PageSize = 100
) -> Page[UnsettledDay]:
    """Hours with rights held but no price, by day and path. Wholly unpriced past days count."""
    return await call.read(days.unsettled_page, cursor, limit)
