"""What a participant owes once a default has revoked rights whose payouts it had been sent.

The monthly invoices charge that money. The debt is what the participant owes on payouts in all, so
anything else that it earns lowers the debt. The deposits service is told of it, and keeps the
participant's limit at 0 and its deposit in place until the debt is paid.
"""

from collections.abc import Iterable
from decimal import Decimal

from tr_settlement.domain.billing import Unbilled
from tr_settlement.domain.frozen_rights import Revenue
from tr_settlement.domain.invoices import Invoice, net_debit
from tr_shared.events.deposits import PayoutDebtSetOff
from tr_shared.events.settlement import PayoutDebtCollected
from tr_shared.market_time import month_of
from tr_shared.money import ZERO, total


def owed_on_payouts(
    invoices: Iterable[Invoice], unbilled: Unbilled | None, revenues: Iterable[Revenue]
) -> Decimal:
    """What one participant would owe if its monthly invoices and unbilled amounts were netted.

    Payouts that were withheld from revoked rights were never sent, so they are not owed back.
    """
    owed = total(
        each.owed if each.payer == "participant" else -each.owed
        for each in invoices
        if each.subject == "payouts"
    )
    if unbilled:
        earned = total(amount for month in unbilled.months.values() for amount in month.values())
        owed += net_debit(unbilled.rulings) - earned
    owed -= total(each.total_withheld for each in revenues if each.status == "revoked")
    return max(owed, ZERO)


def collect(set_off: PayoutDebtSetOff, invoices: Iterable[Invoice]) -> PayoutDebtCollected:
    """The cash pays the oldest monthly invoices first. The next one credits the rest."""
    left, by_invoice = set_off.amount, {}
    for invoice in sorted(invoices, key=lambda each: each.invoice):
        is_charge = invoice.subject == "payouts" and invoice.payer == "participant"
        if is_charge and (amount := min(left, invoice.owed)):
            by_invoice[invoice.invoice], left = amount, left - amount
    return PayoutDebtCollected.of(set_off, by_invoice=by_invoice, month=month_of(set_off.on))
