"""A participant's awards in one auction, from its statements to the issue of its rights."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Literal

from tr_settlement.domain.invoices import invoice_for
from tr_shared.deadline import Deadline
from tr_shared.events.clearing import AuctionCompleted, RightsAwarded
from tr_shared.events.deposits import DepositApplied
from tr_shared.events.settlement import (
    DefaultDeclared,
    InvoiceIssued,
    InvoiceLine,
    InvoiceOverdue,
    InvoicePaid,
    PurchaseLine,
    PurchaseOpened,
    RightsIssued,
    StatementIssued,
    StatementLine,
)
from tr_shared.market import Market
from tr_shared.market_time import at, day_of, month_of
from tr_shared.models import Model
from tr_shared.money import ZERO, Money, dollars, total

PurchaseEvent = StatementIssued | InvoiceIssued | InvoiceOverdue | InvoicePaid | DefaultDeclared
Document = Literal["preliminary", "final", "invoice"]


class Purchase(Model):
    participant: str
    auction: str
    status: Literal["awarded", "invoiced", "overdue", "paid", "defaulted"] = "awarded"
    start: date
    end: date
    lines: tuple[PurchaseLine, ...]
    awards: Money
    cash_applied: Money
    trading_day: date
    preliminary_on: date
    disagree_by: date
    final_on: date
    invoice_on: date
    payment_due: date
    issued: tuple[str, ...] = ()
    """Which of `preliminary`, `final` and `invoice` are out."""

    @property
    def mw_by_path(self) -> dict[str, int]:
        mw = Counter[str]()
        for line in self.lines:
            mw[line.path] += line.mw
        return dict(mw)

    @property
    def coming(self) -> tuple[Document, date] | None:
        dates: dict[Document, date] = {
            "preliminary": self.preliminary_on,
            "final": self.final_on,
            "invoice": self.invoice_on,
        }
        left = [(name, day) for name, day in dates.items() if name not in self.issued]
        return min(left, key=lambda each: each[1], default=None)

    @property
    def deadline(self) -> Deadline | None:
        if (coming := self.coming) is None:
            return None
        name = "Invoice" if coming[0] == "invoice" else f"{coming[0].title()} statement"
        return Deadline(at(coming[1]), f"{name} for {self.auction}")


def opened(
    applied: DepositApplied,
    auction: AuctionCompleted,
    results: Iterable[RightsAwarded],
    market: Market,
) -> PurchaseOpened:
    rulebook, calendar = market.rulebook(auction.trading_day), market.business_days
    lines = [PurchaseLine.of(award, round=each.round) for each in results for award in each.awards]
    preliminary_on = calendar.add(auction.trading_day, rulebook.purchase_preliminary_days)
    return PurchaseOpened.of(
        auction,
        participant=applied.participant,
        lines=lines,
        awards=total(line.amount for line in lines),
        cash_applied=applied.cash_applied,
        preliminary_on=preliminary_on,
        disagree_by=calendar.add(preliminary_on, rulebook.purchase_disagreement_days),
        final_on=calendar.add(auction.trading_day, rulebook.purchase_final_days),
        month=month_of(day_of(applied.applied_at)),
    )


def keys(event: PurchaseEvent) -> list[str]:
    return [f"{event.participant}/{event.auction}"] if event.auction else []


def evolve(_key: str, purchase: Purchase | None, event: PurchaseEvent) -> Purchase | None:
    if purchase is None:
        return None
    match event:
        case StatementIssued():
            return purchase.but(issued=(*purchase.issued, event.stage))
        case InvoiceIssued():
            return purchase.but(issued=(*purchase.issued, "invoice"), status="invoiced")
        case InvoiceOverdue():
            return purchase.but(status="overdue")
        case InvoicePaid():
            return purchase.but(status="paid")
        case DefaultDeclared():
            return purchase.but(status="defaulted")


def document(purchase: Purchase, name: Document) -> StatementIssued | InvoiceIssued:
    if name == "invoice":
        return _invoice(purchase)
    first = name == "preliminary"
    return StatementIssued.of(
        purchase,
        statement=f"{purchase.auction}-{name}",
        subject="purchase",
        stage=name,
        issued_on=purchase.preliminary_on if first else purchase.final_on,
        disagree_by=purchase.disagree_by if first else None,
        lines=[
            StatementLine.of(each, change=each.amount if first else ZERO) for each in purchase.lines
        ],
        total=purchase.awards,
        change=purchase.awards if first else ZERO,
    )


def rights(purchase: Purchase, paid_on: date) -> RightsIssued:
    return RightsIssued.of(
        purchase, mw=purchase.mw_by_path, amount=purchase.awards, month=month_of(paid_on)
    )


def _invoice(purchase: Purchase) -> InvoiceIssued:
    lines = [
        InvoiceLine(
            kind="awards",
            description=f"{each.mw} MW at {dollars(each.price)} in {each.round}",
            path=each.path,
            debit=each.amount,
        )
        for each in purchase.lines
    ]
    if cash := purchase.cash_applied:
        lines.append(InvoiceLine(kind="cash_applied", description="Cash deposit", credit=cash))
    dates = (purchase.invoice_on, purchase.payment_due)
    return invoice_for(purchase.participant, purchase.auction, "purchase", lines, *dates)
