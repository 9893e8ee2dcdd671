from datetime import UTC, date, datetime
from decimal import Decimal

import pytest

from tr_shared import market_time, money, paths
from tr_shared.business_days import BusinessDays
from tr_shared.refusal import Invalid


@pytest.mark.parametrize(
    ("utc", "day", "hour"),
    [
        ("2025-07-01T04:59:59", date(2025, 6, 30), 24),
        ("2025-07-01T05:00:00", date(2025, 7, 1), 1),
        ("2025-01-01T05:59:59", date(2025, 1, 1), 1),
        ("2025-01-01T06:00:00", date(2025, 1, 1), 2),
    ],
)
def test_market_time_is_five_hours_behind_utc_in_summer_too(utc, day, hour):
    moment = datetime.fromisoformat(utc).replace(tzinfo=UTC)
    assert (market_time.day_of(moment), market_time.hour_ending(moment)) == (day, hour)


def test_the_holidays_of_2024():
    assert [f"{day:%m-%d}" for day in BusinessDays().holidays(2024)] == [
        *("01-01", "02-19", "03-29", "04-01", "05-20", "07-01", "08-05"),
        *("09-02", "09-30", "10-14", "11-11", "12-25", "12-26"),
    ]


@pytest.mark.parametrize(("year", "days"), [(2026, [25, 28]), (2027, [27, 28]), (2022, [26, 27])])
def test_a_holiday_on_a_weekend_moves_to_the_next_free_weekday(year, days):
    assert [day.day for day in BusinessDays().holidays(year) if day.month == 12] == days


def test_the_operator_can_add_and_remove_holidays():
    edited = BusinessDays({date(2024, 7, 1): None, date(2024, 7, 2): "Closure"})
    assert edited.add(date(2024, 6, 28), 2) == date(2024, 7, 3)
    assert edited.includes(date(2024, 7, 1))


@pytest.mark.parametrize(
    ("exact", "rounded"), [("0.005", "0.01"), ("-0.005", "-0.01"), ("-0.004", "0.00")]
)
def test_money_rounds_half_away_from_zero(exact, rounded):
    assert str(money.to_cents(Decimal(exact))) == rounded


@pytest.mark.parametrize("text", ["NY-MICH", "ON-ON", "ON-OHIO", "ONNY", ""])
def test_a_path_joins_ontario_to_a_known_zone(text):
    assert paths.known_path(" ny-on ", ["NY", "MICH"]) == "NY-ON"
    with pytest.raises(Invalid, match="not a path"):
        paths.known_path(text, ["NY", "MICH"])
