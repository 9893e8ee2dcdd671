import pytest

from tests.clearing.desk import PATH, POOR, RICH
from tr_shared.refusal import Refusal


@pytest.mark.parametrize(
    ("summer", "winter", "derating", "base"),
    [(1650, 1930, 0, 412), (1930, 1650, 50, 400), (24, 24, 0, 8), (23, 23, 0, 4), (7, 7, 0, 0)],
)
def test_the_base_is_a_quarter_of_the_lower_atc_to_the_nearest_four(
    desk, summer, winter, derating, base
):
    desk.define(summer, winter_atc_mw=winter, derating_mw=derating)
    assert desk.supply.paths[PATH].base_quantity(desk.state.rulebook) == base
    assert desk.limit("2025-01") == base


@pytest.mark.parametrize(
    ("net", "account", "limit"),
    [
        ("1000", RICH, 400),
        ("-1000", RICH, 400),
        ("1000.01", RICH, 416),
        ("1000.01", 20_000_000, 400),
        ("1000.01", POOR, 400),
        ("-1000.01", RICH, 384),
        ("-1000.01", POOR, 384),
    ],
)
def test_the_balance_through_october_sets_the_limit_for_january(desk, net, account, limit):
    desk.define(1600)
    desk.balance("2024-10", net, account, dead_band=1000)
    months = ("2024-12", "2025-01", "2025-06")
    assert [desk.limit(month) for month in months] == [400, limit, limit]


def test_the_limit_carries_its_fraction(desk):
    desk.define(240, starting_limit_mw=5)
    for month in ("2024-07", "2024-08", "2024-09"):
        desk.balance(month, 1)
    assert [desk.limit(month) for month in ("2024-10", "2024-11", "2024-12")] == [5, 5, 6]


def test_the_limit_stops_at_the_lower_atc_and_falls_from_there(desk):
    desk.define(100, starting_limit_mw=98)
    for month, net in (("2024-07", 1), ("2024-08", 1), ("2024-09", -1)):
        desk.balance(month, net)
    assert [desk.limit(month) for month in ("2024-10", "2024-11", "2024-12")] == [100, 100, 96]
    desk.define(50)
    assert desk.limit("2024-12") == 50


def test_a_reissued_balance_replaces_its_move(desk):
    desk.define(1600)
    desk.balance("2024-07", 5)
    desk.balance("2024-08", 5)
    desk.balance("2024-07", 6, version=2)
    assert (desk.limit("2024-10"), desk.limit("2024-11")) == (416, 433)
    desk.balance("2024-07", -5, version=3)
    assert (desk.limit("2024-10"), desk.limit("2024-11")) == (384, 399)


def test_later_settings_do_not_rewrite_a_month_that_is_reissued(desk):
    desk.define(1600)
    desk.balance("2024-07", 5)
    desk.define(2000)
    desk.define(1600, path="ON-NY")
    desk.amend(limit_step="0.5")
    desk.balance("2024-07", 6, version=2)
    desk.balance("2024-07", 6, version=3, path="ON-NY")
    assert desk.limit("2024-10", "ON-NY") == 400
    desk.balance("2024-07", 6, version=4)
    assert desk.limit("2024-10") == 416


def test_a_reset_holds_for_its_month_and_moves_on_from_there(desk):
    desk.define(1600)
    desk.balance("2024-07", 5)
    desk.balance("2024-08", 5)
    with pytest.raises(Refusal, match="Reset it"):
        desk.define(1600, starting_limit_mw=100)
    with pytest.raises(Refusal, match="1600 MW"):
        desk.reset("2024-10", 1601)
    desk.reset("2024-10", 100)
    assert [desk.limit(month) for month in ("2024-09", "2024-10", "2024-11")] == [400, 100, 104]


@pytest.fixture
def quarterly(desk):
    desk.amend(quantity_method="quarterly")
    desk.define(1650, winter_atc_mw=1930, base_mw=1100)
    return desk


def test_four_quarterly_rises_take_1100_to_1276_with_the_lag_of_the_workbook(quarterly):
    for month in ("2024-12", "2025-03", "2025-06", "2025-09"):
        quarterly.balance(month, revenue=1)
    limits = [quarterly.limit(f"2025-{month:02}") for month in range(2, 13)]
    assert limits == [1100, *[1144] * 3, *[1188] * 3, *[1232] * 3, 1276]


@pytest.mark.parametrize(
    ("account", "revenue", "limit"),
    [(RICH, 1, 1188), (RICH, -1, 1144), (POOR, 1, 1144), (POOR, -1, 1100)],
)
def test_a_quarterly_step_needs_the_account_and_three_months_revenue_to_agree(
    quarterly, account, revenue, limit
):
    quarterly.balance("2024-09", revenue=1)
    for month, amount in (("2024-10", 5 * revenue), ("2024-11", 0), ("2024-12", -4 * revenue)):
        quarterly.balance(month, account=account, revenue=amount)
    assert quarterly.limit("2025-03") == limit


def test_the_quarterly_quantity_stays_between_base_and_capability(quarterly):
    quarterly.define(1150, base_mw=1100)
    quarterly.balance("2024-09", account=POOR, revenue=-1)
    quarterly.balance("2024-12", revenue=1)
    quarterly.balance("2025-03", revenue=1)
    months = ("2024-12", "2025-03", "2025-06")
    assert [quarterly.limit(month) for month in months] == [1100, 1144, 1150]


def test_correcting_an_early_month_changes_its_quarters_step(quarterly):
    quarterly.balance("2024-10", revenue=5)
    quarterly.balance("2024-12", revenue=-1)
    assert quarterly.limit("2025-03") == 1144
    quarterly.balance("2024-10", revenue=0, version=2)
    assert quarterly.limit("2025-03") == 1100


def test_a_single_circuit_path_takes_no_quarterly_steps(quarterly):
    quarterly.define(1650, base_mw=1100, multi_element=False)
    quarterly.balance("2024-12", revenue=1)
    assert quarterly.limit("2025-03") == 1100
