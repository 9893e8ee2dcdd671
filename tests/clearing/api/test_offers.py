import io
from xml.etree import ElementTree

from openpyxl import load_workbook

from tests.support.market import AUCTION, IN_WINDOW, ROUND
from trmarket._records.audit import audit
from trmarket._records.snapshot import snapshot

ATC = {"summer_atc_mw": 1600, "winter_atc_mw": 1700}
REPORT = f"clearing/reports/pre-auction/{AUCTION}"
OVERRIDE = f"clearing/auctions/{AUCTION}/offers/ON-NY"
OUTAGE = "clearing/paths/ON-NY/restrictions/1-0042"


async def test_the_report_and_the_offers_follow_their_inputs_until_the_window_opens(market):
    operator, public = market.operator, market.public
    path = await operator.put("clearing/paths/ON-NY", ATC | {"dead_band": "500"})
    assert (path["base_mw"], path["dead_band"]) == (400, "500.00")
    await market.announce(None)
    assert "until 2025-07-11" in (await public.refused("GET", REPORT))["detail"]
    await market.move_clock("2025-07-11T00:00")
    outage = {"kind": "outage", "atc_mw": 250, "start": "2025-09-08T00:00"}
    for _ in range(2):
        await operator.put(OUTAGE, outage)
    assert len(await public.items("clearing/paths/ON-NY/restrictions")) == 1
    first, latest = await public.get(REPORT, version=1), await public.get(REPORT)
    assert (first["offers"][0]["mw"], first["offers"][0]["limited_by"]) == (400, "financial_limit")
    assert (latest["version"], latest["offers"][0]["limited_by"]) == (2, "outage")
    hourly = "/v1/settlement/reports/hourly?start=2024-07-11&end=2025-07-10"
    assert latest["hourly_data"]["json_url"] == hourly

    await market.move_clock("2025-08-12T08:56")
    await operator.delete(OUTAGE)
    await operator.put(OVERRIDE, {"mw": 900, "reason": "=Study <b>"})
    await operator.put("clearing/paths/ON-NY", ATC | {"summer_atc_mw": 800})
    reserve = {"effective_on": "2025-08-13", "changes": {"reserve_price": "2"}, "reason": "Vote"}
    await operator.post("clearing/rulebook/amendments", reserve)
    move = {"opens_at": "2025-08-13T09:00", "closes_at": "2025-08-14T17:00", "reason": "Storm"}
    await operator.post(f"bids/rounds/{ROUND}/move", move)
    await market.settle()
    await market.move_clock("2025-08-13T09:00")
    await operator.put(OUTAGE, outage)
    late = await operator.refused("PUT", OVERRIDE, {"mw": 5, "reason": "Study"})
    assert late["code"] == "window_opened"
    posted = await market.events("bids", "OffersPosted")
    assert [each["data"]["offers"][0]["mw"] for each in posted] == [250, 400, 900, 800, 800]
    assert [each["data"]["offers"][0]["reserve_price"] for each in posted[-2:]] == ["0.01", "0.01"]
    auction = await public.get(f"clearing/auctions/{AUCTION}")
    assert [each["code"] for each in auction["warnings"]] == ["override_cut"]
    assert len(await public.items(f"{REPORT}/versions")) == 5

    document = ElementTree.fromstring((await public.request("GET", REPORT, format="xml")).content)
    assert document.findtext(".//{*}TROffered") == "800"
    assert document.findtext(".//{*}Notes").endswith("=Study <b>")
    saved = (await public.request("GET", REPORT, format="xlsx", version=2)).content
    row = dict(zip(*load_workbook(io.BytesIO(saved)).active.values, strict=True))
    assert (row["Round"], row["Offered MW"], row["Restriction IDs"]) == (ROUND, 250, "1-0042")


async def test_balances_and_defaults_in_settlement_move_the_next_offer(market):
    operator, year = market.operator, "LT_20251001"
    maple = await market.join("MAPLE", letter=10_000)
    await operator.put("clearing/paths/ON-NY", ATC | {"dead_band": "50"})
    await market.announce(None, year, ["2025-08-12", "2025-08-14"])
    await market.announce(None, "ST_20251001", ["2025-09-09"])

    async def october():
        (offer,) = (await market.public.get("clearing/reports/pre-auction/ST_20251001"))["offers"]
        return offer["limit_mw"], offer["sold_mw"], offer["mw"]

    async def adjust_july(amount):
        body = {"amount": amount, "path": "ON-NY", "month": "2025-07", "reason": "Meter error"}
        await operator.post("settlement/clearing-account/adjustments", body)

    await adjust_july("-100")
    await market.move_clock(IN_WINDOW)
    await maple.bid("ON-NY", (25, 10), round_=f"{year}-R1")
    await market.move_clock("2025-08-29T09:00")
    assert await october() == (384, 25, 359)
    await adjust_july("50")
    assert await october() == (400, 25, 375)
    invoices = "settlement/participants/MAPLE/invoices"
    (invoice,) = await maple.items(invoices)
    await operator.post(f"{invoices}/{invoice['invoice']}/declare-default", {"reason": "Unpaid"})
    assert await october() == (400, 0, 400)
    reset = {"month": "2025-10", "limit_mw": "99.5", "reason": "Review"}
    path = await operator.post("clearing/paths/ON-NY/reset-limit", reset)
    assert [each["limit_mw"] for each in path["months"][:4]] == [400, 400, 100, 100]
    assert await october() == (100, 0, 100)

    report = await market.public.get("clearing/reports/pre-auction/ST_20251001")
    assert [(each["round"], each["price"]) for each in report["clearing_prices"]] == [
        (f"{year}-R1", "10.00")
    ]
    first = await market.public.get("clearing/reports/pre-auction/ST_20251001", version=1)
    assert first["clearing_prices"] == []
    linked = await market.http.get(market.urls["settlement"] + report["hourly_data"]["csv_url"])
    assert linked.is_success, linked.text
    await market.settle()
    async with snapshot(market.settings) as logs:
        assert (await audit(logs)).findings == []
