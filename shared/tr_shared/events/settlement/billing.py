"""Events of statements, notices of disagreement, invoices and payments."""

from datetime import date
from typing import Literal

from tr_shared.events.base import Event
from tr_shared.models import Model, omitted_if
from tr_shared.money import ZERO, Money
from tr_shared.products import OfProduct

Subject = Literal["purchase", "payouts"]
"""What a statement or invoice is about: rights bought in an auction, or what rights earned."""
Stage = Literal["preliminary", "final", "adjustment"]
Payer = Literal["participant", "operator"]


class Due(Model):
    """The next statement or invoice of one kind: what it covers, and when it is to be issued."""

    day: date
    """The trading day, or the last day of the month to be invoiced."""
    on: date
    """The day on which the statement or invoice is to be issued."""


class BillingScheduled(Event):
    """The dates of the next payout statements and the next monthly invoice were set."""

    stream_name = "billing"
    first_month: str
    """The month in which the market opened."""
    preliminary: Due
    final: Due
    invoice: Due
    last_issued_on: date | None = None
    """No payout document that is still to come is dated before this day."""
    resumed_on: date | None = None
    """In a sandbox, the day to which the clock moved while this service was not running."""


class StatementLine(OfProduct):
    path: str
    mw: int
    price: Money
    """Dollars per MW: the clearing price of a purchase, or what the path paid for the day."""
    amount: Money
    change: Money
    """The amount less that on the previous statement, if any, for the same day or auction."""
    missing_hours: int = 0
    """How many hours are left out of the amount because they have no price yet."""
    round: str | None = None
    """The round in which the rights were bought. Null on a payout statement."""


class StatementIssued(Event):
    """A statement was issued of what a purchase costs, or of what a trading day pays.

    A statement never changes. A correction appears on a later statement.
    """

    stream_name = "statement/{participant}/{statement}"
    participant: str
    statement: str
    subject: Subject
    stage: Stage
    auction: str | None = None
    trading_day: date
    issued_on: date
    disagree_by: date | None
    """The last day for a notice of disagreement. Null if final, which cannot be disputed."""
    lines: tuple[StatementLine, ...]
    total: Money
    change: Money
    """The total less that of the previous statement, if any, for the same day or auction."""
    cash_applied: Money = ZERO
    """For a purchase, the part of the total that cash from the deposit has paid."""
    note: str | None = None
    """The correction that this statement reports, if it reports one."""
    sales: tuple[StatementLine, ...] = omitted_if(())
    """What the participant sold in the auction. These are not among `lines`, nor in `total`."""
    proceeds: Money = omitted_if(ZERO)


class _DisagreementEvent(Event):
    stream_name = "disagreement/{participant}/{disagreement}"
    participant: str
    disagreement: str
    statement: str
    path: str | None
    """The path of the line in dispute. Null if the notice is not about one line."""


class DisagreementFiled(_DisagreementEvent):
    """A participant filed a notice of disagreement with a statement."""

    reason: str
    claimed: Money | None
    """How much better off the participant says it should be."""
    filed_on: date


class DisagreementResolved(_DisagreementEvent):
    """The operator ruled on a notice. Any adjustment goes on the next monthly invoice."""

    outcome: Literal["upheld", "rejected"]
    resolution: str
    adjustment: Money
    """Owed to the participant, or by the participant if negative."""
    month: str
    """The month of the ruling, in which the adjustment is booked."""


class RulingWithdrawn(_DisagreementEvent):
    """The operator took back a ruling, so the notice of disagreement is open again."""

    adjustment: Money
    """The adjustment that the ruling had made. The next monthly invoice takes it back."""
    month: str
    """The month in which the ruling was booked."""
    reason: str
    corrected_by: str


class InvoiceLine(Model):
    kind: Literal["awards", "cash_applied", "payouts", "adjustment", "disagreement"]
    description: str
    path: str | None = None
    debit: Money = ZERO
    """Charged to the participant."""
    credit: Money = ZERO
    """Counted in the participant's favour."""
    withheld_for: str | None = None
    """The auction whose frozen rights earned the payouts that this line withholds or releases."""
    sold_mw: int | None = omitted_if(None)
    """Given on a line that credits the proceeds of a sale. Its kind is `adjustment`."""


class _InvoiceEvent(Event):
    stream_name = "invoice/{participant}/{invoice}"
    participant: str
    invoice: str
    """The auction's name for a purchase, and the month for payouts."""
    auction: str | None


class InvoiceIssued(_InvoiceEvent):
    """An invoice was issued for an auction's awards, or for a month's payouts."""

    subject: Subject
    issued_on: date
    due_on: date
    lines: tuple[InvoiceLine, ...]
    payer: Payer
    amount: Money
    """What the payer owes: the difference between the debits and the credits. Never negative."""


class PaymentRecorded(_InvoiceEvent):
    """The participant or the operator paid all or part of an invoice."""

    payer: Payer
    amount: Money
    value_date: date
    """The day the bank moved the money. This day decides whether the payment was on time."""
    reference: str | None
    month: str
    """The month of the value date, in which the payment is booked."""
    recorded_by: str | None = None
    """Such as `operator:<key id>`. Null on payments recorded by release 0.1.0."""


class PaymentReversed(_InvoiceEvent):
    """A payment was recorded wrongly or bounced, so the invoice owes its amount again."""

    number: int
    """Counts the invoice's payments, from 1."""
    payer: Payer
    amount: Money
    reference: str | None
    month: str
    """The month in which the payment was booked."""
    due_on: date
    """The invoice's due date from now on."""
    after_default: bool
    """The invoice stays in default, and the payment is taken back out of the deposit."""
    after_due_date: bool = False
    """The due date had passed, so a payment that is dated after it is not on time."""
    reason: str
    corrected_by: str


class InvoiceAmended(_InvoiceEvent):
    """A line was added to an invoice, because a correction changed what is owed on it."""

    line: InvoiceLine
    change: Money
    """What the payer owes more, or less if negative. If the invoice then owes less than nothing,
    the other party becomes its payer."""
    due_on: date
    """The invoice's due date from now on."""


class InvoiceOverdue(_InvoiceEvent):
    """An invoice's due date passed without payment in full."""

    owed: Money


class DelayWaived(_InvoiceEvent):
    """The operator allowed payments dated after the due date to pay for an overdue purchase."""

    reason: str


class InvoicePaid(_InvoiceEvent):
    """An invoice was paid in full, and is closed."""

    paid_on: date
    """The latest value date of the payments, or the day of issue if that is later."""
    on_time: bool
    """Whether `paid_on` is on or before the due date. Waiving a delay does not make this true."""
