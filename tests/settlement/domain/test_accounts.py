import csv
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings, strategies as st

from tests.settlement.desk import MARKET
from tr_settlement.domain import billing, clearing_account, months
from tr_settlement.domain.ledger import MonthLedger
from tr_shared.events.settlement import PathSumsReset


def ledger(month, path, rents=0, payouts=0, adjustments=0):
    debits = {"rents": -Decimal(rents), "payouts": payouts, "adjustments": -Decimal(adjustments)}
    return MonthLedger(month=month, debits={f"clearing:{k}:{path}": v for k, v in debits.items()})


def reset(month, path, rents=0, payouts=0):
    return PathSumsReset(
        month=month, path=path, rents=rents, payouts=payouts, adjustments=0, reason="New"
    )


def balance(month, path, ledgers, resets=(), before=None):
    return months.next_report(month, ledgers, resets, {path: Decimal(0)}, before)


def test_the_published_net_balances_are_reproduced(reference):
    """March's sums follow from October's and from March's own figures."""
    with (reference / "published" / "monthly-financial.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 6
    for october, march in zip(rows[:3], rows[3:], strict=True):
        path = october["PathName"]
        carried = reset(
            "2025-10", path, october["CumulativeCongestionRents"], october["CumulativeTRPayouts"]
        )
        moved = ledger("2026-03", path, march["MonthlyCongestionRents"], march["MonthlyTRPayouts"])
        for month, row in (("2025-10", october), ("2026-03", march)):
            (ours,) = balance(month, path, [moved], [carried]).paths
            assert ours.cumulative_rents == Decimal(row["CumulativeCongestionRents"])
            assert ours.cumulative_payouts == Decimal(row["CumulativeTRPayouts"])
            assert ours.net_balance == Decimal(row["CumulativeNetBalance"])


def test_a_reset_restarts_a_paths_sums_and_leaves_the_account_alone():
    ledgers = [ledger("2025-09", "ON-NY", 100, 30), ledger("2025-10", "ON-NY", 10, 4, -1)]
    resets = [reset("2025-10", "ON-NY")]
    assert balance("2025-10", "ON-NY", ledgers).paths[0].net_balance == 75
    assert balance("2025-09", "ON-NY", ledgers, resets).paths[0].net_balance == 70
    after = balance("2025-10", "ON-NY", ledgers, resets)
    assert (after.paths[0].net_balance, after.net_revenue, after.account_balance) == (5, 5, 75)


def test_a_report_is_reissued_only_if_it_would_change():
    first = balance("2025-09", "ON-NY", [ledger("2025-09", "ON-NY", 100)])
    assert balance("2025-09", "ON-NY", [ledger("2025-09", "ON-NY", 100)], before=first) is None
    assert balance("2025-09", "ON-NY", [ledger("2025-09", "ON-NY", 99)], before=first).version == 2


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.integers(1, 10**12), st.lists(st.integers(1, 10**6), min_size=1, max_size=9))
def test_shares_add_up_exactly_and_each_is_within_a_cent(cents, weights):
    named = {str(index): Decimal(weight) for index, weight in enumerate(weights)}
    shares = clearing_account.split(Decimal(cents) / 100, named)
    assert sum(shares.values()) * 100 == cents
    for name, weight in named.items():
        assert abs(int(shares[name] * 100) * sum(weights) - cents * int(weight)) < sum(weights)


def test_a_forfeit_still_owed_is_no_surplus():
    debits = {"clearing:forfeits": Decimal(-500), "receivable:forfeits": Decimal(200)}
    assert clearing_account.surplus(debits, Decimal(100)) == 200


@pytest.mark.parametrize(
    ("step", "day", "on"),
    [
        ("preliminary", "2025-09-09", "2025-09-23"),
        ("final", "2025-09-09", "2025-10-08"),  # September 30 is a holiday.
        ("invoice", "2025-09-09", "2025-10-15"),  # So is Thanksgiving.
    ],
)
def test_payouts_are_stated_and_invoiced_so_many_business_days_later(step, day, on):
    assert str(billing.due(step, date.fromisoformat(day), MARKET).on) == on


@pytest.mark.parametrize(
    ("amount", "payer", "due_on"),
    [(70, "operator", "2025-10-21"), (-70, "participant", "2025-10-17")],
)
def test_the_operator_has_four_days_to_pay_and_a_participant_two(amount, payer, due_on):
    unbilled = billing.Unbilled(
        participant="A", months={"2025-08": {"ON-NY": amount}, "2025-10": {"ON-NY": 1}}
    )
    invoice = billing.monthly_invoice(
        unbilled, billing.due("invoice", date(2025, 9, 1), MARKET), MARKET
    )
    assert (invoice.amount, invoice.payer, str(invoice.due_on)) == (70, payer, due_on)
