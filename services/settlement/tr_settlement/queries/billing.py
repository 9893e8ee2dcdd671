"""Reading invoices and the payout calendar."""

from tr_settlement.domain.billing import PayoutCalendar
from tr_settlement.domain.invoices import Invoice
from tr_settlement.tables import BILLING, BILLING_KEY, INVOICES, PURCHASES
from tr_shared.refusal import NotFound, Refusal
from tr_shared.store.view import View


class NotInvoiced(Refusal):
    status = NotFound.status


async def schedule(view: View) -> PayoutCalendar:
    return await view.require(BILLING, BILLING_KEY, "calendar of")


async def invoice(view: View, participant: str, name: str) -> Invoice:
    key = f"{participant}/{name}"
    if not await view.get(INVOICES, key) and (purchase := await view.get(PURCHASES, key)):
        detail = f"The invoice for {name} is not out yet. It is issued on {purchase.invoice_on}."
        raise NotInvoiced("not_invoiced", detail, invoice_on=purchase.invoice_on)
    return await view.require(INVOICES, key, "invoice")


async def overdue_invoices(view: View) -> int:
    """Invoices past their due date that are neither paid nor defaulted on."""
    return len(await view.find(INVOICES, status="overdue"))
