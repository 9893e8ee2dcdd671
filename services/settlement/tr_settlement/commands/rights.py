"""Issuing, freezing, freeing and revoking the rights of a purchase."""

from collections import defaultdict
from datetime import date
from decimal import Decimal

from tr_settlement.commands.account import book
from tr_settlement.commands.assignments import drop_pending
from tr_settlement.commands.payouts import settle_holdings
from tr_settlement.domain import frozen_rights, invoices, purchases
from tr_settlement.domain.billing import PayoutCalendar
from tr_settlement.domain.holdings import Holding
from tr_settlement.domain.purchases import Purchase
from tr_settlement.domain.rates import DayRates
from tr_settlement.queries.billing import invoice as load_invoice, schedule
from tr_settlement.tables import DAILY_RATES, HOLDINGS, INVOICES, REVENUES
from tr_shared.market_time import month_of
from tr_shared.money import dollars
from tr_shared.store.transaction import Transaction


async def issue_or_free(tx: Transaction, purchase: Purchase, paid_on: date) -> None:
    """Issue the rights of a purchase that is now paid, or free them if they were frozen."""
    participant = purchase.participant
    if (revenue := await _revenue(tx, purchase)) is None:
        await book(tx, purchases.rights(purchase, paid_on))
        await settle_holdings(tx, [participant], purchase.start, purchase.end)
        return
    await book(tx, frozen_rights.unfreeze(purchase, paid_on))
    for name, line in frozen_rights.releases(revenue).items():
        invoice = await load_invoice(tx, participant, name)
        await tx.emit(invoices.amend(invoice, line, tx.today, tx.market))


async def freeze(tx: Transaction, purchase: Purchase) -> None:
    """Freeze the rights of a purchase that owes money again, if it has rights that are free."""
    if (revenue := await _revenue(tx, purchase)) is None or revenue.status != "paid":
        return
    calendar = await schedule(tx)
    invoiced = [
        each for each in await _stated_rates(tx, calendar) if calendar.is_invoiced(each.day)
    ]
    held = await bought(tx, purchase.participant, purchase.auction)
    await book(tx, frozen_rights.freeze(purchase, revenue, frozen_rights.earned(held, invoiced)))
    tx.warn(
        f"The rights that {purchase.participant} bought in {purchase.auction} are frozen, and "
        "their payouts are withheld, until the invoice is paid."
    )
    await withhold_unsent(tx, purchase.participant)


async def withhold_unsent(tx: Transaction, participant: str) -> None:
    """Take the payouts of frozen rights off the monthly invoices that the operator still owes."""
    for frozen in await tx.find(REVENUES, prefix=f"{participant}/", status="frozen"):
        held = await bought(tx, participant, frozen.auction)
        rates = await _stated_rates(tx, await schedule(tx))
        for invoice in await tx.find(INVOICES, prefix=f"{participant}/", subject="payouts"):
            in_month = [each for each in rates if month_of(each.day) == invoice.invoice]
            revenue = await tx.require(REVENUES, f"{participant}/{frozen.auction}", "rights")
            earned = frozen_rights.earned(held, in_month)
            if line := frozen_rights.withholding(revenue, invoice, earned):
                await tx.emit(invoices.amend(invoice, line, tx.today, tx.market))
                amended = await load_invoice(tx, participant, invoice.invoice)
                await tx.emit(*filter(None, [invoices.close_if_paid(amended)]))
                tx.warn(f"Invoice {invoice.invoice} now pays {dollars(line.debit)} less.")


async def revoke(tx: Transaction, purchase: Purchase) -> None:
    """Revoke the rights of a defaulted purchase, if it has any, and take back their payouts."""
    if await _revenue(tx, purchase) is None:
        return
    participant, note = purchase.participant, f"Rights revoked by the default on {purchase.auction}"
    for holding in await bought(tx, participant, purchase.auction):
        await drop_pending(tx, participant, holding.holding, note)
    await tx.emit(frozen_rights.revoke(purchase))
    await settle_holdings(tx, [participant], purchase.start, purchase.end, note)


async def to_withhold(tx: Transaction, calendar: PayoutCalendar) -> dict[str, dict[str, Decimal]]:
    """By participant and auction, what the next monthly invoices should withhold or release."""
    amounts: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for status in ("frozen", "revoked"):
        for revenue in await tx.find(REVENUES, status=status):
            held = await bought(tx, revenue.participant, revenue.auction)
            rates = await _stated_rates(tx, calendar) if held else []
            amount = frozen_rights.to_withhold(revenue, frozen_rights.earned(held, rates))
            amounts[revenue.participant][revenue.auction] = amount
    return amounts


async def bought(tx: Transaction, participant: str, auction: str) -> list[Holding]:
    return frozen_rights.bought(await tx.find(HOLDINGS, participant=participant), auction)


async def _revenue(tx: Transaction, purchase: Purchase) -> frozen_rights.Revenue | None:
    return await tx.get(REVENUES, f"{purchase.participant}/{purchase.auction}")


async def _stated_rates(tx: Transaction, calendar: PayoutCalendar) -> list[DayRates]:
    return await tx.find(DAILY_RATES, last=str(calendar.last_billable_day))
