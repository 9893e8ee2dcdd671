import csv
import json
from datetime import date

import pytest

from tests.products.scenes import ALL_PRODUCTS, troubles
from tests.settlement.desk import REASON, accounts, day_ahead_csv, hours, load, own
from tests.support.market import AFTER_CLOSE, AUCTION, IN_WINDOW, OPENS, ROUND
from tr_shared.market_time import days, month_end
from tr_shared.products import hours_of

LONG_TERM, WEST = "LT_20251001", "clearing/limits/West"


def test_the_months_of_2022_have_these_on_peak_hours():
    months = [days(date(2022, n, 1), month_end(date(2022, n, 1))) for n in range(1, 13)]
    counts = [sum(len(hours_of("on-peak", day)) for day in month) for month in months]
    assert counts == [336, 320, 368, 336, 336, 352, 320, 368, 336, 336, 336, 336]


@pytest.mark.parametrize(
    ("day", "is_working_day"),
    [
        *((day, False) for day in ("2025-05-26", "2021-05-31", "2025-09-01", "2023-01-02")),
        *((day, False) for day in ("2029-11-22", "2024-11-28", "2021-07-05", "2025-09-06")),
        *((day, True) for day in ("2029-11-29", "2021-12-24", "2026-07-03", "2025-07-01")),
    ],
)
def test_on_peak_is_hours_7_to_22_of_weekdays_that_are_not_nerc_holidays(day, is_working_day):
    on_peak, off_peak = (hours_of(each, date.fromisoformat(day)) for each in ALL_PRODUCTS[1:])
    assert on_peak == tuple(range(7, 23)) * is_working_day
    assert sorted(on_peak + off_peak) == list(range(1, 25))


async def test_peak_rights_are_bid_cleared_assigned_and_paid_in_their_own_hours(market):
    a, b, c = [await market.join(name, cash=100_000) for name in "ABC"]
    await market.announce({"ON-NY": 100}, times_of_use=ALL_PRODUCTS)
    await market.move_clock(IN_WINDOW)
    await a.bid("ON-NY", (60, 1200))
    steps = {"steps": [{"mw": 70, "price": "700"}]}
    await b.put(f"{b.in_round()}/bids/ON-NY", steps | {"time_of_use": "on-peak"})
    await c.post(
        f"{c.in_round()}/portfolio/file", content=b"path,price,mw,TOU\nON-NY,400,70,Off Peak"
    )
    differs = steps | {"time_of_use": "off-peak"}
    refused = await b.refused("PUT", f"{b.in_round()}/bids/ON-NY.on-peak", differs)
    assert refused["code"] == "time_of_use_differs"
    for format_ in ("csv", "xlsx"):
        template = await c.request("GET", f"{c.in_round()}/template", format=format_)
        again = await c.post(f"{c.in_round()}/portfolio/file", content=template.content)
        assert [each["bid"]["path"] for each in again["receipts"]] == ["ON-NY.off-peak"]
    await market.move_clock(AFTER_CLOSE)

    results = (await market.public.get(f"clearing/rounds/{ROUND}"))["results"]
    assert [(each["path"], each["sold_mw"], each["price"]) for each in results] == [
        ("ON-NY", 60, "1100.00"),
        ("ON-NY.on-peak", 40, "700.00"),
        ("ON-NY.off-peak", 40, "400.00"),
    ]
    await market.move_clock("2025-08-26T10:00")
    terms = {
        "holding": f"{AUCTION}-ON-NY.on-peak",
        "assignee": "A",
        "mw": 10,
        "start": "2025-09-02",
    }
    name = (await b.post(own("B", "assignments"), terms))["assignment"]
    await a.post(own("A", f"assignments/{name}/accept"))
    await market.operator.post(f"settlement/assignments/{name}/approve")

    # The 1st is Labor Day. On the 2nd, hour 6 is off-peak, hour 7 is on-peak, and 23 has no price.
    prices = {"2025-09-01": hours("1"), "2025-09-02": hours("0", h6="10", h7="100", h23="")}
    await load(market, day_ahead_csv(prices, "NY"))
    report = await market.operator.get("settlement/reports/payouts")
    assert [(each["participant"], each["path"], each["amount"]) for each in report["payouts"]] == [
        ("A", "ON-NY", f"{60 * (24 + 110)}.00"),
        ("A", "ON-NY.on-peak", f"{10 * 100}.00"),
        ("B", "ON-NY.on-peak", f"{30 * 100}.00"),
        ("C", "ON-NY.off-peak", f"{40 * (24 + 10)}.00"),
    ]
    assert report["missing"] == [{"path": "ON-NY", "date": "2025-09-02", "hour": 23}]
    assert (await accounts(market))["clearing:payouts:ON-NY"] == report["total"]

    await market.move_clock("2025-09-17T10:00")
    line = await b.get(own("B", "statements/2025-09-02-preliminary/lines/1"))
    assert [each["hour"] for each in line["hours"]] == list(range(7, 23))
    assert (line["line"]["amount"], line["line"]["missing_hours"]) == ("3000.00", 0)
    for service in ("bids", "clearing", "settlement"):
        for event in await market.events(service, caller=b, participant="B"):
            assert '"ON-NY"' not in json.dumps(event["data"])
    assert await troubles(market) == []


async def test_what_is_left_to_offer_differs_between_the_two_sets_of_hours(market):
    trader = await market.join("A", cash=100_000)
    capability = {"summer_atc_mw": 400, "winter_atc_mw": 400, "starting_limit_mw": 100}
    await market.operator.put("clearing/paths/ON-NY", capability)
    await market.operator.put(WEST, {"mw": 120, "shares": {"ON-NY": "0.5"}})
    opens = ["2025-08-12", "2025-08-19"]
    await market.announce({"ON-NY": 80}, LONG_TERM, opens, times_of_use=ALL_PRODUCTS)
    await market.move_clock(IN_WINDOW)
    await trader.bid("ON-NY.on-peak", (15, 10), round_=f"{LONG_TERM}-R1")
    await market.move_clock("2025-08-19T10:00")

    def free(round_):
        limits = [(each["time_of_use"], each["mw"]) for each in round_["limits"]]
        return [each["mw"] for each in round_["offers"]], limits

    rounds = (await market.public.get(f"clearing/auctions/{LONG_TERM}"))["rounds"]
    assert free(rounds[0]) == ([20, 20, 20], [("on-peak", "30"), ("off-peak", "30")])
    assert free(rounds[1]) == ([65, 65, 80], [("on-peak", "112.5"), ("off-peak", "120")])
    october = await market.announce(None, "ST_20251001", ["2025-09-09"], times_of_use=ALL_PRODUCTS)
    assert [each["round_mw"] for each in october["limits"]] == [["0"], ["0"]]
    assert "has 0 MW of the limit West in on-peak hours" in october["further_warnings"][0]

    await market.move_clock("2025-08-21T10:00")
    october = await market.public.get("clearing/auctions/ST_20251001")
    assert [each["mw"] for each in october["offers"]] == [85, 85, 100]
    november = await market.announce(None, "ST_20251101", ["2025-10-07"])
    assert [each["mw"] for each in november["offers"]] == [85]
    assert [(each["time_of_use"], each["round_mw"]) for each in november["limits"]] == [
        ("all", ["112.5"])
    ]
    refused = await market.operator.refused("PUT", WEST, {"mw": 7, "shares": {"ON-NY": "0.5"}})
    assert "would put 7.5 MW on West" in refused["detail"]
    assert await troubles(market) == []


async def test_shared_limits_set_awards_and_prices_and_are_named(market):
    traders = [await market.join(name, cash=100_000) for name in "ABC"]
    await market.operator.put(WEST, {"mw": 120, "shares": {"ON-MAN": 1, "on-min": 1}})
    shares = {"ON-MAN": "0.5", "ON-MIN": "0.2", "ON-NY": "0.4"}
    await market.operator.put("clearing/limits/Loop", {"mw": 80, "shares": shares})
    await market.announce({"ON-MAN": 100, "ON-MIN": 100, "ON-NY": 200}, coupling=False)
    await market.move_clock(IN_WINDOW)
    for trader, path, step in zip(traders, shares, [(80, 500), (80, 300), (150, 300)], strict=True):
        await trader.bid(path, step)
    assert "keeps the limits" in (await market.operator.delete(WEST))["warnings"][0]
    await market.move_clock(AFTER_CLOSE)

    report = await market.public.request(
        "GET", f"clearing/reports/post-auction/{AUCTION}", format="csv"
    )
    rows = list(csv.DictReader(report.text.splitlines()))
    assert [(row["sold_mw"], row["price"]) for row in rows] == [
        ("40", "500.00"),
        ("80", "275.00"),
        ("110", "300.00"),
    ]
    assert rows[0].keys().isdisjoint({"time_of_use", "resold_mw"})
    [why] = (await traders[1].get(f"clearing/participants/B/results/{ROUND}"))["explanations"]
    worths = [(each["limit"], each["worth"], each["adds"]) for each in why["limits"]]
    assert worths == [("Loop", "750.00", "150.00"), ("West", "125.00", "125.00")]
    assert "the West shared limit was worth $125.00" in why["price_detail"]
    assert await troubles(market) == []


async def test_terms_that_make_no_sense_are_refused_by_name(market):
    await market.operator.put(WEST, {"mw": 9, "shares": {"ON-NY": 1}})
    announcement = {"auction": AUCTION, "opens": [OPENS], "offers": {"ON-NY": 5}}
    for route, body, named in (
        (WEST, {"mw": 9, "shares": {"ON-NY": "1.5"}}, "ON-NY"),
        (WEST, {"mw": 9, "shares": {"ON-NY": "-0.1"}}, "ON-NY"),
        (WEST, {"mw": 9, "shares": {"ON-NY": "NaN"}}, "ON-NY"),
        (WEST, {"mw": 9, "shares": {"ON-NY": 0}}, "every share is 0"),
        (WEST, {"mw": 9, "shares": {"ON-MARS": 1}}, "ON-MARS"),
        (WEST, {"mw": 9, "shares": {"ON-NY": 1, "on-ny": 1}}, "twice"),
        (WEST, {"mw": 9, "shares": {"ON-NY.on-peak": 1}}, "name a whole path"),
        (WEST, {"mw": -1, "shares": {"ON-NY": 1}}, "mw"),
        (WEST.lower(), {"mw": 9, "shares": {"ON-NY": 1}}, "limit West already"),
        ("clearing/auctions", announcement | {"times_of_use": ["weekend"]}, "times_of_use"),
        ("clearing/auctions", announcement | {"times_of_use": []}, "times_of_use"),
        ("clearing/auctions", announcement | {"times_of_use": ["all", "all"]}, "twice"),
    ):
        refused = await market.operator.refused("PUT" if "limits" in route else "POST", route, body)
        assert named in refused["detail"]

    await market.operator.post("clearing/auctions", announcement)
    route = f"clearing/auctions/{AUCTION}"
    assert (await market.operator.put(route, REASON | {"resale": True}))["resale"]
    await market.move_clock(f"{OPENS}T08:56")
    refused = await market.operator.refused("PUT", route, REASON | {"times_of_use": ["on-peak"]})
    assert refused["code"] == "offers_fixed"
    assert await troubles(market) == []


async def test_the_operator_is_warned_of_resale_that_is_useless_or_could_be_costly(market):
    announcement = {"auction": AUCTION, "opens": [OPENS], "offers": {"ON-NY": 5}, "resale": True}
    announced = await market.operator.post("clearing/auctions", announcement)
    assert "none can be resold" in json.dumps(announced)

    near = await market.operator.put(WEST, {"mw": 9, "shares": {"ON-NY": 1, "ON-MAN": "0.5"}})
    assert not near.get("warnings")
    far = await market.operator.put(WEST, {"mw": 9, "shares": {"ON-NY": 1, "ON-MAN": "0.01"}})
    assert "a seller of ON-NY 100 times what a buyer of ON-MAN pays" in far["warnings"][0]
