"""When an auction may be held, and the dates that follow from the days its windows open."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from tr_shared import bounds
from tr_shared.auctions import first_day_sold, round_id
from tr_shared.business_days import SATURDAY, BusinessDays
from tr_shared.events.clearing import RoundWindow
from tr_shared.market import Market
from tr_shared.market_time import ONE_DAY, at, day_of, month_start
from tr_shared.models import Model
from tr_shared.refusal import Invalid
from tr_shared.rulebook import Rulebook

MOST_ROUNDS = 9


class PurchaseDates(Model):
    trading_day: date
    invoice_on: date
    payment_due: date


def is_long_term(auction: str) -> bool:
    return auction.startswith("LT")


def period(auction: str) -> tuple[date, date]:
    """The first and last day that the auction sells."""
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

    def windows(self, auction: str, opens: Sequence[date]) -> tuple[RoundWindow, ...]:
        """The auction's windows, or a refusal if it cannot be held on those days."""
        period(auction)
        _check_round_count(auction, len(opens))
        windows = tuple(
            self.window(round_id(auction, number), day) for number, day in enumerate(opens, 1)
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
        rulebook = self.rulebook(opens)
        closes = self.business_days.add(opens, rulebook.window_days)
        return RoundWindow(
            round=round_,
            opens_at=at(opens, rulebook.window_opens_hour),
            closes_at=at(closes, rulebook.window_closes_hour),
            deposits_due=self.business_days.add(opens, -rulebook.deposit_lead_days),
        )

    def season(self, auction: str, on: date) -> tuple[date, date]:
        """The first and last day on which a window may be open, by the rulebook of `on`."""
        start, rulebook = first_day_sold(auction), self.rulebook(on)
        if is_long_term(auction):
            return (
                start - timedelta(days=rulebook.long_term_max_lead_calendar_days),
                start - timedelta(days=rulebook.long_term_min_lead_calendar_days),
            )
        first = month_start(start, -1)
        return first, first.replace(day=rulebook.short_term_last_day_of_month)

    def report_on(self, first_opens: date) -> date:
        lead = timedelta(days=self.rulebook(first_opens).report_lead_calendar_days)
        return self.business_days.on_or_before(first_opens - lead)

    def purchase_dates(self, trading_day: date) -> PurchaseDates:
        """Purchases are billed by the week, which runs from Sunday to Saturday."""
        rulebook = self.rulebook(trading_day)
        saturday = trading_day + timedelta(days=(SATURDAY - trading_day.weekday()) % 7)
        invoice_on = self.business_days.add(saturday, rulebook.purchase_invoice_days)
        payment_due = self.business_days.add(invoice_on, rulebook.purchase_payment_days)
        return PurchaseDates(
            trading_day=trading_day, invoice_on=invoice_on, payment_due=payment_due
        )

    def _check_days(self, auction: str, window: RoundWindow) -> None:
        opens, closes = day_of(window.opens_at), day_of(window.closes_at)
        first, last = self.season(auction, opens)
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
