"""All the dates of an auction that is only being considered."""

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
    end: date
    pre_auction_report: date
    rounds: tuple[RoundDays, ...]
    invoice: date
    payment_due: date
    warnings: tuple[Caution, ...]


def schedule(calendar: Calendar, auction: str, windows: Sequence[RoundWindow]) -> Schedule:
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
