"""Deposits back the stakes in all rounds together, whatever the order of the bids."""

from datetime import date
from decimal import Decimal
from itertools import combinations

import pytest
from hypothesis import given, strategies as st

from tests.support.market import IN_WINDOW, ROUND
from tr_bids.domain import backing
from tr_bids.domain.exposure import Bidder
from tr_shared.auctions import auction_of
from tr_shared.events.deposits import Limits

LT = "LT_20251001"
PAID_ON = {"ST_20250901": date(2025, 8, 27), LT: date(2025, 9, 4), "ST_20251001": date(2025, 9, 24)}
ROUNDS = (ROUND, f"{LT}-R1", f"{LT}-R2", "ST_20251001-R1")
DAYS = st.dates(date(2025, 8, 1), date(2025, 8, 4))
EXPIRIES = st.sampled_from([*PAID_ON.values(), date.max])


def limits_of(deposits):
    """Each deposit is (day received, expiry, the limit that it gives)."""

    def by_due_date(paid_on):
        lasting = [(day, amount) for day, expiry, amount in deposits if expiry >= paid_on]
        return {due: sum(amount for day, amount in lasting if day <= due) for due, _ in lasting}

    last = max((expiry for _, expiry, _ in deposits if expiry < date.max), default=date.min)
    tiers = {
        auction: {"payment_due": day, "by_due_date": by_due_date(day)}
        for auction, day in PAID_ON.items()
        if day <= last
    }
    return Limits(by_due_date=by_due_date(date.max), by_auction=tiers)


@given(
    deposits=st.lists(st.tuples(DAYS, EXPIRIES, st.integers(1, 9)), max_size=5),
    due=st.fixed_dictionaries(dict.fromkeys(ROUNDS, DAYS)),
    stakes=st.dictionaries(st.sampled_from(ROUNDS), st.integers(1, 9).map(Decimal)),
)
def test_headroom_is_the_least_that_the_deposits_leave_in_any_group_of_rounds(
    deposits, due, stakes
):
    def room(group):
        usable = (
            amount
            for day, expiry, amount in deposits
            if any(day <= due[each] and expiry >= PAID_ON[auction_of(each)] for each in group)
        )
        return sum(usable) - sum(stakes.get(each, 0) for each in group)

    groups = [group for size in range(1, 5) for group in combinations(ROUNDS, size)]
    bidder = Bidder(participant="A", limits=limits_of(deposits), bids=stakes)
    for round_ in ROUNDS:
        expected = min(room(group) for group in groups if round_ in group)
        assert bidder.room(round_, due).headroom == expected
    assert backing.is_backed(bidder.limits, stakes, due) == (min(map(room, groups)) >= 0)


def test_an_own_limit_applies_to_all_rounds_together():
    limits = limits_of([(date(2025, 8, 1), date.max, 100), (date(2025, 8, 6), date.max, 500)])
    bidder = Bidder(participant="A", limits=limits, own_limit=420, bids={ROUNDS[1]: 400})
    assert bidder.room(ROUND, {ROUND: date(2025, 8, 5), ROUNDS[1]: date(2025, 8, 6)}) == (420, 400)


@pytest.mark.parametrize("order", [1, -1], ids=["smaller first", "larger first"])
async def test_bids_under_two_limits_are_accepted_in_either_order(market, order):
    trader, later = await market.join("A", cash=10_000), f"{LT}-R1"
    await market.announce({"ON-NY": 400})
    await market.announce({"ON-NY": 400}, LT, ("2025-08-13", "2025-08-19"))
    await market.move_clock("2025-08-06T10:00")
    await market.deposit("A", 50_000)
    await market.move_clock("2025-08-13T10:00")
    for round_, price in [(ROUND, 500), (later, 4000)][::order]:
        await trader.bid("ON-NY", (100, price), round_=round_)
    rounds = (await trader.exposure())["rounds"]
    assert [(each["limit"], each["headroom"]) for each in rounds[:2]] == [
        ("100000.00", "50000.00"),
        ("600000.00", "150000.00"),
    ]
    await trader.bid("ON-NY", (100, 5400), round_=later)
    problem = (await trader.try_bid("ON-NY", (100, 601))).json()
    assert problem["figures"]["headroom"] == "-100.00"
    assert "$600,100.00 against a limit of $600,000.00" in problem["detail"]


async def test_a_letter_counts_only_for_rounds_that_are_paid_for_by_its_expiry(market):
    trader = await market.join("A", cash=1000)
    await market.deposit("A", 5000, "letter", expires_on="2025-08-27")
    await market.announce({"ON-NY": 400})
    await market.announce({"ON-NY": 400}, LT, ("2025-08-12", "2025-08-19"))
    await market.move_clock(IN_WINDOW)
    assert (await trader.bid("ON-NY", (100, 520)))["limit"] == "60000.00"
    answer = await trader.bid("ON-NY", (100, 80), round_=f"{LT}-R1")
    assert (answer["limit"], answer["headroom"]) == ("10000.00", "0.00")
    assert (await trader.try_bid("ON-NY", (100, 81), round_=f"{LT}-R1")).status_code == 422
