"""Issuing a purchase's documents, and recording payment, lateness or default on any invoice.

Payment in full and default both close an invoice, and both run under the write lock. If the two
race, the second finds the invoice closed and is refused.
"""

from tr_settlement.commands.account import book
from tr_settlement.commands.payouts import settle_holdings
from tr_settlement.domain import invoices, purchases
from tr_settlement.domain.invoices import Invoice, NewPayment
from tr_settlement.domain.purchases import Purchase
from tr_settlement.queries.billing import invoice as load
from tr_settlement.tables import PURCHASES
from tr_shared.events.settlement import InvoiceIssued, InvoiceOverdue, PurchasePaid
from tr_shared.store.transaction import Transaction


async def issue(tx: Transaction, event: InvoiceIssued) -> None:
    """Issue an invoice. An invoice with nothing to pay is closed as paid at once."""
    await tx.emit(event)
    await _complete(tx, event.participant, event.invoice)


async def issue_next_document(tx: Transaction, purchase: Purchase) -> None:
    assert purchase.next_document is not None
    document = purchases.document(purchase, purchase.next_document[0])
    if isinstance(document, InvoiceIssued):
        await issue(tx, document)
    else:
        await tx.emit(document)


async def mark_overdue(tx: Transaction, invoice: Invoice) -> None:
    await tx.emit(InvoiceOverdue.of(invoice))


async def record_payment(
    tx: Transaction, participant: str, name: str, payment: NewPayment
) -> Invoice:
    invoice = await _up_to_date(tx, participant, name)
    purchase = await tx.get(PURCHASES, f"{participant}/{name}")
    earliest = purchase.trading_day if purchase else invoice.issued_on
    await tx.emit(invoices.pay(invoice, payment, tx.today, earliest))
    return await _complete(tx, participant, name)


async def waive_delay(tx: Transaction, participant: str, name: str, reason: str) -> Invoice:
    await tx.emit(invoices.waive_delay(await _up_to_date(tx, participant, name), reason))
    return await _complete(tx, participant, name)


async def declare_default(tx: Transaction, participant: str, name: str, reason: str) -> Invoice:
    invoice = await _up_to_date(tx, participant, name)
    purchase = await tx.get(PURCHASES, f"{participant}/{name}")
    await tx.emit(
        invoices.declare_default(invoice, purchase.mw_by_path if purchase else {}, reason)
    )
    return await load(tx, participant, name)


async def _up_to_date(tx: Transaction, participant: str, name: str) -> Invoice:
    """Load an invoice, after acting on any deadline of it or its purchase that has passed.

    A command can arrive after a deadline has passed but before the deadline's timer has fired.
    """
    while (
        (purchase := await tx.get(PURCHASES, f"{participant}/{name}"))
        and purchase.deadline
        and purchase.deadline.at <= tx.now
    ):
        await issue_next_document(tx, purchase)
    invoice = await load(tx, participant, name)
    if invoice.deadline and invoice.deadline.at <= tx.now:
        await mark_overdue(tx, invoice)
    return await load(tx, participant, name)


async def _complete(tx: Transaction, participant: str, name: str) -> Invoice:
    """Close the invoice if it now counts as paid and, for a purchase, issue the rights."""
    if paid := invoices.close_if_paid(await load(tx, participant, name)):
        await tx.emit(paid)
        if purchase := await tx.get(PURCHASES, f"{participant}/{name}"):
            await tx.emit(PurchasePaid.of(paid))
            await book(tx, purchases.rights(purchase, paid.paid_on))
            await settle_holdings(tx, [participant], purchase.start, purchase.end)
    return await load(tx, participant, name)
