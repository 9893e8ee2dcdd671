from datetime import date, timedelta
from fractions import Fraction

import pytest

from tr_clearing.domain.calendar import Calendar, period
from tr_clearing.domain.proposal import propose
from tr_clearing.domain.schedules import schedule
from tr_shared.business_days import BusinessDays
from tr_shared.market_time import at, hour_ending
from tr_shared.refusal import Refusal

CALENDAR = Calendar.default()
day = date.fromisoformat


def dates(auction, *opens):
    return schedule(CALENDAR, auction, CALENDAR.windows(auction, [day(each) for each in opens]))


def test_a_short_term_auction_sells_a_month_and_a_long_term_one_a_year():
    assert period("ST_20200101") == (day("2020-01-01"), day("2020-01-31"))
    assert period("ST_20240201") == (day("2024-02-01"), day("2024-02-29"))
    assert period("LT_20200101") == (day("2020-01-01"), day("2020-12-31"))


def test_a_window_runs_from_nine_until_five_on_the_next_business_day_in_est_all_year():
    (window,) = CALENDAR.windows("ST_20250901", [day("2025-08-01")])  # Before the Civic Holiday.
    assert window.opens_at.isoformat() == "2025-08-01T09:00:00-05:00"
    assert window.closes_at.isoformat() == "2025-08-05T17:00:00-05:00"
    assert window.deposits_due == day("2025-07-25")


def test_hour_one_runs_from_midnight_up_to_one():
    one = at(day("2025-07-01"), 1)
    moments = (one - timedelta(hours=1), one - timedelta(microseconds=1), one)
    assert [hour_ending(each) for each in moments] == [1, 1, 2]


def test_there_are_thirteen_holidays_and_one_on_a_weekend_moves_to_the_next_free_weekday():
    assert [f"{each:%m-%d}" for each in BusinessDays().holidays(2022)] == [
        *("01-03", "02-21", "04-15", "04-18", "05-23", "07-01", "08-01"),
        *("09-05", "09-30", "10-10", "11-11", "12-26", "12-27"),
    ]


@pytest.mark.parametrize("trading_day", ["2025-08-10", "2025-08-13", "2025-08-16"])
def test_the_invoice_comes_six_business_days_after_the_week_ends(trading_day):
    billing = CALENDAR.purchase_dates(day(trading_day))
    assert (billing.invoice_on, billing.payment_due) == (day("2025-08-25"), day("2025-08-27"))


@pytest.mark.parametrize(
    ("auction", "opens", "code"),
    [
        ("ST_20250902", ["2025-08-12"], "bad_auction_name"),
        ("ST_20251301", ["2025-08-12"], "bad_auction_name"),
        ("ST_00010101", ["2025-08-12"], "bad_auction_name"),
        ("LT_20250901", ["2025-07-08", "2025-07-10"], "bad_auction_name"),
        ("ST_20250901", ["2025-08-05", "2025-08-12"], "wrong_round_count"),
        ("LT_20251001", ["2025-08-12"], "wrong_round_count"),
        ("ST_20250901", ["2025-07-31"], "outside_auction_days"),
        ("ST_20250901", ["2025-08-15"], "outside_auction_days"),
        ("LT_20251001", ["2025-07-02", "2025-07-08"], "outside_auction_days"),
        ("LT_20251001", ["2025-08-12", "2025-08-29"], "outside_auction_days"),
        ("ST_20250901", ["2025-08-04"], "not_a_business_day"),
        ("ST_20250901", ["2025-08-09"], "not_a_business_day"),
        ("LT_20251001", ["2025-08-12", "2025-08-13"], "rounds_overlap"),
        ("LT_20251001", ["2025-08-19", "2025-08-12"], "rounds_overlap"),
    ],
)
def test_an_auction_is_held_only_when_the_rules_allow(auction, opens, code):
    with pytest.raises(Refusal) as refused:
        dates(auction, *opens)
    assert refused.value.code == code


def test_ninety_days_ahead_and_the_fifteenth_are_both_allowed():
    assert dates("LT_20251001", "2025-07-03", "2025-08-27").rounds[0].opens == day("2025-07-03")
    assert dates("ST_20250901", "2025-08-14").rounds[0].closes == day("2025-08-15")


def test_payment_after_delivery_starts_is_warned_of():
    late = dates("ST_20230301", "2023-02-14")  # Family Day pushes the invoice to the 28th.
    assert late.payment_due == day("2023-03-02")
    assert [each.code for each in late.warnings] == ["payment_after_delivery_starts"]
    assert dates("ST_20230301", "2023-02-07").warnings == ()


@pytest.mark.parametrize("year", [2026, 2027])
def test_a_proposed_year_has_sixteen_auctions_each_paid_before_delivery(year):
    proposed, left_out = propose(CALENDAR, year, {}, at(day("2025-07-02")))
    assert (len(proposed), left_out) == (16, {})
    for name, windows in proposed.items():
        each = schedule(CALENDAR, name, windows)
        assert each.payment_due < each.start
        assert all((round_.closes - round_.opens).days == 1 for round_ in each.rounds)


def test_a_proposal_says_why_it_leaves_an_auction_out(desk):
    desk.announce("ST_20251101", "2025-10-07", offers={"ON-NY": 1})
    announced = {"ST_20251101": desk.auction("ST_20251101")}
    proposed, left_out = propose(CALENDAR, 2025, announced, at(day("2025-09-10"), 12))
    assert list(proposed) == ["ST_20251001", "ST_20251201"]
    assert proposed["ST_20251001"][0].opens_at == at(day("2025-09-11"), 9)
    assert "announced" in left_out["ST_20251101"] and "No day" in left_out["LT_20251001"]


@pytest.mark.parametrize(
    ("shares", "fault"),
    [
        (["0.3", "0.7"], "3 times"),
        (["0.2", "0.7"], "add up"),
        (["0.75", "0.25"], "rise"),
        (["1"], "one for each"),
    ],
)
def test_round_shares_rise_to_three_times_the_first(desk, shares, fault):
    with pytest.raises(Refusal, match=fault):
        desk.announce(
            "LT_20241001", "2024-08-12", "2024-08-15", offers={"ON-NY": 9}, round_shares=shares
        )


def test_three_rounds_rise_evenly_by_default(desk):
    desk.announce("LT_20241001", "2024-08-12", "2024-08-15", "2024-08-20", offers={"ON-NY": 120})
    assert desk.auction("LT_20241001").round_shares == tuple(Fraction(n, 6) for n in (1, 2, 3))
    assert desk.outlook("LT_20241001").round_mw == (20, 40, 60)
