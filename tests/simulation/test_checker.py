"""The simulation's verdict is worth only as much as its checker can notice."""

import pytest

from tests.simulation import checker, limits
from tests.simulation.record import Write

ROUND, LATER_ROUND = "LT_20251001-R1", "LT_20251001-R2"


def log(*events, **seen):
    return [
        checker.Logged(position, type_, "trader:1" if request else "system", request, seen, data)
        for position, (type_, data, request) in enumerate(events, 1)
    ]


def own(type_, request="", **data):
    return type_, {"participant": "MAPLE", **data}, request


def deposit(request="write-1", amount="900.00"):
    return own("DepositRecorded", request, amount=amount)


def bid(price, path="ON-NY", sequence=1, round_=ROUND):
    terms = {"participant": "MAPLE", "path": path, "sequence": sequence, "salt": str(sequence)}
    steps = [{"price": price, "mw": 100}]
    return own("BidAccepted", f"write-{sequence}", round=round_, bid=terms | {"steps": steps})


@pytest.mark.parametrize(
    ("outcome", "stored", "lost_doubled_unasked"),
    [
        ("acknowledged", [deposit()], [0, 0, 0]),
        ("acknowledged", [], [1, 0, 0]),
        ("acknowledged", [deposit(amount="90.00")], [1, 0, 0]),
        ("acknowledged", [deposit(), deposit()], [0, 1, 0]),
        ("acknowledged", [deposit(), deposit("write-2")], [0, 0, 1]),
        ("abandoned", [], [0, 0, 0]),
        ("abandoned", [deposit()], [0, 0, 0]),
        ("abandoned", [deposit(), deposit()], [0, 1, 0]),
        ("refused", [deposit()], [0, 0, 1]),
    ],
)
def test_a_write_must_be_stored_as_often_as_its_answer_says(outcome, stored, lost_doubled_unasked):
    write = Write("write-1", "deposits", "DepositRecorded", [{"amount": "900.00"}], outcome)
    found = checker.writes([write], {"deposits": log(*stored)})
    assert list(map(len, found)) == lost_doubled_unasked


@pytest.mark.parametrize(("sealed", "faults"), [([2], 0), ([], 1), ([1], 1), ([2, 3], 1)])
def test_a_book_must_hold_the_last_acknowledged_bids_and_no_others(sealed, faults):
    bids = {1: bid("80.00"), 2: bid("70.00", sequence=2), 3: bid("5.00", "NY-ON", 3)}
    record = [
        Write(f"write-{n}", "bids", "BidAccepted", [{}], "acknowledged", {"receipts": [bids[n][1]]})
        for n in (1, 2)
    ]
    seal = "BookSealed", {"round": ROUND, "bids": [bids[n][1]["bid"] for n in sealed]}, ""
    assert len(checker.books(record, {"bids": log(bids[1], bids[2], seal)})) == faults


def breaches(*events, published="9000.00", clearing=(), later_deposits=()):
    """On a deposit of $900, which backs $9,000."""
    due = [own("WindowScheduled", round=r, deposits_due="2025-08-05") for r in (ROUND, LATER_ROUND)]
    limit = own("LimitChanged", limits={"by_due_date": {"2025-07-01": published}})
    logs = {
        "deposits": log(deposit(), limit, *later_deposits),
        "clearing": log(*clearing),
        "bids": log(*due, *events, deposits=2, clearing=len(clearing)),
    }
    return len(limits.breaches(logs))


def test_bids_may_reach_the_limit_but_not_pass_it_alone_or_together():
    assert breaches(bid("90.00")) == 0
    assert breaches(bid("90.01")) == 1
    assert breaches(bid("50.00"), bid("50.00")) == 0
    assert breaches(bid("50.00"), bid("50.00", "NY-ON")) == 1


def test_a_limit_that_the_money_does_not_back_is_no_excuse():
    assert breaches(bid("100.00"), published="99000.00") == 1


def test_awards_count_until_the_deposit_reflects_them():
    won = [own("RightsAwarded", round=ROUND, awards=[{"price": "40.00", "mw": 100}])]
    assert breaches(bid("10.00"), bid("50.00", round_=LATER_ROUND), clearing=won) == 0
    assert breaches(bid("10.00"), bid("50.01", round_=LATER_ROUND), clearing=won) == 1


def test_money_that_is_on_its_way_back_backs_no_bid():
    consent = own("RefundConsented", refund_id="r")
    paid = [own("RefundPaid", refund_id="r", amount="400.00")]
    assert breaches(consent, bid("50.00"), later_deposits=paid) == 0
    assert breaches(consent, bid("50.01"), later_deposits=paid) == 1


def test_under_a_fallen_limit_a_bid_may_be_lowered_but_not_raised():
    fall = own("OwnLimitSet", own_limit="1000.00")
    assert breaches(bid("80.00"), fall, bid("70.00")) == 0
    assert breaches(bid("80.00"), fall, bid("81.00")) == 1
