"""All the dates that an auction would have, so that they can be seen before it is announced."""

from collections.abc import Sequence
from datetime import date

from tr_clearing.domain.calendar import Calendar, period
from tr_clearing.domain.cautions import Caution, late_payment
from tr_shared.events.clearing import RoundWindow
from tr_shared.market_time import day_of
from tr_shared.models import Model


class RoundDays(Model):
    deposits_due: date
    opens: date
    closes: date


class Schedule(Model):
    auction: str
    start: date
    """The first day of the period for which rights are sold."""
    end: date
    """The last day of that period."""
    pre_auction_report: date
    rounds: tuple[RoundDays, ...]
    invoice: date
    payment_due: date
    warnings: tuple[Caution, ...]


def schedule(calendar: Calendar, auction: str, windows: Sequence[RoundWindow]) -> Schedule:
    """The report date follows from the first opening, and the invoice from the last close."""
    start, end = period(auction)
    rounds = tuple(
        RoundDays.of(each, opens=day_of(each.opens_at), closes=day_of(each.closes_at))
        for each in windows
    )
    billing = calendar.purchase_dates(rounds[-1].closes)
    return Schedule(
        auction=auction,
        start=start,
        end=end,
        pre_auction_report=calendar.report_on(rounds[0].opens),
        rounds=rounds,
        invoice=billing.invoice_on,
        payment_due=billing.payment_due,
        warnings=tuple(late_payment(start, billing.payment_due)),
    )
