"""What happens to issued rights when their purchase turns out not to be paid.

The rights are frozen. They cannot be assigned, and their price is no longer auction revenue. Their
payouts are worked out as usual, but monthly invoices withhold them. Payment frees the rights, and
the invoices then owe what they withheld.

A default revokes the rights from their first day, except the MW already assigned to others. The
next monthly invoice takes back all that the rights earned and releases what was withheld, which
leaves the participant owing the payouts that it had been sent.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from tr_settlement.domain.holdings import Holding, positions
from tr_settlement.domain.invoices import Invoice, line_for, net_debit
from tr_settlement.domain.payouts import Earnings, add_amounts
from tr_settlement.domain.purchases import Purchase
from tr_settlement.domain.rates import DayRates
from tr_shared.events.settlement import (
    InvoiceAmended,
    InvoiceIssued,
    InvoiceLine,
    RightsFrozen,
    RightsIssued,
    RightsRevoked,
    RightsUnfrozen,
)
from tr_shared.market_time import month_of
from tr_shared.models import Model
from tr_shared.money import ZERO, Money, total

RightsEvent = RightsIssued | RightsFrozen | RightsUnfrozen | RightsRevoked
RevenueEvent = RightsEvent | InvoiceIssued | InvoiceAmended


class Revenue(Model):
    """A purchase whose rights were issued, and the month in which its price is booked."""

    participant: str
    auction: str
    month: str
    status: Literal["paid", "frozen", "revoked"] = "paid"
    payouts_billed: Money = ZERO
    """What frozen rights had earned that invoices paid out, and so cannot be withheld."""
    withheld: dict[str, Money] = {}
    """By monthly invoice, the payouts of these rights that it withholds."""

    @property
    def total_withheld(self) -> Decimal:
        return total(self.withheld.values())


def keys(event: RevenueEvent) -> list[str]:
    if isinstance(event, RightsEvent):
        return [f"{event.participant}/{event.auction}"]
    return [
        f"{event.participant}/{each.withheld_for}" for each in _lines(event) if each.withheld_for
    ]


def evolve(key: str, revenue: Revenue | None, event: RevenueEvent) -> Revenue:
    if isinstance(event, RightsIssued):
        return Revenue.of(event)
    if revenue is None:
        raise LookupError(f"{type(event).__name__} is about {key}, which has no rights")
    match event:
        case RightsFrozen():
            return revenue.but(status="frozen", payouts_billed=event.payouts_billed)
        case RightsUnfrozen():
            return revenue.but(status="paid", month=event.month)
        case RightsRevoked():
            return revenue.but(status="revoked")
    more = net_debit([each for each in _lines(event) if each.withheld_for == revenue.auction])
    if isinstance(event, InvoiceAmended):
        revenue = revenue.but(payouts_billed=revenue.payouts_billed - more)
    return revenue.but(withheld=add_amounts(revenue.withheld, {event.invoice: more}))


def _lines(event: InvoiceIssued | InvoiceAmended) -> Sequence[InvoiceLine]:
    return event.lines if isinstance(event, InvoiceIssued) else [event.line]


def bought(holdings: Iterable[Holding], auction: str) -> list[Holding]:
    """The holdings that came from a purchase, and not from an assignment."""
    return [each for each in holdings if each.holding == f"{auction}-{each.path}"]


def earned(holdings: Iterable[Holding], rates: Sequence[DayRates]) -> Decimal:
    """What the holdings earned their holder on the days in `rates`."""
    return total(Earnings(rates).by_path(positions(holdings)).values())


def freeze(purchase: Purchase, revenue: Revenue, payouts_billed: Decimal) -> RightsFrozen:
    return RightsFrozen.of(
        purchase,
        paths=tuple(purchase.mw_by_path),
        amount=purchase.awards,
        month=revenue.month,
        payouts_billed=payouts_billed,
    )


def unfreeze(purchase: Purchase, paid_on: date) -> RightsUnfrozen:
    paths = tuple(purchase.mw_by_path)
    return RightsUnfrozen.of(purchase, paths=paths, amount=purchase.awards, month=month_of(paid_on))


def revoke(purchase: Purchase) -> RightsRevoked:
    return RightsRevoked.of(purchase, paths=tuple(purchase.mw_by_path))


def mw_to_revoke(purchase: Purchase, holdings: Iterable[Holding]) -> dict[str, int]:
    """By path, the MW that a default takes. Assigned MW stand, and still count as sold."""
    assigned = Counter[str]()
    for holding in bought(holdings, purchase.auction):
        assigned[holding.path] += sum(part.mw for part in holding.assigned if part.approved)
    return dict(Counter(purchase.mw_by_path) - assigned)


def to_withhold(revenue: Revenue, earned_so_far: Decimal) -> Decimal:
    """What the next monthly invoice should withhold, or release if the amount is negative."""
    frozen = earned_so_far - revenue.payouts_billed if revenue.status == "frozen" else ZERO
    return max(frozen, ZERO) - revenue.total_withheld


def withholding(revenue: Revenue, invoice: Invoice, earned_in_month: Decimal) -> InvoiceLine | None:
    """The line that stops an issued monthly invoice from paying for frozen rights.

    Only money that the operator has not yet sent can be withheld.
    """
    unsent = invoice.owed if invoice.payer == "operator" else ZERO
    wanted = earned_in_month - revenue.withheld.get(invoice.invoice, ZERO)
    amount = min(wanted, unsent, revenue.payouts_billed)
    return withheld_line(revenue.auction, amount) if amount > 0 else None


def releases(revenue: Revenue) -> dict[str, InvoiceLine]:
    """By monthly invoice, the line that pays what was withheld from rights that are now free."""
    left, lines = revenue.total_withheld, {}
    for invoice, withheld in sorted(revenue.withheld.items()):
        if (amount := min(withheld, left)) > 0:
            lines[invoice], left = withheld_line(revenue.auction, -amount), left - amount
    return lines


def withheld_line(auction: str, amount: Decimal) -> InvoiceLine:
    description = (
        f"Payouts withheld until {auction} is paid for"
        if amount > 0
        else f"Release of payouts withheld for {auction}"
    )
    return line_for(-amount, kind="adjustment", description=description, withheld_for=auction)
