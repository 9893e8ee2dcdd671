from tests.support.databases import sql
from tests.support.market import AFTER_CLOSE, ROUND


async def standing(trader):
    receipts = (await trader.get(f"{trader.in_round()}/bids"))["receipts"]
    return {r["bid"]["path"]: [(s["mw"], s["price"]) for s in r["bid"]["steps"]] for r in receipts}


async def test_a_bid_is_replaced_or_deleted_and_a_rejection_leaves_it_standing(trader):
    assert (await trader.bid("on-ny", (10, 5), (20, "7.5")))["headroom"] == "8800.00"
    assert (await trader.bid("ON-NY", (100, 80)))["exposure"] == "8000.00"
    problem = (await trader.try_bid("ON-NY", (100, 100))).json()
    assert (problem["code"], problem["figures"]["headroom"]) == ("bid_rejected", "-1000.00")
    assert await standing(trader) == {"ON-NY": [(100, "80.00")]}
    assert (await trader.delete(f"{trader.in_round()}/bids/ON-NY"))["exposure"] == "0.00"
    assert await standing(trader) == {}
    history = await trader.items("bids/participants/A/history")
    assert [(row["action"], row["mw"]) for row in history] == [
        ("deleted", None),
        ("rejected", "100"),
        ("accepted", "100"),
        ("accepted", "20"),
        ("accepted", "10"),
    ]


async def test_a_portfolio_is_all_or_nothing_with_every_faulty_row_named(trader):
    url = f"{trader.in_round()}/portfolio/file"
    faulty = b"path,price,mw\nON-NY,10,5\nON-XX,10,5\nON-MAN,0,5\nON-MAN,abc,5\nMAN-ON,3,2.5\n"
    faults = (await trader.refused("POST", url, content=faulty))["figures"]["faults"]
    assert [(fault["row"], fault["code"]) for fault in faults] == [
        (3, "unreadable"),
        (4, "price_not_positive"),
        (5, "unreadable"),
        (6, "mw_not_whole"),
    ]
    sound = b"Path;Price;MW\non-ny;1 250,50;2\nON-MAN;3;10\n"
    assert "dryrun" in (await trader.refused("POST", url, content=sound, dryrun=True))["detail"]
    trial = await trader.post(url, content=sound, dry_run=True)
    assert (trial["accepted"], trial["exposure"], trial["headroom"]) == (True, "2531.00", "6469.00")
    assert await standing(trader) == {}
    await trader.post(url, content=sound)
    assert await standing(trader) == {"ON-MAN": [(10, "3.00")], "ON-NY": [(2, "1250.50")]}


async def test_the_operator_enters_a_bid_on_the_record_and_learns_no_figure(market, trader):
    await trader.bid("ON-MAN", (77, "83.21"))
    url, bid = f"{trader.in_round()}/bids/ON-NY", {"steps": [{"mw": 100, "price": "30"}]}
    assert (await market.operator.refused("PUT", url, bid))["code"] == "reason_missing"
    problem = await market.operator.refused("PUT", url, bid, reason="By phone")
    assert [fault["code"] for fault in problem["figures"].pop("faults")] == ["over_limit"]
    assert problem["figures"] == {}
    assert "$" not in problem["detail"]
    bid["steps"][0]["mw"] = 10
    assert (await market.operator.put(url, bid, reason="By phone"))["exposure"] is None
    last = (await market.events("bids", "BidAccepted"))[-1]
    assert last["actor"].startswith("operator:")
    assert last["data"]["entered_because"] == "By phone"
    trial = {"bids": [{"path": "ON-NY", **bid}]}
    problem = await market.operator.refused(
        "POST", f"{trader.in_round()}/portfolio", trial, reason="By phone", dry_run=True
    )
    assert problem["status"] == 403


async def test_an_invalid_round_stays_unreadable_until_the_operator_extends_it(market, trader):
    operator, url = market.operator, f"bids/rounds/{ROUND}"
    await trader.bid("ON-NY", (10, 5))
    await market.move_clock("2025-08-13T16:30")
    downtime = {"start": "2025-08-13T16:00", "end": "2025-08-13T16:10", "reason": "Network"}
    await operator.post("bids/downtime", downtime)
    await market.move_clock(AFTER_CLOSE)
    assert (await operator.get(url))["phase"] == "suspended"
    assert (await operator.refused("GET", f"{url}/book"))["code"] == "not_sealed"
    assert (await trader.try_bid("ON-NY", (10, 6))).status_code == 422

    await operator.post(f"{url}/move", {"closes_at": "2025-08-14T12:00", "reason": "Make up time"})
    await trader.bid("ON-NY", (10, 7))
    await market.move_clock("2025-08-14T12:00")
    assert (await market.events("clearing", "RightsAwarded"))[0]["data"]["amount"] == "70.00"
    again = {"closes_at": "2025-08-15T12:00", "reason": "Again"}
    assert (await operator.refused("POST", f"{url}/move", again))["code"] == "round_over"


async def test_a_gap_in_the_heartbeat_is_downtime_and_a_clock_move_is_not(market, trader):
    await market.move_clock("2025-08-13T16:30")
    assert await market.public.items("bids/downtime") == []
    await sql(
        market.settings.database_url, "UPDATE bids.head SET alive_at = now() - interval '61s'"
    )
    await market.move_clock(AFTER_CLOSE)
    assert [each["source"] for each in await market.public.items("bids/downtime")] == ["heartbeat"]
    accepted = await market.operator.post(
        f"bids/rounds/{ROUND}/accept", {"reason": "Nobody minded"}
    )
    assert (accepted["phase"], accepted["reason"]) == ("sealed", "Nobody minded")


async def test_cancelling_a_round_frees_the_limit_and_keeps_its_bids_secret(market, trader):
    await trader.bid("ON-NY", (100, 80))
    await market.operator.post(f"clearing/rounds/{ROUND}/cancel", {"reason": "Fault"})
    assert (await trader.exposure())["exposure"] == "0.00"
    assert (await trader.try_bid("ON-NY", (1, 1))).status_code == 422
    await market.move_clock(AFTER_CLOSE)
    assert "bid" not in (await market.events("bids", "BidAccepted"))[0]["data"]


async def test_the_largest_figures_that_a_body_can_hold_are_rejected_like_any_others(trader):
    for mw, code in ((1_000_000, "bid_rejected"), (999_999_999_999, "invalid_request")):
        steps = [(mw, 999_999_999_999 - number) for number in range(200)]
        assert (await trader.try_bid("ON-NY", *steps)).json()["code"] == code
