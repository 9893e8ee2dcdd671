"""The audit's checks of the settlement log. `CHECKS` lists the event types that are checked.

Most functions here make a decision again, from the service's state just before a recorded event.
They return the event that the rules call for, or None if the rules call for no event. `decided_by`
then compares that result with the recorded event.

The ledger needs no check of its own here, because its journal entries are worked out from the
events that move money.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from tr_settlement import tables
from tr_settlement.domain import (
    assignments,
    billing,
    clearing_account,
    cmsc,
    credits,
    disagreements,
    holdings,
    invoices,
    ledger,
    months,
    payouts,
    purchases,
    rates,
    rents,
    statements,
)
from tr_shared.events import settlement as own
from tr_shared.events.base import Event
from tr_shared.events.deposits import DepositApplied, DepositForfeited, ForfeitPaid
from tr_shared.market_time import day_of, month_of
from tr_shared.models import Model
from tr_shared.store.replay import Check, Replay, decided_by, differences, differs


def _purchase(state: Replay, event: Any) -> purchases.Purchase:
    return state.rows(tables.PURCHASES)[f"{event.participant}/{event.auction}"]


def _invoice(state: Replay, participant: str, name: str) -> invoices.Invoice:
    return state.rows(tables.INVOICES)[f"{participant}/{name}"]


def _holdings_of(state: Replay, participant: str) -> list[holdings.Holding]:
    return [
        each for each in state.rows(tables.HOLDINGS).values() if each.participant == participant
    ]


def _purchase_opened(state: Replay, event: own.PurchaseOpened) -> Model | None:
    known = f"{event.participant}/{event.auction}" in state.rows(tables.PURCHASES)
    if known or not isinstance(applied := state.cause, DepositApplied):
        return None
    results = state.under(tables.AWARDS, f"{applied.participant}/{applied.auction}")
    auction = state.rows(tables.COMPLETIONS)[applied.auction]
    return purchases.opened(applied, auction, results, state.market)


def _statement_issued(state: Replay, event: own.StatementIssued) -> Model | None:
    if f"{event.participant}/{event.statement}" in state.rows(tables.STATEMENTS):
        return None
    if event.subject == "purchase":
        name: purchases.Document = "final" if event.stage == "final" else "preliminary"
        return purchases.document(_purchase(state, event), name)
    day, outages = event.trading_day, state.under(tables.OUTAGES, "")
    return statements.payout_statement(
        event.participant,
        event.stage,
        event.issued_on,
        state.rows(tables.DAILY_RATES).get(str(day))
        or payouts.unpriced(day, outages, state.market),
        holdings.positions(_holdings_of(state, event.participant)),
        state.rows(tables.STATED_DAYS).get(f"{day}/{event.participant}"),
        state.market,
    )


def _invoice_issued(state: Replay, event: own.InvoiceIssued) -> Model | None:
    if f"{event.participant}/{event.invoice}" in state.rows(tables.INVOICES):
        return None
    if event.subject == "purchase":
        return purchases.document(_purchase(state, event), "invoice")
    due = state.rows(tables.BILLING)[tables.BILLING_KEY].invoice
    return billing.monthly_invoice(
        state.rows(tables.UNBILLED)[event.participant], due, state.market
    )


def _payment_recorded(state: Replay, event: own.PaymentRecorded) -> Model | None:
    if event.amount <= 0:
        return None
    invoice = _invoice(state, event.participant, event.invoice)
    return invoices.pay(invoice, invoices.NewPayment.of(event), day_of(state.now), date.min)


def _invoice_paid(state: Replay, event: own.InvoicePaid) -> Model | None:
    return invoices.close_if_paid(_invoice(state, event.participant, event.invoice))


def _paid_in_full(
    state: Replay, event: own.PurchasePaid | own.RightsIssued
) -> own.InvoicePaid | None:
    """The `InvoicePaid` of a purchase, or None unless it is paid and has no rights issued yet."""
    invoice, purchase = _invoice(state, event.participant, event.auction), _purchase(state, event)
    keys = holdings.keys(purchases.rights(purchase, purchase.invoice_on))
    if invoice.status != "paid" or any(key in state.rows(tables.HOLDINGS) for key in keys):
        return None
    return invoices.close_if_paid(invoice.but(status="open"))


def _purchase_paid(state: Replay, event: own.PurchasePaid) -> Model | None:
    paid = _paid_in_full(state, event)
    return paid and own.PurchasePaid.of(paid)


def _rights_issued(state: Replay, event: own.RightsIssued) -> Model | None:
    paid = _paid_in_full(state, event)
    return paid and purchases.rights(_purchase(state, event), paid.paid_on)


def _default_declared(state: Replay, event: own.DefaultDeclared) -> Model | None:
    invoice = _invoice(state, event.participant, event.auction)
    if day_of(state.now) <= invoice.due_on:
        return None
    return invoices.declare_default(invoice, _purchase(state, event).mw_by_path, event.reason)


def _assignment_proposed(state: Replay, event: own.AssignmentProposed) -> Model | None:
    # A proposal is recorded for each party. The assignee's copy must repeat the assignor's.
    if event.participant != event.assignor:
        first = state.rows(tables.ASSIGNMENTS)[f"{event.assignor}/{event.assignment}"]
        return own.AssignmentProposed.of(first, participant=first.assignee)
    holding = {each.holding: each for each in _holdings_of(state, event.assignor)}[event.holding]
    wanted = assignments.NewAssignment.of(event)
    return assignments.propose(event.assignment, holding, wanted, day_of(state.now))


def _assignment_accepted(state: Replay, event: own.AssignmentAccepted) -> Model | None:
    assignment = state.rows(tables.ASSIGNMENTS)[f"{event.participant}/{event.assignment}"]
    return assignments.accept(assignment.but(side="assignee"), day_of(state.now))


def _assignment_approved(state: Replay, event: own.AssignmentApproved) -> Model | None:
    assignment = state.rows(tables.ASSIGNMENTS)[f"{event.participant}/{event.assignment}"]
    return assignments.approve(assignment, day_of(state.now))


def _day_settled(state: Replay, event: own.DaySettled) -> Iterator[str]:
    """Work out the day's rates again, and report each path and hour whose rate differs."""
    day, market = event.day, state.market
    if (prices := state.rows(tables.PRICES).get(str(day))) is None:
        yield f"No prices were loaded for {day}."
        return
    before = state.rows(tables.HOURLY_RATES).get(str(day))
    terms = rates.terms_to_settle(prices, market, before)
    expected = rates.settle_day(prices, terms, state.rows(tables.OUTAGES).values())
    yield from differences(event.terms, terms)
    yield from differs("Its list of paths", sorted(event.rates), sorted(expected.rates))
    for path, hours in expected.rates.items():
        if (recorded := event.rates.get(path, hours)) != hours:
            yield from differs(f"The number of hours of {path}", len(recorded), len(hours))
            for hour, pair in enumerate(zip(recorded, hours, strict=False), 1):
                yield from differs(f"The rate of {path} in hour {hour} of {day}", *pair)


def _payouts_accrued(state: Replay, event: own.PayoutsAccrued) -> Model | None:
    earnings = payouts.Earnings(state.under(tables.DAILY_RATES, event.month))
    earned = earnings.by_path(holdings.positions(_holdings_of(state, event.participant)))
    before = state.rows(tables.ACCRUALS).get(f"{event.month}/{event.participant}")
    return payouts.accrue(event.participant, event.month, earned, before)


def _rents_booked(state: Replay, event: own.RentsBooked) -> Model | None:
    day = str(event.day)
    prices, flows = state.rows(tables.PRICES)[day], state.rows(tables.FLOWS)[day]
    terms = state.rows(tables.HOURLY_RATES)[day].terms
    return rents.book(prices, flows, terms, state.rows(tables.RENTS).get(day))


def _forfeit_booked(state: Replay, _event: own.ForfeitBooked) -> Model | None:
    if not isinstance(forfeit := state.cause, DepositForfeited):
        return None
    return own.ForfeitBooked.of(forfeit, month=month_of(day_of(forfeit.forfeited_at)))


def _forfeit_collected(state: Replay, _event: own.ForfeitCollected) -> Model | None:
    if not isinstance(payment := state.cause, ForfeitPaid):
        return None
    return own.ForfeitCollected.of(payment, month=month_of(payment.value_date))


def _disagreement_resolved(state: Replay, event: own.DisagreementResolved) -> Model | None:
    notice = state.rows(tables.DISAGREEMENTS)[f"{event.participant}/{event.disagreement}"]
    return disagreements.resolve(notice, disagreements.Resolution.of(event), day_of(state.now))


def _opening_balance_set(state: Replay, event: own.OpeningBalanceSet) -> Model | None:
    debits = ledger.balances(state.rows(tables.LEDGER).values())
    return event.but(change=event.amount - ledger.credit(debits, "clearing:opening_balance"))


def _in_an_open_month(
    state: Replay, event: own.AccountAdjusted | own.PathSumsReset
) -> Model | None:
    first_month = state.rows(tables.BILLING)[tables.BILLING_KEY].first_month
    return event.but(
        month=clearing_account.booking_month(event.month, first_month, day_of(state.now))
    )


def _surplus_disbursed(state: Replay, event: own.SurplusDisbursed) -> Model | None:
    debits = ledger.balances(state.rows(tables.LEDGER).values())
    wanted, threshold = clearing_account.NewDisbursement.of(event), state.rulebook.account_threshold
    return clearing_account.disburse(wanted, debits, threshold, day_of(state.now))


def _month_balanced(state: Replay, event: own.MonthBalanced) -> Model | None:
    reports = state.rows(tables.MONTHS)
    before, latest = reports.get(event.month), event.month >= max(reports, default="")
    current = state.rows(tables.DEAD_BANDS).values()
    bands = months.dead_bands(state.market, current, None if latest else before)
    ledgers, resets = state.under(tables.LEDGER, ""), state.under(tables.RESETS, "")
    return months.next_report(event.month, ledgers, resets, bands, before)


def _credit_recorded(state: Replay, event: own.CreditRecorded) -> Model | None:
    day, transaction = event.trading_day, cmsc.Transaction.model_validate(event.transaction)
    known = {
        each.transaction_id for each in state.under(tables.CREDITS, f"{event.participant}/{day}/")
    }
    rulebook = state.market.rulebook(day)
    expected = credits.record(event.participant, event.credit, day, transaction, known, rulebook)
    # The transaction is an input, not a decision, so a different JSON spelling is not a fault.
    return expected.but(transaction=event.transaction)


CHECKS: dict[type[Event], Check] = {
    own.PurchaseOpened: decided_by(_purchase_opened),
    own.StatementIssued: decided_by(_statement_issued),
    own.InvoiceIssued: decided_by(_invoice_issued),
    own.PaymentRecorded: decided_by(_payment_recorded),
    own.InvoicePaid: decided_by(_invoice_paid),
    own.PurchasePaid: decided_by(_purchase_paid),
    own.RightsIssued: decided_by(_rights_issued),
    own.DefaultDeclared: decided_by(_default_declared),
    own.AssignmentProposed: decided_by(_assignment_proposed),
    own.AssignmentAccepted: decided_by(_assignment_accepted),
    own.DaySettled: _day_settled,
    own.AssignmentApproved: decided_by(_assignment_approved),
    own.PayoutsAccrued: decided_by(_payouts_accrued),
    own.RentsBooked: decided_by(_rents_booked),
    own.ForfeitBooked: decided_by(_forfeit_booked),
    own.ForfeitCollected: decided_by(_forfeit_collected),
    own.DisagreementResolved: decided_by(_disagreement_resolved),
    own.OpeningBalanceSet: decided_by(_opening_balance_set),
    own.AccountAdjusted: decided_by(_in_an_open_month),
    own.PathSumsReset: decided_by(_in_an_open_month),
    own.SurplusDisbursed: decided_by(_surplus_disbursed),
    own.MonthBalanced: decided_by(_month_balanced),
    own.CreditRecorded: decided_by(_credit_recorded),
}
