"""The payout calendar, and the monthly invoice for what statements have shown."""

from datetime import date
from decimal import Decimal
from typing import Literal, get_args

from tr_settlement.domain.invoices import invoice_for, net_debit
from tr_settlement.domain.payouts import added
from tr_shared.deadline import Deadline
from tr_shared.events.settlement import (
    BillingScheduled,
    DisagreementResolved,
    Due,
    InvoiceIssued,
    InvoiceLine,
    StatementIssued,
)
from tr_shared.market import Market
from tr_shared.market_time import ONE_DAY, at, month_end, month_of
from tr_shared.models import Model
from tr_shared.money import ZERO, Money

PayoutDocument = Literal["preliminary", "final", "invoice"]
UnbilledEvent = StatementIssued | DisagreementResolved | InvoiceIssued


class PayoutCalendar(Model):
    first_month: str
    preliminary: Due
    final: Due
    invoice: Due

    @property
    def coming(self) -> tuple[PayoutDocument, Due]:
        """On one date statements go first, so that the invoice takes in the month's last day."""
        steps: list[tuple[PayoutDocument, Due]] = [("preliminary", self.preliminary)]
        if self.final.day < self.preliminary.day:
            steps.append(("final", self.final))
        return min([*steps, ("invoice", self.invoice)], key=lambda step: step[1].on)

    @property
    def deadline(self) -> Deadline:
        step, due = self.coming
        if step == "invoice":
            return Deadline(at(due.on), f"Payout invoices and report for {month_of(due.day)}")
        return Deadline(at(due.on), f"{step.title()} payout statements for {due.day}")

    def is_final(self, day: date) -> bool:
        return day < self.final.day

    def after(self, step: PayoutDocument, market: Market) -> "PayoutCalendar":
        day = getattr(self, step).day + ONE_DAY
        return self.but(**{step: due(step, day, market)})

    def redated(self, market: Market) -> "PayoutCalendar":
        return self.but(
            **{
                step: due(step, getattr(self, step).day, market)
                for step in get_args(PayoutDocument)
            }
        )


def start(today: date, market: Market) -> BillingScheduled:
    return BillingScheduled(
        first_month=month_of(today),
        preliminary=due("preliminary", today, market),
        final=due("final", today, market),
        invoice=due("invoice", today, market),
    )


def due(step: PayoutDocument, day: date, market: Market) -> Due:
    day = month_end(day) if step == "invoice" else day
    rulebook = market.rulebook(day)
    wait = {
        "preliminary": rulebook.payout_preliminary_days,
        "final": rulebook.payout_final_days,
        "invoice": rulebook.payout_invoice_days,
    }
    return Due(day=day, on=market.business_days.add(day, wait[step]))


class Unbilled(Model):
    """What a participant's statements and rulings have shown, and no invoice has yet."""

    participant: str
    months: dict[str, dict[str, Money]] = {}
    """By the month of the trading day, then by path."""
    rulings: tuple[InvoiceLine, ...] = ()


def unbilled_keys(event: UnbilledEvent) -> list[str]:
    if isinstance(event, DisagreementResolved):
        return [event.participant] if event.adjustment else []
    return [event.participant] if event.subject == "payouts" else []


def evolve(participant: str, before: Unbilled | None, event: UnbilledEvent) -> Unbilled | None:
    unbilled = before or Unbilled(participant=participant)
    match event:
        case StatementIssued():
            first = event.stage == "preliminary"
            moved = {line.path: line.change for line in event.lines if first or line.change}
            if not moved:
                return before
            month = month_of(event.trading_day)
            amounts = added(unbilled.months.get(month, {}), moved)
            return unbilled.but(months=unbilled.months | {month: amounts})
        case DisagreementResolved():
            description = f"Ruling on {event.disagreement}, about {event.statement}"
            line = _line("disagreement", description, event.path, event.adjustment)
            return unbilled.but(rulings=(*unbilled.rulings, line))
        case InvoiceIssued():
            later = {
                month: each for month, each in unbilled.months.items() if month > event.invoice
            }
            return Unbilled(participant=participant, months=later) if later else None


def monthly_invoice(unbilled: Unbilled, due: Due, market: Market) -> InvoiceIssued | None:
    """The month's payouts, and whatever changed in months that are invoiced already."""
    month, lines = month_of(due.day), []
    for earned_in, amounts in sorted(unbilled.months.items()):
        for path, amount in sorted(amounts.items()):
            if earned_in == month:
                lines.append(_line("payouts", f"Payouts for {month}", path, amount))
            elif earned_in < month and amount:
                lines.append(_line("adjustment", f"Adjustment to {earned_in}", path, amount))
    lines += unbilled.rulings
    if not lines:
        return None
    rules = market.rulebook(due.day)
    wait = rules.payout_payment_in_days if net_debit(lines) > 0 else rules.payout_payment_out_days
    due_on = market.business_days.add(due.on, wait)
    return invoice_for(unbilled.participant, month, "payouts", lines, due.on, due_on)


def _line(
    kind: Literal["payouts", "adjustment", "disagreement"],
    description: str,
    path: str | None,
    to_participant: Decimal,
) -> InvoiceLine:
    return InvoiceLine(
        kind=kind,
        description=description,
        path=path,
        debit=max(ZERO, -to_participant),
        credit=max(ZERO, to_participant),
    )
