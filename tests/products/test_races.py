"""However far the services lag each other, the same MW are never both sold and assigned.

The holder has 50 MW. It offers them all for sale, and assigns them all.
"""

import pytest

from tests.corrections.test_races import Hasty, deaf, hear
from tests.products.scenes import (
    AFTER_CLOSE,
    ALL_PRODUCTS,
    IN_WINDOW,
    LONG_TERM,
    NOVEMBER,
    ROUND,
    assign,
    assignments,
    holders,
    open_resale,
    pay,
    positions,
    rejection,
    troubles,
)
from tests.settlement.desk import REASON, own
from tr_settlement.domain import resale


async def scene(market):
    [holder] = await holders(market, H=50)
    buyer = await market.join("A", cash=60_000)
    return holder, Hasty(market, holder.key, "H"), buyer


async def committed_mw(market, holder):
    """The MW on offer, plus those in assignments that the operator could approve."""
    await market.settle()
    receipts = (await holder.get(f"{holder.in_round(ROUND)}/bids"))["receipts"]
    found = await market.operator.items("settlement/assignments")
    offered = [step["mw"] for each in receipts for step in each["bid"]["sell_steps"]]
    return sum(offered) + sum(each["mw"] for each in found if each["status"] != "rejected")


@pytest.mark.parametrize(("is_protected", "expected"), [(True, 50), (False, 100)])
async def test_an_offer_and_an_assignment_that_cross(market, monkeypatch, is_protected, expected):
    """The second case removes the need for consent, to show that the race is really forced."""
    holder, hasty, buyer = await scene(market)
    await open_resale(market, {"ON-NY": 0})
    if not is_protected:
        monkeypatch.setattr(resale, "needs_consent", lambda *_: False)
    with deaf(market, ("clearing", "settlement")):
        name = (await assign(hasty, "A", 50))["assignment"]
        await hasty.sell("ON-NY", (50, 9), round_=ROUND)
        await Hasty(market, buyer.key).post(own("A", f"assignments/{name}/accept"))
        approval = await Hasty(market, market.operator.key).request(
            "POST", f"settlement/assignments/{name}/approve"
        )
        assert approval.is_success != is_protected
    assert await committed_mw(market, holder) == expected


async def test_no_offer_is_taken_until_settlement_knows_of_the_round(market):
    holder, hasty, _ = await scene(market)
    await market.announce({"ON-NY": 0}, NOVEMBER, ["2025-10-07"], resale=True)
    await market.move_clock("2025-10-06T10:00")
    with deaf(market, ("settlement", "clearing")) as operator:
        await operator.post("clearing/clock/move", {"to": IN_WINDOW})
        market.saw("clearing", (await operator.get("clearing/status", idle=True))["position"])
        await hear(market, "bids", "clearing")
        assert await rejection(hasty, "ON-NY", (50, 9), side="sell") == ["mw_above_holding"]
        assert "awaiting_consent" not in await assign(hasty, "A", 50)
    await market.settle()
    assert await rejection(holder, "ON-NY", (1, 9), side="sell") == ["mw_above_holding"]
    assert await troubles(market) == []


async def test_a_sale_that_overtakes_the_answer_ends_the_assignment(market):
    holder, hasty, buyer = await scene(market)
    await open_resale(market, {"ON-NY": 0})
    await holder.sell("ON-NY", (50, 9), round_=ROUND)
    await buyer.bid("ON-NY", (50, 9), round_=ROUND)
    await market.operator.post(f"clearing/rounds/{ROUND}/hold", REASON)
    await market.move_clock(AFTER_CLOSE)
    with deaf(market, ("clearing", "settlement")) as operator:
        await assign(hasty, "A", 50)
        await operator.post(f"clearing/rounds/{ROUND}/release", REASON)
        market.saw("clearing", (await operator.get("clearing/status", idle=True))["position"])
        await hear(market, "settlement", "clearing")
    assert await assignments(market) == [("rejected", False)]
    assert [start for _, _, start, _ in await positions(market, "H")] == [
        "2025-10-01",
        "2025-12-01",
    ]
    assert await troubles(market) == []


async def test_a_freeze_withdraws_an_open_offer_but_a_sealed_one_stands(market):
    early, late = await holders(market, {"letter": 5_000}, H=50, K=50)
    buyer = await market.join("A", cash=60_000)
    await open_resale(market, {"ON-NY": 0})
    for holder in (early, late):
        await holder.sell("ON-NY", (30, 9), round_=ROUND)
    await buyer.bid("ON-NY", (60, 9), round_=ROUND)
    invoices = {name: own(name, f"invoices/{LONG_TERM}") for name in "HK"}
    await market.operator.post(f"{invoices['H']}/payments/1/reverse", REASON)
    await market.settle()
    assert await committed_mw(market, early) == 0
    assert await rejection(early, "ON-NY", (1, 9), side="sell") == ["mw_above_holding"]

    await market.operator.post(f"clearing/rounds/{ROUND}/hold", REASON)
    await market.move_clock(AFTER_CLOSE)
    await market.operator.post(f"{invoices['K']}/payments/1/reverse", REASON)
    await market.move_clock("2025-10-15T10:00")
    refused = await market.operator.refused("POST", f"{invoices['K']}/declare-default", REASON)
    assert refused["code"] == "resale_under_way"
    await market.operator.post(f"clearing/rounds/{ROUND}/release", REASON)
    await market.settle()
    await market.operator.post(f"{invoices['K']}/declare-default", REASON)
    await market.settle()
    [default] = await market.events("settlement", "DefaultDeclared")
    assert default["data"]["revoked_mw"] == {"ON-NY": 20}

    await market.move_clock("2025-10-27T10:00")
    assert "are revoked" in (await pay(market, "K", 30 * 9))["warnings"][0]
    # H still holds 50 frozen MW. The 30 MW that K resold count as sold only in November.
    december = await market.announce({"ON-NY": 1}, "ST_20251201", ["2025-11-04"])
    assert december["offers"][0]["sold_mw"] == 50
    assert "2025-11" not in default["data"]["further_revoked_mw"]
    assert await troubles(market) == []


async def test_an_offer_of_rights_frozen_in_a_suspension_goes_when_the_window_reopens(market):
    [holder] = await holders(market, {"letter": 5_000}, H=50)
    await open_resale(market, {"ON-NY": 0})
    await holder.sell("ON-NY", (50, 500), round_=ROUND)
    await market.move_clock("2025-10-08T16:50")
    downtime = {"start": "2025-10-07T11:00", "end": "2025-10-08T16:45"}
    await market.operator.post("bids/downtime", REASON | downtime)
    await market.move_clock("2025-10-08T17:05")
    await market.operator.post(own("H", f"invoices/{LONG_TERM}/payments/1/reverse"), REASON)
    await market.settle()
    assert await committed_mw(market, holder) == 50

    longer = {"closes_at": "2025-10-10T17:00"}
    await market.operator.post(f"bids/rounds/{ROUND}/move", REASON | longer)
    assert await committed_mw(market, holder) == 0
    assert await troubles(market) == []


async def test_mw_that_a_sale_frees_are_sold_by_only_one_of_two_auctions(market):
    lead_days = {"long_term_max_lead_calendar_days": 365, "long_term_min_lead_calendar_days": 10}
    amendment = {"effective_on": "2025-07-03", "changes": lead_days}
    await market.operator.post("clearing/rulebook/amendments", REASON | amendment)
    capability = {"summer_atc_mw": 100, "winter_atc_mw": 100, "starting_limit_mw": 100}
    await market.operator.put("clearing/paths/ON-NY", capability)
    holder, buyer = [await market.join(name, cash=10_000) for name in "HA"]
    for auction, opens, paid in (
        (LONG_TERM, ["2025-08-12", "2025-08-19"], "2025-09-02"),
        ("LT_20261001", ["2025-10-07", "2025-10-14"], "2025-10-30"),
    ):
        await market.announce({"ON-NY": 100}, auction, opens)
        await market.move_clock(f"{opens[1]}T10:00")
        await holder.bid("ON-NY", (100, 1), round_=f"{auction}-R2")
        await market.move_clock(f"{paid}T10:00")

    year, opens = "LT_20260101", ["2025-11-04", "2025-12-09"]
    await market.announce({"ON-NY": None}, year, opens, resale=True, times_of_use=ALL_PRODUCTS)
    await market.move_clock("2025-11-04T10:00")
    await holder.sell("ON-NY", (30, 1), round_=f"{year}-R1")
    await buyer.bid("ON-NY.on-peak", (30, 9), round_=f"{year}-R1")
    await market.move_clock("2025-11-06T10:00")

    async def second_round_mw():
        offers = (await market.public.get(f"clearing/auctions/{year}"))["offers"]
        return [each["round_mw"][1] for each in offers]

    assert await second_round_mw() == [0, 0, 30]
    await market.announce({"ON-NY": 30}, "ST_20260101", ["2025-12-02"], times_of_use=["off-peak"])
    await market.move_clock("2025-12-02T10:00")
    await buyer.bid("ON-NY.off-peak", (30, 9), round_="ST_20260101-R1")
    await market.move_clock("2025-12-09T10:00")
    assert await second_round_mw() == [0, 0, 0]
    assert await troubles(market) == []
