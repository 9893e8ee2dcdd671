"""Invoices: payment, lateness and default."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from pydantic import Field

from tr_shared.deadline import Deadline
from tr_shared.events.settlement import (
    DefaultDeclared,
    DelayWaived,
    InvoiceIssued,
    InvoiceLine,
    InvoiceOverdue,
    InvoicePaid,
    Payer,
    PaymentRecorded,
    Subject,
)
from tr_shared.market_time import ONE_DAY, Day, at, month_of
from tr_shared.models import Body, Model, Text
from tr_shared.money import Amount, Money, dollars, total
from tr_shared.refusal import Invalid, Refusal

InvoiceEvent = PaymentRecorded | InvoiceOverdue | DelayWaived | InvoicePaid
InvoiceStatus = Literal["open", "overdue", "paid", "defaulted"]


class NewPayment(Body):
    amount: Amount = Field(gt=0)
    value_date: Day | None = None
    """The day the bank moved the money. Today, unless given."""
    reference: Text | None = None


class Payment(Model):
    amount: Money
    value_date: date
    reference: str | None


class Invoice(Model):
    participant: str
    invoice: str
    """The auction's name for a purchase, and the month for payouts."""
    subject: Subject
    auction: str | None
    status: InvoiceStatus = "open"
    issued_on: date
    due_on: date
    lines: tuple[InvoiceLine, ...]
    payer: Payer
    amount: Money
    payments: tuple[Payment, ...] = ()
    owed: Money
    """Zero on an overdue purchase means that money came late, and the operator must rule."""
    delay_waived: bool = False

    @property
    def paid(self) -> Decimal:
        return total(payment.amount for payment in self.payments)

    @property
    def deadline(self) -> Deadline | None:
        if self.status != "open":
            return None
        return Deadline(at(self.due_on + ONE_DAY), f"Invoice {self.invoice} becomes overdue")


def invoice_for(
    participant: str,
    name: str,
    subject: Subject,
    lines: Sequence[InvoiceLine],
    issued_on: date,
    due_on: date,
) -> InvoiceIssued:
    net = net_debit(lines)
    return InvoiceIssued(
        participant=participant,
        invoice=name,
        auction=name if subject == "purchase" else None,
        subject=subject,
        issued_on=issued_on,
        due_on=due_on,
        lines=tuple(lines),
        payer="participant" if net > 0 or subject == "purchase" else "operator",
        amount=abs(net),
    )


def net_debit(lines: Sequence[InvoiceLine]) -> Decimal:
    return total(line.debit - line.credit for line in lines)


def issued(event: InvoiceIssued) -> Invoice:
    return Invoice.of(event, owed=event.amount)


def evolve(invoice: Invoice, event: InvoiceEvent) -> Invoice:
    match event:
        case PaymentRecorded():
            payments = (*invoice.payments, Payment.of(event))
            return invoice.but(payments=payments, owed=invoice.owed - event.amount)
        case InvoiceOverdue():
            return invoice.but(status="overdue")
        case DelayWaived():
            return invoice.but(delay_waived=True)
        case InvoicePaid():
            return invoice.but(status="paid")


def defaulted(invoice: Invoice | None, _event: DefaultDeclared) -> Invoice | None:
    return invoice and invoice.but(status="defaulted")


def pay(invoice: Invoice, payment: NewPayment, today: date, earliest: date) -> PaymentRecorded:
    _still_open(invoice, "takes no payment")
    value_date = payment.value_date or today
    if value_date > today:
        raise Invalid("future_date", f"{value_date} has not come yet: today is {today}.")
    if value_date < earliest:
        detail = f"Nothing was owed on {value_date}: the value date must be {earliest} or later."
        raise Invalid("early_date", detail, earliest=earliest)
    if payment.amount > invoice.owed:
        detail = (
            f"A payment cannot exceed what is owed: {dollars(payment.amount)} is more than the "
            f"{dollars(invoice.owed)} left on {invoice.invoice}."
        )
        raise Refusal("overpayment", detail, amount=payment.amount, owed=invoice.owed)
    return PaymentRecorded.of(
        invoice, **dict(payment) | {"value_date": value_date}, month=month_of(value_date)
    )


def completion(invoice: Invoice) -> InvoicePaid | None:
    """Late money completes a purchase only if the operator waived the delay."""
    if invoice.owed or invoice.status in ("paid", "defaulted"):
        return None
    paid_on = max([invoice.issued_on, *(each.value_date for each in invoice.payments)])
    on_time = paid_on <= invoice.due_on
    if on_time or invoice.delay_waived or invoice.subject == "payouts":
        return InvoicePaid.of(invoice, paid_on=paid_on, on_time=on_time)
    return None


def waive_delay(invoice: Invoice, reason: str) -> DelayWaived:
    _overdue_purchase(invoice, "has no delay to waive")
    if invoice.delay_waived:
        raise Refusal("already_waived", f"The delay on {invoice.invoice} is already waived.")
    return DelayWaived.of(invoice, reason=reason)


def declare_default(invoice: Invoice, mw: dict[str, int], reason: str) -> DefaultDeclared:
    _overdue_purchase(invoice, "cannot be defaulted on")
    return DefaultDeclared.of(invoice, paid=invoice.paid, revoked_mw=mw, reason=reason)


def _still_open(invoice: Invoice, consequence: str) -> None:
    if invoice.status in ("paid", "defaulted"):
        detail = f"Invoice {invoice.invoice} is {invoice.status}, so it {consequence}."
        raise Refusal(f"invoice_{invoice.status}", detail)


def _overdue_purchase(invoice: Invoice, consequence: str) -> None:
    if invoice.subject != "purchase":
        detail = f"Invoice {invoice.invoice} is for payouts, not a purchase, so it {consequence}."
        raise Refusal("not_a_purchase", detail)
    _still_open(invoice, consequence)
    if invoice.status != "overdue":
        detail = f"Invoice {invoice.invoice} can be paid through {invoice.due_on}, so it "
        raise Refusal("not_overdue", f"{detail}{consequence} yet.", due_on=invoice.due_on)
