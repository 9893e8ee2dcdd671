"""The audit's checks of the settlement log. `CHECKS` lists the event types that are checked.

Most functions in this package make a decision again, from the service's state just before a
recorded event. They return the event that the rules call for, or None if they call for none.
`decided_by` then compares that result with the recorded event.

The ledger needs no check of its own here, because its journal entries are worked out from the
events that move money.
"""

from collections.abc import Iterator

from tr_settlement import tables
from tr_settlement.checks import money_and_rights, transfers
from tr_settlement.checks.rows import holdings_of
from tr_settlement.domain import (
    clearing_account,
    cmsc,
    credits,
    disagreements,
    holdings,
    ledger,
    months,
    payouts,
    rates,
    rents,
)
from tr_shared.events import settlement as own
from tr_shared.events.base import Event
from tr_shared.market_time import day_of
from tr_shared.models import Model
from tr_shared.store.replay import Check, Replay, decided_by, differences, differs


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
    earned = earnings.by_path(holdings.positions(holdings_of(state, event.participant)))
    before = state.rows(tables.ACCRUALS).get(f"{event.month}/{event.participant}")
    return payouts.accrue(event.participant, event.month, earned, before)


def _rents_booked(state: Replay, event: own.RentsBooked) -> Model | None:
    day = str(event.day)
    prices, flows = state.rows(tables.PRICES)[day], state.rows(tables.FLOWS)[day]
    terms = state.rows(tables.HOURLY_RATES)[day].terms
    return rents.book(prices, flows, terms, state.rows(tables.RENTS).get(day))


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


def _ruling_withdrawn(state: Replay, event: own.RulingWithdrawn) -> Model | None:
    notice = state.rows(tables.DISAGREEMENTS)[f"{event.participant}/{event.disagreement}"]
    return disagreements.withdraw_ruling(notice, event.reason, event.corrected_by)


def _credit_withdrawn(state: Replay, event: own.CreditWithdrawn) -> Model | None:
    credit = state.rows(tables.CREDITS)[f"{event.participant}/{event.trading_day}/{event.credit}"]
    return event.but(amount=credit.amount)


def _readings_withdrawn(state: Replay, event: own.ReadingsWithdrawn) -> Iterator[str]:
    """Figures are withdrawn only with the load that brought them."""
    table = {"prices": tables.PRICES, "flows": tables.FLOWS, "capability": tables.CAPABILITY}
    load = state.rows(table[event.readings])[str(event.day)].standing().get(event.number)
    if event.load_id not in state.rows(tables.WITHDRAWN_LOADS):
        yield f"{event.load_id} was not withdrawn."
    if load is None or load.load_id not in (None, event.load_id):
        yield f"Load {event.number} of {event.day} is no standing part of {event.load_id}."


CHECKS: dict[type[Event], Check] = {
    **money_and_rights.CHECKS,
    **transfers.CHECKS,
    own.RulingWithdrawn: decided_by(_ruling_withdrawn),
    own.CreditWithdrawn: decided_by(_credit_withdrawn),
    own.ReadingsWithdrawn: _readings_withdrawn,
    own.DaySettled: _day_settled,
    own.PayoutsAccrued: decided_by(_payouts_accrued),
    own.RentsBooked: decided_by(_rents_booked),
    own.DisagreementResolved: decided_by(_disagreement_resolved),
    own.OpeningBalanceSet: decided_by(_opening_balance_set),
    own.AccountAdjusted: decided_by(_in_an_open_month),
    own.PathSumsReset: decided_by(_in_an_open_month),
    own.SurplusDisbursed: decided_by(_surplus_disbursed),
    own.MonthBalanced: decided_by(_month_balanced),
    own.CreditRecorded: decided_by(_credit_recorded),
}
