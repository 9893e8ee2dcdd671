"""Invoices on which a participant both bought and sold.

H sells 30 MW of ON-NY to A at $500, for $15,000, and buys ON-MAN at $100 a MW.
"""

import pytest

from tests.products.scenes import (
    AFTER_CLOSE,
    INVOICED,
    NOVEMBER,
    OVERDUE,
    ROUND,
    bill,
    holders,
    open_resale,
    pay,
    positions,
    troubles,
)
from tests.settlement.desk import REASON, accounts, own

INVOICE = own("H", f"invoices/{NOVEMBER}")


@pytest.fixture(autouse=True)
async def nothing_halts_and_the_audit_passes(market):
    yield
    assert await troubles(market) == []


async def trade(market, bought_mw, cash=None):
    [holder] = await holders(market, H=50)
    buyer = await market.join("A", letter=60_000)
    await market.deposit("H", 50_000, "letter")
    deposit = cash and await market.deposit("H", cash)
    await open_resale(market, {"ON-NY": 0, "ON-MAN": 1000})
    await holder.sell("ON-NY", (30, 500), round_=ROUND)
    await holder.bid("ON-MAN", (bought_mw, 100), round_=ROUND)
    await buyer.bid("ON-NY", (30, 500), round_=ROUND)
    await market.move_clock(AFTER_CLOSE)
    await market.move_clock(INVOICED)
    return holder, deposit


async def correct(market, deposit, amount):
    route = f"deposits/participants/H/deposits/{deposit['deposit_id']}/correct"
    await market.operator.post(route, REASON | {"amount": str(amount)})
    await market.settle()


async def bought(market):
    held = await market.operator.items(own("H", "holdings"))
    return [(each["mw"], each["frozen"]) for each in held if each["path"] == "ON-MAN"]


async def test_an_excess_neither_delays_rights_nor_is_defaulted_on_and_outlasts_the_buyer(market):
    holder, _ = await trade(market, 100)
    assert await bill(market, "H") == ("operator", "5000.00", "open")
    assert (await bought(market), (await holder.account())["held"]) == ([(100, False)], "0.00")
    await market.move_clock(OVERDUE)
    refused = await market.operator.refused("POST", f"{INVOICE}/declare-default", REASON)
    assert refused["code"] == "operator_pays"
    await market.operator.post(own("A", f"invoices/{NOVEMBER}/declare-default"), REASON)
    assert (await pay(market, "H", 5_000))["status"] == "paid"
    await market.operator.post(f"{INVOICE}/payments/1/reverse", REASON)
    assert await bought(market) == [(100, False)]
    revenue = 5_000 + 10_000 - 15_000
    assert (await accounts(market)).get("clearing:auction_revenue", 0) == revenue


async def test_holds_follow_from_purchases_alone_and_proceeds_pay_a_forfeit(market):
    holder, _ = await trade(market, 400)
    assert await bill(market, "H") == ("participant", "25000.00", "open")
    assert (await holder.account())["held"] == "4000.00"
    await pay(market, "H", 1_000)
    await market.move_clock(OVERDUE)
    await market.operator.post(f"{INVOICE}/declare-default", REASON)
    await market.settle()
    account = await holder.account()
    assert (account["cash"], account["letters"]) == (f"{15_000 - 4_000 + 1_000}.00", "50000.00")
    assert ("ON-NY", 20, "2025-11-01", "2025-11-30") in await positions(market, "H")
    assert await bought(market) == []

    await market.operator.post(f"{INVOICE}/payments/1/reverse", REASON)
    await market.settle()
    assert (await holder.account())["cash"] == "11000.00"
    assert "payable:purchase_money" not in await accounts(market)


async def test_a_corrected_deposit_can_change_who_pays(market):
    holder, deposit = await trade(market, 200, cash=20_000)
    assert await bill(market, "H") == ("operator", "15000.00", "open")
    await pay(market, "H", 12_000)
    await correct(market, deposit, 2_000)
    assert await bill(market, "H") == ("participant", "15000.00", "open")
    assert await bought(market) == [(200, True)]

    await market.operator.post(f"{INVOICE}/payments/1/reverse", REASON)
    assert await bill(market, "H") == ("participant", "3000.00", "open")
    await pay(market, "H", 1_000)
    await correct(market, deposit, 9_000)
    assert await bill(market, "H") == ("operator", "5000.00", "open")
    assert (await bought(market), (await holder.account())["held"]) == ([(200, False)], "0.00")
    assert (await pay(market, "H", 5_000))["status"] == "paid"
    assert "payable:purchase_money" not in await accounts(market)


async def test_a_default_keeps_back_only_the_proceeds_that_were_not_sent(market):
    holder, deposit = await trade(market, 200, cash=20_000)
    await pay(market, "H", 12_000)
    await correct(market, deposit, 0)
    await market.move_clock("2025-10-28T10:00")
    await market.operator.post(f"{INVOICE}/declare-default", REASON)
    await market.settle()
    assert (await holder.account())["cash"] == f"{15_000 - 12_000 - 2_000}.00"
    assert "payable:purchase_money" not in await accounts(market)


@pytest.mark.parametrize(("cash", "still_due"), [(10_000, "5000.00"), (5_000, "0.00")])
async def test_no_hold_returns_if_the_proceeds_make_up_for_lost_cash(market, cash, still_due):
    holder, deposit = await trade(market, 200, cash=20_000)
    await correct(market, deposit, cash)
    assert (await bill(market, "H"))[1] == still_due
    account = await holder.account()
    assert (account["held"], account["purchases"][-1]["status"]) == ("0.00", "paid")
