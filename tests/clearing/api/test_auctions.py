import csv
import io

from tests.support.market import AFTER_CLOSE, AUCTION, IN_WINDOW, ROUND

LT, LT_DAYS = "LT_20251001", ("2025-08-12", "2025-08-18")


async def table(caller, path, **params):
    answer = await caller.request("GET", path, format="csv", **params)
    assert answer.is_success, answer.text
    return list(csv.DictReader(io.StringIO(answer.text)))


async def test_a_round_clears_as_it_closes_and_each_reader_sees_only_its_due(market):
    bids = {"ASH": (90, 90), "BEECH": (30, 90), "CEDAR": (50, 100), "DOGWOOD": (100, 125)}
    bids["ELM"] = (10, "7.77")
    traders = {name: await market.join(name, cash=10_000) for name in [*bids, "FIR"]}
    announced = await market.announce({"on-pqat": 230})
    assert (announced["state"], announced["warnings"]) == ("scheduled", [])
    await market.move_clock(IN_WINDOW)
    for name, step in bids.items():
        await traders[name].bid("ON-PQAT", step)
    round_ = f"clearing/rounds/{ROUND}"
    assert (await market.public.get(round_))["state"] == "open"
    assert (await market.operator.refused("GET", f"{round_}/stacks"))["code"] == "not_sealed"
    await market.move_clock("2025-08-22T12:00")

    auction = await market.public.get(f"clearing/auctions/{AUCTION}")
    dates = [auction[name] for name in ("state", "trading_day", "invoice_on", "payment_due")]
    assert dates == ["complete", "2025-08-13", "2025-08-25", "2025-08-27"]
    awarded = [each["data"] for each in await market.events("clearing", "RightsAwarded")]
    assert [each["amount"] for each in awarded] == [f"{90 * mw}.00" for mw in (60, 20, 50, 100, 0)]

    own = "clearing/participants/{}/results/" + ROUND
    (step,) = await table(traders["ASH"], own.format("ASH"))
    assert (step["awarded_mw"], step["outcome"], step["amount"]) == ("60", "tie", "5400.00")
    lost = await traders["ELM"].get(own.format("ELM"))
    assert "won nothing" in lost["summary"]
    assert lost["explanations"][0]["steps"][0]["code"] == "below_price"
    assert "had no bid" in (await table(traders["FIR"], own.format("FIR")))[0]["detail"]
    assert len(await traders["ELM"].items("clearing/participants/ELM/results")) == 1
    for path in (own.format("ASH"), f"{round_}/stacks", f"{round_}/certificate"):
        assert (await traders["ELM"].refused("GET", path))["status"] == 403

    (stack,) = (await market.operator.get(f"{round_}/stacks"))["stacks"]
    assert [level["cumulative_mw"] for level in stack["levels"]] == [100, 150, 270, 280]
    assert (await market.operator.get(f"{round_}/certificate"))["certificate"]["binding"]
    for reader in (traders["ELM"], await market.key("subscriber")):
        (cleared,) = await market.events("clearing", "RoundCleared", caller=reader)
        assert set(cleared["data"]) == {"round", "terms", "results", "root"}

    (row,) = await table(market.public, f"clearing/reports/post-auction/{AUCTION}")
    assert (row["withdrawal_zone"], row["sold_mw"], row["price"]) == ("PQAT", "230", "90.00")
    for path in ("auctions", f"reports/post-auction/{AUCTION}", "reports/clearing-prices"):
        text = (await market.public.request("GET", f"clearing/{path}")).text
        assert "90.00" in text and not any(each in text for each in (*bids, "7.77", "125.00"))


async def test_rounds_follow_one_another_under_the_auctions_own_terms(market):
    maple = await market.join("MAPLE", cash=1_000_000)
    offers = {"ON-MICH": 4000, "ON-NY": 2000}
    await market.announce(offers, LT, LT_DAYS, reserve_prices={"ON-NY": "5"})
    await market.announce({"ON-MICH": 1000, "ON-NY": 500}, coupling=False)
    await market.move_clock(IN_WINDOW)
    for round_ in (f"{LT}-R1", ROUND):
        await maple.bid("ON-MICH", (1000, 500), round_=round_)
        await maple.bid("ON-NY", (500, 700), round_=round_)
    await market.move_clock(AFTER_CLOSE)
    history = await market.public.get("clearing/reports/clearing-prices?path=ON-NY")
    sold = {each["round"]: each["sold_mw"] for each in history["prices"]}
    assert sold == {f"{LT}-R1": 333, ROUND: 500}
    assert (await market.public.get(f"clearing/auctions/{LT}"))["state"] == "under_way"

    await market.move_clock("2025-08-21T00:00")
    auction = await market.public.get(f"clearing/auctions/{LT}")
    assert auction["rounds"][1]["offers"] == [
        {"path": "ON-MICH", "mw": 3000, "reserve_price": "0.01"},
        {"path": "ON-NY", "mw": 1667, "reserve_price": "5.00"},
    ]
    assert (auction["state"], auction["trading_day"]) == ("complete", "2025-08-19")


async def test_a_bad_announcement_changes_nothing_and_a_doubtful_one_warns(market):
    body = {"auction": "ST_20250801", "opens": ["2025-07-08"], "offers": {"ON-NY": 1}}
    for change, code in (
        ({"offers": {"ON-OHIO": 1}}, "unknown_path"),
        ({"offers": {"ON-NY": 1, "on-ny": 2}}, "invalid_request"),
        ({"offers": None}, "nothing_to_offer"),
        ({"offers": {"ON-NY": None}}, "path_not_defined"),
        ({"reserve_prices": {"NY-ON": "1"}}, "path_not_offered"),
        ({"auction": "ST_20250701", "opens": ["2025-06-10"]}, "opens_in_the_past"),
    ):
        refusal = await market.operator.refused("POST", "clearing/auctions", body | change)
        assert refusal["code"] == code
    assert await market.public.items("clearing/auctions") == []
    announced = await market.announce({"ON-NY": 0, "ON-MICH": 9}, body["auction"], body["opens"])
    codes = [each["code"] for each in announced["warnings"]]
    assert codes == ["coupled_path_blocked", "report_date_past", "deposits_date_past"]
    again = await market.operator.refused("POST", "clearing/auctions", body)
    assert again["code"] == "already_announced"

    offers = [
        {"offer": name, "mw": mw, "type": kind, "submitted_at": f"2025-11-26T09:{mw:02}"}
        for name, mw, kind in (("A", 5, "full"), ("B", 25, "partial"), ("C", 40, "partial"))
    ]
    tie = {"capacity_mw": "40", "offers": offers}
    broken = await market.operator.post("clearing/capacity-ties/break", tie)
    assert [each["mw"] for each in broken["allotments"]] == ["5.0", "15.9", "19.1"]
    assert broken["allotments"][1]["steps"] == ["13.3", "2.5", "0.1"]
