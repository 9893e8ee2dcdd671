"""Routes for holidays and the calendar of auctions."""

import asyncio
from typing import Annotated

from fastapi import Query
from starlette.responses import Response

from tr_clearing.commands import auctions, settings
from tr_clearing.domain.announcements import NewAuctions
from tr_clearing.domain.calendar import MOST_ROUNDS
from tr_clearing.domain.schedules import Schedule
from tr_clearing.domain.settings import NewHoliday
from tr_clearing.files.calendar_feed import CALENDAR_TYPE, feed
from tr_clearing.queries import calendar as queries
from tr_clearing.queries.auctions import all_summaries
from tr_clearing.schemas import AnnouncedAuctions, Holidays, Proposal
from tr_shared import bounds
from tr_shared.auctions import AuctionName
from tr_shared.http.call import Call
from tr_shared.market_time import Day
from tr_shared.roles import OPERATOR, PUBLIC, STAFF
from tr_shared.routes import Router

router = Router("Calendar")


@router.get("/holidays", allow=PUBLIC)
async def list_holidays(
    call: Call,
    year: Annotated[int | None, Query(ge=bounds.FIRST_YEAR, le=bounds.LAST_YEAR)] = None,
) -> Holidays:
    """The weekdays that are not business days in a year, by default this one."""
    return await call.read(queries.holidays, year)


@router.put("/holidays/{day}", allow=OPERATOR)
async def add_holiday(call: Call, day: Day, body: NewHoliday) -> Holidays:
    """Make a day a holiday. Windows already announced stay, until you move them."""
    return await call.write(settings.add_holiday, day, body.name)


@router.delete("/holidays/{day}", allow=OPERATOR)
async def remove_holiday(call: Call, day: Day) -> Holidays:
    """Make a holiday a business day."""
    return await call.write(settings.remove_holiday, day)


@router.get("/calendar/schedule", allow=PUBLIC)
async def get_schedule(
    call: Call, auction: AuctionName, opens: Annotated[list[Day], Query(max_length=MOST_ROUNDS)]
) -> Schedule:
    """The dates that an auction would have, given one `opens` for each round."""
    return await call.read(queries.preview, auction, opens)


@router.get("/calendar/proposal", allow=STAFF)
async def get_proposal(
    call: Call, year: Annotated[int, Query(gt=bounds.FIRST_YEAR, lt=bounds.LAST_YEAR)]
) -> Proposal:
    """A draft of the auctions whose delivery starts in a year. Nothing is announced."""
    return await call.read(queries.propose, year)


@router.post("/calendar/publish", allow=OPERATOR, status=201)
async def publish_calendar(call: Call, body: NewAuctions) -> AnnouncedAuctions:
    """Announce several auctions: all of them or, if one is refused, none."""
    return await call.write(auctions.announce_all, body)


@router.get("/calendar.ics", allow=PUBLIC, also_as=(CALENDAR_TYPE,))
async def get_calendar_feed(call: Call) -> Response:
    """Every auction's report, deposit, window, invoice and payment dates, as iCalendar."""
    summaries, now = await call.read(all_summaries)
    return Response(await asyncio.to_thread(feed, summaries, now), media_type=CALENDAR_TYPE)
