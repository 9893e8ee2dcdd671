"""When payout statements and monthly invoices are issued, and what a monthly invoice bills.

Each trading day gets a preliminary statement and later a final one. After a month ends, each
participant gets one invoice for the payouts that its statements have shown and no invoice has yet
billed. A change that reaches a statement after its month was invoiced goes on the next invoice.

A document is dated on the day that it appears, and its time to dispute or pay counts from then.
"""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Literal, get_args

from tr_settlement.domain.frozen_rights import Revenue, new_invoice_lines
from tr_settlement.domain.holdings import Holding
from tr_settlement.domain.invoices import invoice_for, line_for, net_debit
from tr_settlement.domain.payouts import add_amounts
from tr_shared.deadline import Deadline
from tr_shared.events.settlement import (
    BillingScheduled,
    DisagreementResolved,
    Due,
    InvoiceIssued,
    InvoiceLine,
    PayoutDebtCollected,
    RulingWithdrawn,
    StatementIssued,
)
from tr_shared.market import Market
from tr_shared.market_time import ONE_DAY, at, month_end, month_of
from tr_shared.models import Model
from tr_shared.money import Money

PayoutDocument = Literal["preliminary", "final", "invoice"]
UnbilledEvent = (
    StatementIssued | DisagreementResolved | RulingWithdrawn | PayoutDebtCollected | InvoiceIssued
)


class PayoutCalendar(Model):
    """The market's next preliminary statement, next final statement and next monthly invoice."""

    first_month: str
    """The month in which the market opened."""
    preliminary: Due
    final: Due
    invoice: Due
    last_issued_on: date | None = None
    """No payout document that is still to come is dated before this day."""
    resumed_on: date | None = None
    """In a sandbox, the day to which the clock moved while this service was not running."""

    @property
    def next_document(self) -> tuple[PayoutDocument, Due]:
        """The document with the earliest issue date.

        A day's final statement never comes before that day's preliminary statement. Statements come
        before an invoice with the same issue date, so that the invoice includes them.
        """
        steps: list[tuple[PayoutDocument, Due]] = [("preliminary", self.preliminary)]
        if self.final.day < self.preliminary.day:
            steps.append(("final", self.final))
        return min([*steps, ("invoice", self.invoice)], key=lambda step: step[1].on)

    @property
    def deadline(self) -> Deadline:
        step, due = self.next_document
        if step == "invoice":
            return Deadline(at(due.on), f"Payout invoices and report for {month_of(due.day)}")
        return Deadline(at(due.on), f"{step.title()} payout statements for {due.day}")

    def is_final(self, day: date) -> bool:
        """Whether a day is past its final statement, so that a change needs an adjustment."""
        return day < self.final.day

    def date_for(self, planned_on: date, today: date, market: Market) -> date:
        """The date of a document that is issued now, which in a real market is today.

        A move of a sandbox's clock stands for days in which the market ran as usual. There a
        document keeps its planned date, unless this service was down while those days passed.
        """
        return max(planned_on, self.resumed_on or planned_on) if market.sandbox else today

    def date_for_next(self, today: date, market: Market) -> date:
        """The date of the next payout document, which may have had to wait for an earlier one."""
        planned_on = self.next_document[1].on
        return self.date_for(max(planned_on, self.last_issued_on or planned_on), today, market)

    def after(self, step: PayoutDocument, issued_on: date, market: Market) -> "PayoutCalendar":
        """The calendar once this document is issued: it moves on to the next day, or next month."""
        day = getattr(self, step).day + ONE_DAY
        return self.but(**{step: due(step, day, market)}, last_issued_on=issued_on)

    def redated(self, market: Market) -> "PayoutCalendar":
        """The calendar with its issue dates worked out again, after holidays or rules change."""
        return self.but(
            **{
                step: due(step, getattr(self, step).day, market)
                for step in get_args(PayoutDocument)
            }
        )


def start(today: date, market: Market) -> BillingScheduled:
    """The calendar of a new market, in which the first trading day is today."""
    return BillingScheduled(
        first_month=month_of(today),
        preliminary=due("preliminary", today, market),
        final=due("final", today, market),
        invoice=due("invoice", today, market),
    )


def due(step: PayoutDocument, day: date, market: Market) -> Due:
    """When a trading day's statement, or the invoice for that day's month, is to be issued.

    Unless the rulebook is amended, the preliminary statement comes 10 business days after the
    trading day, and the final statement 20. The invoice comes 10 business days after the month's
    last day.
    """
    day = month_end(day) if step == "invoice" else day
    rulebook = market.rulebook(day)
    wait = {
        "preliminary": rulebook.payout_preliminary_days,
        "final": rulebook.payout_final_days,
        "invoice": rulebook.payout_invoice_days,
    }
    return Due(day=day, on=market.business_days.add(day, wait[step]))


class Unbilled(Model):
    """The amounts on a participant's payout statements and rulings that no invoice has billed."""

    participant: str
    months: dict[str, dict[str, Money]] = {}
    """Owed to the participant, by the month of the trading day and then by path."""
    rulings: tuple[InvoiceLine, ...] = ()
    """The adjustments from rulings on notices of disagreement, and cash taken from the deposit."""


def unbilled_keys(event: UnbilledEvent) -> list[str]:
    """The participant whose unbilled amounts the event changes, if there is one.

    Purchases have invoices of their own, so their statements and invoices are left out.
    """
    if isinstance(event, DisagreementResolved | RulingWithdrawn):
        return [event.participant] if event.adjustment else []
    if isinstance(event, PayoutDebtCollected):
        return [event.participant] if event.unbilled else []
    return [event.participant] if event.subject == "payouts" else []


def evolve(participant: str, before: Unbilled | None, event: UnbilledEvent) -> Unbilled | None:
    """Statements and rulings add to the unbilled amounts, and a monthly invoice clears them.

    A statement adds only its change from the previous statement for the same day. A preliminary
    statement adds even a path that paid nothing, so that the invoice lists every path held. An
    invoice clears all rulings, and the amounts for its own month and earlier months.
    """
    unbilled = before or Unbilled(participant=participant)
    match event:
        case StatementIssued():
            preliminary = event.stage == "preliminary"
            changes = {line.path: line.change for line in event.lines if preliminary or line.change}
            if not changes:
                return before
            month = month_of(event.trading_day)
            amounts = add_amounts(unbilled.months.get(month, {}), changes)
            return unbilled.but(months=unbilled.months | {month: amounts})
        case DisagreementResolved():
            description = f"Ruling on {event.disagreement}, about {event.statement}"
            line = _line("disagreement", description, event.path, event.adjustment)
            return unbilled.but(rulings=(*unbilled.rulings, line))
        case RulingWithdrawn():
            description = f"Withdrawal of the ruling on {event.disagreement}"
            line = _line("disagreement", description, event.path, -event.adjustment)
            return unbilled.but(rulings=(*unbilled.rulings, line))
        case PayoutDebtCollected():
            return unbilled.but(rulings=(*unbilled.rulings, from_deposit(event.unbilled)))
        case InvoiceIssued():
            later = {
                month: each for month, each in unbilled.months.items() if month > event.invoice
            }
            return Unbilled(participant=participant, months=later) if later else None


def monthly_invoice(
    unbilled: Unbilled,
    due: Due,
    market: Market,
    revenues: Sequence[Revenue] = (),
    held: Sequence[Holding] = (),
) -> InvoiceIssued | None:
    """A participant's invoice for a month, or None if it would have no lines.

    The invoice has a line for each path's payouts in the month, an adjustment for each path's
    change in an earlier month, and a line for each ruling not yet billed. Payouts for later months
    wait for their own invoice. The payouts of frozen rights are withheld, for which the
    participant's `revenues` and holdings are needed.

    If the lines add up to a charge, the participant must pay within `payout_payment_in_days` (2
    business days unless amended). Otherwise the operator must pay within `payout_payment_out_days`
    (4 unless amended).
    """
    month, lines = month_of(due.day), []
    for earned_in, amounts in sorted(unbilled.months.items()):
        for path, amount in sorted(amounts.items()):
            if earned_in == month:
                lines.append(_line("payouts", f"Payouts for {month}", path, amount))
            elif earned_in < month and amount:
                lines.append(_line("adjustment", f"Adjustment to {earned_in}", path, amount))
    lines += unbilled.rulings
    lines += new_invoice_lines(lines, revenues, held)
    if not lines:
        return None
    rules = market.rulebook(due.day)
    wait = rules.payout_payment_in_days if net_debit(lines) > 0 else rules.payout_payment_out_days
    due_on = market.business_days.add(due.on, wait)
    return invoice_for(unbilled.participant, month, "payouts", lines, due.on, due_on)


def from_deposit(amount: Decimal) -> InvoiceLine:
    return _line("adjustment", "Paid from the cash deposit", None, amount)


def _line(kind: str, description: str, path: str | None, to_participant: Decimal) -> InvoiceLine:
    return line_for(to_participant, kind=kind, description=description, path=path)
