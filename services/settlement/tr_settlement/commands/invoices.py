"""Issuing a purchase's documents, and what becomes of any invoice.

Payment and default both run under the write lock and both end the invoice, so exactly one wins.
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
    """One that leaves nothing to pay is paid as it is issued."""
    await tx.emit(event)
    await _complete(tx, event.participant, event.invoice)


async def issue_next_document(tx: Transaction, purchase: Purchase) -> None:
    assert purchase.coming is not None
    document = purchases.document(purchase, purchase.coming[0])
    await (issue(tx, document) if isinstance(document, InvoiceIssued) else tx.emit(document))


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
    """A command can arrive when a deadline is due but has not fired."""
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
    if paid := invoices.completion(await load(tx, participant, name)):
        await tx.emit(paid)
        if purchase := await tx.get(PURCHASES, f"{participant}/{name}"):
            await tx.emit(PurchasePaid.of(paid))
            await book(tx, purchases.rights(purchase, paid.paid_on))
            await settle_holdings(tx, [participant], purchase.start, purchase.end)
    return await load(tx, participant, name)
