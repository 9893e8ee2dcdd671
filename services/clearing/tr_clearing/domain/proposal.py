"""A draft of a year's auctions, for the operator to adjust and publish.

The draft has a short-term auction for each month, and a long-term auction of two rounds for each
quarter. `_best_windows` chooses their days.
"""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, timedelta
from itertools import combinations

from tr_clearing.domain.auctions import Auction, numbers_used
from tr_clearing.domain.calendar import MOST_ROUNDS, Calendar, is_long_term, period
from tr_shared.events.clearing import RoundWindow
from tr_shared.market_time import at, day_of, days, month_start
from tr_shared.refusal import Invalid

Windows = tuple[RoundWindow, ...]


def auctions_of(year: int) -> Iterator[str]:
    """The auctions whose periods start in the year, in the order in which they are held."""
    for month in range(1, 13):
        if month % 3 == 1:
            yield f"LT_{year}{month:02}01"
        yield f"ST_{year}{month:02}01"


def propose(
    calendar: Calendar, year: int, announced: Mapping[str, Auction], now: datetime
) -> tuple[dict[str, Windows], dict[str, str]]:
    """The windows proposed for each auction, and the reason for each auction that is left out."""
    proposed, left_out = {}, {}
    for auction in auctions_of(year):
        before = announced.get(auction)
        if before and not before.is_cancelled:
            left_out[auction] = "It has been announced already."
        elif numbers_used(before) + (2 if is_long_term(auction) else 1) > MOST_ROUNDS:
            left_out[auction] = "Its cancelled rounds have left too few round numbers."
        elif windows := _best_windows(calendar, auction, now):
            proposed[auction] = windows
        else:
            left_out[auction] = "No day is left on which it could be held."
    return proposed, left_out


def _best_windows(calendar: Calendar, auction: str, now: datetime) -> Windows | None:
    """The best windows that the calendar allows after today, or None if it allows none.

    The preferences, most important first, are:

    1. Payment falls due before the period starts.
    2. The windows are as short as possible, which avoids weekends and holidays.
    3. The windows open as near as possible to the usual days.

    A short-term auction usually opens on the 6th of the month before its period. The rounds of a
    long-term auction usually open on the 12th and the 15th, two months before its period.
    """
    start, _ = period(auction)
    month_before = month_start(start, -1)
    # These days leave time for a long-term auction's rights to be paid for, or revoked and
    # offered again, before the next short-term auction opens.
    if is_long_term(auction):
        usual = [month_start(start, -2).replace(day=day) for day in (12, 15)]
    else:
        usual = [month_before.replace(day=6)]
    first, last = calendar.allowed_days(auction, usual[0])
    possible = [
        calendar.window(auction, day)
        for day in days(first, last)
        if calendar.business_days.includes(day) and at(day) > now
    ]

    def drawbacks(windows: Windows) -> tuple[timedelta, ...]:
        opens = [day_of(each.opens_at) for each in windows]
        return (
            sum((each.closes_at - each.opens_at for each in windows), timedelta()),
            sum((abs(day - aim) for day, aim in zip(opens, usual, strict=True)), timedelta()),
        )

    fallback = None
    for draft in sorted(combinations(possible, len(usual)), key=drawbacks):
        try:
            windows = calendar.windows(auction, [day_of(each.opens_at) for each in draft])
        except Invalid:
            continue
        if _payment_due(calendar, windows) < start:
            return windows
        fallback = fallback or windows
    return fallback


def _payment_due(calendar: Calendar, windows: Windows) -> date:
    return calendar.purchase_dates(day_of(windows[-1].closes_at)).payment_due
