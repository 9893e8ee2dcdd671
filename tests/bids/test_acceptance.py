from datetime import date, timedelta
from decimal import Decimal

import pytest

from tr_bids.domain import acceptance
from tr_bids.domain.exposure import Bidder
from tr_bids.domain.submissions import PathBid
from tr_bids.domain.windows import Window
from tr_shared.events.bids import Bid, Step
from tr_shared.market_time import at
from tr_shared.rulebook import Rulebook

ROUND = "LT_20251001-R2"
OPENS, CLOSES = at(date(2025, 8, 12), 9), at(date(2025, 8, 13), 17)
OTHER_ROUNDS = dict.fromkeys(("ST_20250901-R1", "LT_20251001-R1"), date(2025, 8, 5))
INSTANT = timedelta(microseconds=1)
WINDOW = Window(
    round=ROUND,
    opens_at=OPENS,
    closes_at=CLOSES,
    deposits_due=date(2025, 8, 5),
    offers={
        "ON-NY": {"path": "ON-NY", "mw": 200, "reserve_price": "0.01"},
        "NY-ON": {"path": "NY-ON", "mw": 200, "reserve_price": "5.00"},
    },
    rulebook=Rulebook(),
)


def judge(*steps, path="ON-NY", now=OPENS, since=OPENS - INSTANT, standing=None, **bidder):
    """On a $900 deposit, unless `limits` says otherwise. Steps are (MW, price)."""
    bidder.setdefault("limits", {"by_due_date": {"2025-07-01": 9000}})
    earlier = {}
    if standing:
        step = Step(mw=standing[0], price=standing[1])
        earlier[path] = Bid(
            participant="A", path=path, steps=[step], submitted_at=now, sequence=1, salt=""
        )
        bidder["bids"] = {ROUND: step.mw * step.price}
    situation = acceptance.Situation(
        now, WINDOW, Bidder(participant="A", **bidder), since, earlier, OTHER_ROUNDS
    )
    bid = PathBid(path=path, steps=[{"mw": mw, "price": price} for mw, price in steps])
    return acceptance.judge(situation, [bid])


def codes(*steps, **options):
    return [fault.code for fault in judge(*steps, **options).faults]


@pytest.mark.parametrize(
    ("step", "expected"),
    [
        ((100, 100), ["over_limit"]),
        ((100, 0), ["price_not_positive"]),
        ((100, 80), []),
        ((50, 80), []),
        ((100, 90), []),
        ((1, "9000.01"), ["over_limit"]),
    ],
)
def test_a_900_dollar_deposit_allows_exposure_up_to_and_including_9000(step, expected):
    assert codes(step) == expected


@pytest.mark.parametrize(
    ("now", "inside"),
    [(OPENS - INSTANT, False), (OPENS, True), (CLOSES - INSTANT, True), (CLOSES, False)],
)
def test_the_window_includes_its_opening_and_excludes_its_close(now, inside):
    assert codes((1, 1), now=now) == ([] if inside else ["outside_window"])


@pytest.mark.parametrize("since", [None, OPENS])
def test_only_a_participant_authorised_before_the_opening_may_bid(since):
    assert codes((1, 1), since=since) == ["not_authorised"]


def test_every_reason_that_applies_is_given():
    steps = [(150, "4.999"), ("1.5", 9000), (60, 9000), (0, -1)]
    faults = judge(*steps, path="NY-ON", now=CLOSES, since=None).faults
    assert [(fault.code, fault.step) for fault in faults] == [
        ("not_authorised", None),
        ("outside_window", None),
        ("price_below_reserve", 1),
        ("price_finer_than_cent", 1),
        ("mw_not_whole", 2),
        ("price_repeated", 3),
        ("price_not_positive", 4),
        ("mw_not_whole", 4),
        ("mw_above_offer", None),
        ("over_limit", None),
    ]


def test_a_path_must_be_offered():
    assert codes((1, 1), path="ON-MAN") == ["path_not_offered"]


@pytest.mark.parametrize(
    ("count", "expected"), [(0, ["step_count"]), (20, []), (21, ["step_count"])]
)
def test_a_bid_has_one_to_twenty_steps(count, expected):
    assert codes(*((1, price + 1) for price in range(count))) == expected


def test_replacing_a_bid_frees_its_exposure():
    verdict = judge((100, 90), standing=(100, 80))
    assert (verdict.faults, verdict.rise) == ([], 1000)


def test_exposure_spans_other_rounds_and_awards_not_yet_reflected():
    at_stake = {"bids": {"ST_20250901-R1": 3000}, "awards": {"LT_20251001-R1": 5000}}
    assert codes((100, 10), **at_stake) == []
    assert codes((100, "10.01"), **at_stake) == ["over_limit"]


def test_over_its_limit_a_participant_can_only_lower_a_bid():
    fallen = {"limits": {"by_due_date": {"2025-07-01": 1000}}, "standing": (100, 80)}
    assert codes((100, 70), **fallen) == codes((100, 80), **fallen) == []
    assert codes((100, 81), **fallen) == codes((50, 160), **fallen) == ["over_limit"]


def test_an_own_limit_lowers_the_limit_and_never_raises_it():
    assert codes((1, 501), own_limit=Decimal(500)) == ["over_limit"]
    assert codes((1, 9001), own_limit=Decimal(20_000)) == ["over_limit"]


def test_a_huge_portfolio_is_checked_only_until_5000_steps_show_that_it_is_rejected():
    situation = acceptance.Situation(OPENS, WINDOW, Bidder(participant="A"), None, {}, {})
    steps = [{"mw": 1, "price": price} for price in range(1, 201)]
    faults = acceptance.judge(situation, [PathBid(path="ON-NY", steps=steps)] * 100).faults
    found = [fault.code for fault in faults]
    assert (found.count("step_count"), found.count("path_repeated")) == (25, 99)
    assert found[-1] == "over_limit"
