import json

from tests.products.scenes import (
    AFTER_CLOSE,
    HOLDING,
    INVOICED,
    NOVEMBER,
    ROUND,
    assign,
    assignments,
    bill,
    holders,
    open_resale,
    pay,
    positions,
    rejection,
    troubles,
)
from tests.settlement.desk import REASON, accounts, day_ahead_csv, hours, load, own, payouts
from tests.support.commands import trmarket


async def verified(folder, receipt, proof):
    for name, document in (("receipt", receipt), ("proof", proof)):
        (folder / name).write_text(json.dumps(document))
    key = ("--public-key", receipt["signature"]["public_key"], "--json")
    return (await trmarket("verify", folder / "receipt", folder / "proof", *key)).json()["verified"]


async def test_a_month_of_a_long_term_right_is_resold_from_offer_to_payout(market, tmp_path):
    [holder] = await holders(market, H=50)
    a, b = [await market.join(name, cash=60_000) for name in "AB"]
    await open_resale(market, {"ON-NY": 50})
    offered = await holder.sell("ON-NY", (20, 600), (30, 300), round_=ROUND)
    assert (offered["limit"], offered["exposure"]) == ("0.00", "0.00")
    await a.bid("ON-NY", (60, 900), round_=ROUND)
    await b.bid("ON-NY", (40, 500), round_=ROUND)
    assert "300.00" not in json.dumps(await market.events("bids", auction=NOVEMBER))
    await market.move_clock(AFTER_CLOSE)

    [result] = (await market.public.get(f"clearing/rounds/{ROUND}"))["results"]
    assert (result["sold_mw"], result["resold_mw"], result["price"]) == (80, 30, "500.00")
    told = await holder.get(f"clearing/participants/H/results/{ROUND}")
    [why] = told["sale_explanations"]
    assert [(s["sold_mw"], s["code"]) for s in why["steps"]] == [(30, "sold"), (0, "above_price")]
    assert [(each["limit"], each["worth"]) for each in why["limits"]] == [("ON-NY", "500.00")]
    assert await positions(market, "H") == [
        ("ON-NY", 50, "2025-10-01", "2025-10-31"),
        ("ON-NY", 20, "2025-11-01", "2025-11-30"),
        ("ON-NY", 50, "2025-12-01", "2026-09-30"),
    ]

    [receipt] = offered["receipts"]
    proof = await holder.get(f"{holder.in_round(ROUND)}/bids/ON-NY/proof")
    assert await verified(tmp_path, receipt, proof)
    as_purchase = {"side": "buy", "steps": receipt["bid"]["sell_steps"], "sell_steps": []}
    for forged in (as_purchase, {"side": "buy"}, {"time_of_use": "on-peak"}):
        assert not await verified(tmp_path, receipt | {"bid": receipt["bid"] | forged}, proof)

    await market.move_clock(INVOICED)
    assert await bill(market, "H") == ("operator", "15000.00", "open")
    assert (await pay(market, "H", 15_000))["status"] == "paid"
    balances = await accounts(market)
    assert balances["clearing:auction_revenue"] == f"-{5_000 + 25_000}.00"
    assert "payable:purchase_money" not in balances
    await load(market, day_ahead_csv({"2025-11-03": hours("1")}, "NY"))
    assert await payouts(market) == {"A": f"{60 * 24}.00", "B": "480.00", "H": "480.00"}
    assert (await holder.get(own("H", "reports/returns")))["net"] == f"{15_000 + 480 - 5_000}.00"

    # A subscriber that knows only release 0.1.0's fields finds no purchase by the seller.
    for service, name, field in (
        ("bids", "BidAccepted", lambda data: data["bid"]["steps"]),
        ("clearing", "RightsAwarded", lambda data: data["awards"]),
        ("settlement", "PurchaseOpened", lambda data: data["lines"]),
        ("settlement", "StatementIssued", lambda data: data["lines"]),
        ("settlement", "InvoiceIssued", lambda d: [e for e in d["lines"] if e["kind"] == "awards"]),
    ):
        events = await market.events(service, name, caller=holder, auction=NOVEMBER)
        assert events and not any(field(each["data"]) for each in events)
    assert await market.events("settlement", "RightsIssued", caller=holder, auction=NOVEMBER) == []
    [public] = await market.events("clearing", "RoundCleared", caller=a, auction=NOVEMBER)
    assert "sales" not in public["data"]

    terms = {"holding": HOLDING, "assignee": "A", "mw": 21, "start": "2025-11-20"}
    refused = await holder.refused("POST", own("H", "assignments"), terms)
    assert "MW that are resold until 2025-11-30 cannot" in refused["detail"]
    assert "awaiting_consent" not in await assign(holder, "A", 50, "2025-12-01")
    assert await troubles(market) == []


async def test_what_cannot_be_sold_or_bought_is_refused_when_it_is_entered(market):
    holder, other = await holders(market, H=50, K=10)
    buyer = await market.join("A", cash=60_000)
    await market.deposit("H", 1_000)
    await assign(holder, "A", 8, "2025-11-30", kind="payouts")
    await market.announce({"ON-NY": 4}, "LT_20260101", ["2025-10-07", "2025-10-14"])
    await open_resale(
        market, {"ON-NY": 5}, times_of_use=["all", "on-peak"], reserve_prices={"ON-NY": "2"}
    )

    sell = {"side": "sell"}
    assert await rejection(holder, "ON-NY", (43, 9), **sell) == ["mw_above_holding"]
    assert await rejection(holder, "ON-NY.on-peak", (1, 9), **sell) == ["mw_above_holding"]
    assert await rejection(buyer, "ON-NY", (1, 9), **sell) == ["mw_above_holding"]
    assert await rejection(holder, "ON-NY.off-peak", (1, 9), **sell) == ["path_not_offered"]
    assert await rejection(holder, "ON-NY", (1, 1), **sell) == ["price_below_reserve"]
    assert await rejection(holder, "ON-NY", (1, 9), round_="LT_20260101-R1", **sell) == [
        "no_resale"
    ]
    await holder.sell("ON-NY", (42, 9), round_=ROUND)

    assert await rejection(buyer, "ON-NY", (66, 9)) == ["mw_above_offer"]
    await buyer.bid("ON-NY", (5 + 60, 9), round_=ROUND)
    assert await rejection(other, "ON-NY", (56, 9)) == ["mw_above_offer", "over_limit"]

    both = [{"path": "ON-NY", "side": s, "steps": [{"mw": 1, "price": 9}]} for s in ("buy", "sell")]
    refused = await holder.refused("POST", f"{holder.in_round(ROUND)}/portfolio", {"bids": both})
    assert "either buys or sells" in refused["detail"]
    turned = ["This bid to buy ON-NY replaces your offer to sell it."]
    route = f"{holder.in_round(ROUND)}/portfolio"
    assert (await holder.post(f"{route}?dry_run=true", {"bids": both[:1]}))["warnings"] == turned
    assert (await holder.post(route, {"bids": both[:1]}))["warnings"] == turned
    await holder.sell("ON-NY", (1, 9), round_=ROUND)
    for_holder = await market.operator.post(f"{route}?reason=Phoned", {"bids": both[:1]})
    assert not for_holder.get("warnings")
    [standing] = (await holder.get(f"{holder.in_round(ROUND)}/bids"))["receipts"]
    assert "sell_steps" not in standing["bid"]
    assert await troubles(market) == []


async def test_the_same_mw_are_not_offered_twice_or_both_offered_and_assigned(market):
    [holder] = await holders(market, H=50)
    await market.join("A")
    await open_resale(market, {"ON-NY": 0})
    await holder.sell("ON-NY", (30, 9), round_=ROUND)

    assert (await assign(holder, "A", 21))["awaiting_consent"]
    assert await assignments(market) == [("rejected", False)]
    await assign(holder, "A", 20)
    assert await assignments(market) == [("rejected", False), ("proposed", False)]
    assert await rejection(holder, "ON-NY", (31, 9), side="sell") == ["mw_above_holding"]
    assert "awaiting_consent" not in await assign(holder, "A", 30, "2025-12-01")

    await market.operator.post(f"clearing/rounds/{ROUND}/cancel", REASON)
    await market.settle()
    assert await positions(market, "H") == [("ON-NY", 50, "2025-10-01", "2026-09-30")]
    assert await troubles(market) == []


async def test_a_right_must_be_held_for_the_whole_period_and_can_be_sold_in_full(market):
    [holder] = await holders(market, H=50)
    buyer = await market.join("A", cash=60_000)
    terms = {"resale": True, "round_shares": ["0.25", "0.75"]}
    await market.announce({"ON-NY": 4}, "LT_20260101", ["2025-10-07", "2025-10-14"], **terms)
    await open_resale(market, {"ON-NY": 0})
    refused = await rejection(holder, "ON-NY", (1, 9), round_="LT_20260101-R1", side="sell")
    assert refused == ["mw_above_holding"]
    await holder.sell("ON-NY", (50, 9), round_=ROUND)
    await buyer.bid("ON-NY", (50, 9), round_=ROUND)
    await market.move_clock(AFTER_CLOSE)
    assert [mw for _, mw, _, _ in await positions(market, "H")] == [50, 50]
    assert await troubles(market) == []
