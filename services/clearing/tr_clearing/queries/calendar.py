"""Holidays, and the dates of auctions that are not announced yet."""

import asyncio
from collections.abc import Sequence
from datetime import date

from tr_clearing.domain import cautions, proposal
from tr_clearing.domain.announcements import NewAuction
from tr_clearing.domain.auctions import numbers_used
from tr_clearing.domain.calendar import Calendar
from tr_clearing.domain.schedules import Schedule, schedule
from tr_clearing.schemas import Holiday, Holidays, Proposal
from tr_clearing.tables import AUCTIONS
from tr_shared.store.view import View


async def holidays(view: View, year: int | None) -> Holidays:
    year = year or view.today.year
    listed = view.market.business_days.holidays(year).items()
    return Holidays(year=year, holidays=tuple(Holiday(day=day, name=name) for day, name in listed))


async def preview(view: View, auction: str, opens: Sequence[date]) -> Schedule:
    calendar = Calendar.of(view.market)
    windows = calendar.windows(auction, opens, numbers_used(await view.get(AUCTIONS, auction)))
    return _with_notice_warnings(view.today, schedule(calendar, auction, windows))


async def propose(view: View, year: int) -> Proposal:
    calendar = Calendar.of(view.market)
    announced = await view.get_many(AUCTIONS, proposal.auctions_of(year))
    drafts, left_out = await asyncio.to_thread(
        proposal.propose, calendar, year, announced, view.now
    )
    schedules = tuple(
        _with_notice_warnings(view.today, schedule(calendar, *each)) for each in drafts.items()
    )
    auctions = (
        NewAuction(auction=each.auction, opens=tuple(round_.opens for round_ in each.rounds))
        for each in schedules
    )
    return Proposal(year=year, auctions=tuple(auctions), schedules=schedules, left_out=left_out)


def _with_notice_warnings(today: date, dates: Schedule) -> Schedule:
    late = cautions.short_notice(dates.pre_auction_report, dates.rounds[0].deposits_due, today)
    return dates.but(warnings=(*dates.warnings, *late))
