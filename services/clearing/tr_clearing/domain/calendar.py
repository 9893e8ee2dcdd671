"""When an auction may be held, and the dates that follow from the days its windows open.

A short-term auction, such as `ST_20250901`, sells one month in one round. A long-term auction, such
as `LT_20251001`, sells twelve months in two or more rounds. The date in the name is the first day
sold. A window is the time during which a round takes bids.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from tr_shared import bounds
from tr_shared.auctions import first_day_sold, round_id
from tr_shared.business_days import BusinessDays
from tr_shared.events.clearing import RoundWindow
from tr_shared.market import Market
from tr_shared.market_time import ONE_DAY, at, day_of, month_start
from tr_shared.purchase_dates import PurchaseDates, purchase_dates
from tr_shared.refusal import Invalid
from tr_shared.rulebook import Rulebook

MOST_ROUNDS = 9


def is_long_term(auction: str) -> bool:
    return auction.startswith("LT")


def period(auction: str) -> tuple[date, date]:
    """The first and last day of the period that the auction sells.

    A short-term period must start on the first day of a month. A long-term period must start on the
    first day of January, April, July or October.
    """
    try:
        start = first_day_sold(auction)
    except ValueError:
        raise Invalid("bad_auction_name", f"{auction} does not end in a date, YYYYMMDD.") from None
    if not bounds.FIRST_YEAR < start.year < bounds.LAST_YEAR:
        years = f"{bounds.FIRST_YEAR + 1} to {bounds.LAST_YEAR - 1}"
        raise Invalid("bad_auction_name", f"{auction} must start in a year from {years}.")
    months, unit = (12, "quarter") if is_long_term(auction) else (1, "month")
    if start.day != 1 or (is_long_term(auction) and start.month % 3 != 1):
        raise Invalid("bad_auction_name", f"{auction} must start on the first day of a {unit}.")
    return start, month_start(start, months) - ONE_DAY


@dataclass(frozen=True)
class Calendar:
    rulebook: Callable[[date], Rulebook]
    """The settings in force on a day."""
    business_days: BusinessDays

    @classmethod
    def of(cls, market: Market) -> "Calendar":
        return cls(market.rulebook, market.business_days)

    @classmethod
    def default(cls) -> "Calendar":
        return cls(lambda _: Rulebook(), BusinessDays())

    def windows(
        self, auction: str, opens: Sequence[date], numbers_used: int = 0
    ) -> tuple[RoundWindow, ...]:
        """The window of each round, given the day on which each opens. Refuses a bad schedule.

        - A short-term auction has one round, and a long-term auction has 2 to 9.
        - Each window must open and close within the auction's `allowed_days`.
        - Each window must open on a business day.
        - Each window must open after the window before it has closed.
        - The rounds are numbered after `numbers_used`, and no number is higher than 9.
        """
        period(auction)
        _check_round_count(auction, len(opens))
        if numbers_used + len(opens) > MOST_ROUNDS:
            detail = (
                f"Round numbers end at {MOST_ROUNDS}, and the cancelled rounds of {auction} have "
                f"used {numbers_used}. That leaves {MOST_ROUNDS - numbers_used}, not {len(opens)}."
            )
            raise Invalid("wrong_round_count", detail)
        windows = tuple(
            self.window(round_id(auction, number), day)
            for number, day in enumerate(opens, numbers_used + 1)
        )
        for window in windows:
            self._check_days(auction, window)
        for earlier, later in pairwise(windows):
            if later.opens_at <= earlier.closes_at:
                raise Invalid(
                    "rounds_overlap",
                    f"{later.round} opens on {day_of(later.opens_at)}, but must wait for the "
                    f"results of {earlier.round}, which closes on {day_of(earlier.closes_at)}.",
                )
        return windows

    def window(self, round_: str, opens: date) -> RoundWindow:
        """A round's times and deposit date, under the rulebook of the day on which it opens.

        The window opens at `window_opens_hour` (09:00). It closes `window_days` (1) business days
        later, at `window_closes_hour` (17:00). Deposits are due `deposit_lead_days` (5) business
        days before it opens.
        """
        rulebook = self.rulebook(opens)
        closes = self.business_days.add(opens, rulebook.window_days)
        return RoundWindow(
            round=round_,
            opens_at=at(opens, rulebook.window_opens_hour),
            closes_at=at(closes, rulebook.window_closes_hour),
            deposits_due=self.business_days.add(opens, -rulebook.deposit_lead_days),
        )

    def allowed_days(self, auction: str, on: date) -> tuple[date, date]:
        """The first and last day on which a window may be open, under the rulebook of `on`.

        A long-term auction is held 30 to 90 calendar days before its period starts. A short-term
        auction is held from the 1st to the 15th of the month before its period.
        """
        start, rulebook = first_day_sold(auction), self.rulebook(on)
        if is_long_term(auction):
            return (
                start - timedelta(days=rulebook.long_term_max_lead_calendar_days),
                start - timedelta(days=rulebook.long_term_min_lead_calendar_days),
            )
        first = month_start(start, -1)
        return first, first.replace(day=rulebook.short_term_last_day_of_month)

    def report_on(self, first_opens: date) -> date:
        """The day on which the pre-auction report is due.

        The report is due `report_lead_calendar_days` (30) before the first window opens. If that is
        not a business day, the report is due on the business day before.
        """
        lead = timedelta(days=self.rulebook(first_opens).report_lead_calendar_days)
        return self.business_days.on_or_before(first_opens - lead)

    def purchase_dates(self, trading_day: date) -> PurchaseDates:
        """The invoice and payment dates, under the rulebook of the trading day."""
        return purchase_dates(trading_day, self.rulebook(trading_day), self.business_days)

    def _check_days(self, auction: str, window: RoundWindow) -> None:
        opens, closes = day_of(window.opens_at), day_of(window.closes_at)
        first, last = self.allowed_days(auction, opens)
        if opens < first or closes > last:
            raise Invalid(
                "outside_auction_days",
                f"{window.round} would run from {opens} to {closes}, "
                f"but {auction} must be held between {first} and {last}.",
                first=first,
                last=last,
            )
        if not self.business_days.includes(opens):
            what = self.business_days.holidays(opens.year).get(opens, f"a {opens:%A}")
            detail = f"A window opens on a business day, and {opens} is {what}."
            raise Invalid("not_a_business_day", detail)


def _check_round_count(auction: str, count: int) -> None:
    if is_long_term(auction) and not 2 <= count <= MOST_ROUNDS:
        rule = f"A long-term auction has 2 to {MOST_ROUNDS} rounds"
    elif not is_long_term(auction) and count != 1:
        rule = "A short-term auction has one round"
    else:
        return
    raise Invalid("wrong_round_count", f"{rule}, with one opening day each. {auction} has {count}.")
