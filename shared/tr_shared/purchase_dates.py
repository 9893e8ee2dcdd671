"""When the rights bought in an auction are invoiced, and when they must be paid for."""

from datetime import date, timedelta

from tr_shared.business_days import BusinessDays
from tr_shared.market_time import SATURDAY
from tr_shared.models import Model
from tr_shared.rulebook import Rulebook


class PurchaseDates(Model):
    trading_day: date
    invoice_on: date
    payment_due: date


def purchase_dates(
    trading_day: date, rulebook: Rulebook, business_days: BusinessDays
) -> PurchaseDates:
    """The invoice and payment dates for rights bought on a trading day.

    Purchases are billed by the week, which runs from Sunday to Saturday. The invoice is issued
    `purchase_invoice_days` (6) business days after that Saturday. Payment is due
    `purchase_payment_days` (2) business days after the invoice.
    """
    saturday = trading_day + timedelta(days=(SATURDAY - trading_day.weekday()) % 7)
    invoice_on = business_days.add(saturday, rulebook.purchase_invoice_days)
    payment_due = business_days.add(invoice_on, rulebook.purchase_payment_days)
    return PurchaseDates(trading_day=trading_day, invoice_on=invoice_on, payment_due=payment_due)
