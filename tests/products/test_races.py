"""However far the services lag each other, the same MW are never both sold and assigned.

The holder has 50 MW. It offers them all for sale, and assigns them all.
"""

import pytest

from tests.corrections.test_races import Hasty, deaf, hear
from tests.products.scenes import (
    AFTER_CLOSE,
    IN_WINDOW,
    LONG_TERM,
    NOVEMBER,
    ROUND,
    assign,
    assignments,
    holders,
    open_resale,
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
    assert await troubles(market) == []
