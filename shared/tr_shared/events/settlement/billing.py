"""Statements, notices of disagreement, invoices and their payment."""

from datetime import date
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.models import Model
from tr_shared.money import ZERO, Money

Subject = Literal["purchase", "payouts"]
Stage = Literal["preliminary", "final", "adjustment"]
Payer = Literal["participant", "operator"]


class Due(Model):
    day: date
    """The trading day, or the last day of the month to be invoiced."""
    on: date


class BillingScheduled(Event):
    """The next payout statements and the next monthly invoice, and when each is due."""

    stream_name = "billing"
    first_month: str
    """The month in which the market opened."""
    preliminary: Due
    final: Due
    invoice: Due


class StatementLine(Model):
    path: str
    mw: int
    price: Money
    """Per MW: the clearing price of a purchase, or what the path paid for the day."""
    amount: Money
    change: Money
    """Against the statement before this one for the same day or auction."""
    missing_hours: int = 0
    """Hours that are left out because they have no price yet."""
    round: str | None = None


class StatementIssued(Event):
    """What a purchase costs, or what a trading day pays. It never changes."""

    stream_name = "statement/{participant}/{statement}"
    participant: str
    statement: str
    subject: Subject
    stage: Stage
    auction: str | None = None
    trading_day: date
    issued_on: date
    disagree_by: date | None
    """The last day for a notice of disagreement. A final statement takes none."""
    lines: tuple[StatementLine, ...]
    total: Money
    change: Money
    cash_applied: Money = ZERO


class _DisagreementEvent(Event):
    stream_name = "disagreement/{participant}/{disagreement}"
    participant: str
    disagreement: str
    statement: str
    path: str | None


class DisagreementFiled(_DisagreementEvent):
    """A participant disputes a statement."""

    reason: str
    claimed: Money | None
    filed_on: date


class DisagreementResolved(_DisagreementEvent):
    """The operator ruled on a notice. Any adjustment goes on the next monthly invoice."""

    outcome: Literal["upheld", "rejected"]
    resolution: str
    adjustment: Money
    """In the participant's favour, or against it if negative."""
    month: str


class InvoiceLine(Model):
    kind: Literal["awards", "cash_applied", "payouts", "adjustment", "disagreement"]
    description: str
    path: str | None = None
    debit: Money = ZERO
    """Charged to the participant."""
    credit: Money = ZERO


class _InvoiceEvent(Event):
    stream_name = "invoice/{participant}/{invoice}"
    participant: str
    invoice: str
    """The auction's name for a purchase, and the month for payouts."""
    auction: str | None


class InvoiceIssued(_InvoiceEvent):
    """The bill for an auction's awards, or for a month's payouts."""

    subject: Subject
    issued_on: date
    due_on: date
    lines: tuple[InvoiceLine, ...]
    payer: Payer
    amount: Money


class PaymentRecorded(_InvoiceEvent):
    """Money moved at the bank against an invoice."""

    payer: Payer
    amount: Money
    value_date: date
    reference: str | None
    month: str


class InvoiceOverdue(_InvoiceEvent):
    """The due date passed without payment in full."""

    owed: Money


class DelayWaived(_InvoiceEvent):
    """Money that came, or comes, after the due date counts towards this purchase."""

    reason: str


class InvoicePaid(_InvoiceEvent):
    """Nothing more is owed on an invoice."""

    paid_on: date
    on_time: bool
