"""Record a market in which release 0.1.0 made the wrong decisions that 0.2.0 corrects.

Run it as record.py is run, in a checkout of that release. The assertions show that the release did
decide wrongly. Payouts are for CEDAR's 100 MW of ON-NY.
"""

import asyncio
import sys
from pathlib import Path

import record

from tests.settlement.desk import REASON, day_ahead_csv, day_ahead_xml, hours, invoice, load, own
from tests.support import databases
from tests.support.market import AUCTION, Caller, hosted_market, sandbox_settings
from tr_shared import logs
from trmarket._host import server
from trmarket.client import AsyncClient

LONG_TERM, OCTOBER, NOVEMBER = "LT_20251001", "ST_20251001", "ST_20251101"
PATHS = [
    *(f"settlement/days/2025-09-{day}" for day in (10, 11, 12, 13)),
    *(f"settlement/{each}" for each in ("invoices", "holdings", "disagreements")),
    *("settlement/reports/payouts", "settlement/clearing-account", "deposits/accounts"),
    *("clearing/auctions", own("CEDAR", "statements")),
]
DEPOSITS = {
    "MAPLE": {"letter": 10_000},
    "BIRCH": {"letter": 10_000},
    "CEDAR": {"cash": 100_000},
    "ASPEN": {"cash": 10_000},
    "OAK": {"cash": 10_000},
    "PINE": {"letter": 60_000},
    "LARCH": {"cash": 10_000},
    "FIR": {"letter": 1_000},
}


async def play(cluster, folder):
    url = cluster.url(await databases.create_database(cluster))
    record.write_signing_key(cluster.data_dir)
    settings = sandbox_settings(url, cluster.data_dir)
    async with hosted_market(settings) as market:
        firms = {name: await market.join(name, **each) for name, each in DEPOSITS.items()}
        await _bid(market, firms)
    key = market.operator.key
    async with (
        server.hosting(settings, ["clearing", "deposits"]) as without_settlement,
        AsyncClient(without_settlement.url, key) as operator,
    ):
        await operator.move_clock({"to": "2025-08-28T10:00"})
    async with hosted_market(settings, key) as market:
        firms = {name: Caller(market, each.key, name) for name, each in firms.items()}
        await _pay(market, firms)
        await _amend_under_a_bidder(market, firms)
        await _load_prices(market)
        await _state_late(market, firms["CEDAR"])
        answers = {path: await record.answer(market.operator, path) for path in PATHS}
    keys = {f"{name} trader": each.key for name, each in firms.items()} | {"operator": key}
    await record.save(url, folder, {"keys": keys, "answers": {"operator": answers}})


async def _bid(market, firms):
    post = market.operator.post
    await market.announce({"ON-NY": 300, "ON-PQAT": 100, "ON-MIN": 10})
    await market.announce({"ON-PQAT": 400}, LONG_TERM, ["2025-08-13", "2025-08-19"])
    await market.announce({"ON-PQAT": 100, "ON-MIN": 10}, OCTOBER, ["2025-09-09"])
    await market.announce({"ON-NY": 1}, NOVEMBER, ["2025-10-14"], reserve_prices={"ON-NY": "500"})
    await post(f"clearing/auctions/{NOVEMBER}/cancel", REASON)
    await market.move_clock("2025-08-06T10:00")
    await market.deposit("LARCH", 50_000)
    await market.move_clock("2025-08-13T10:00")
    for name in ("MAPLE", "BIRCH", "CEDAR"):
        await firms[name].bid("ON-NY", (100, 650))
    for auction in (AUCTION, LONG_TERM):
        await firms["ASPEN"].bid("ON-PQAT", (100, 500), round_=f"{auction}-R1")
    await firms["FIR"].bid("ON-MIN", (10, 500))
    await _bid_the_larger_first(firms["LARCH"])
    for action in ("suspend", "reinstate"):
        await post(f"deposits/participants/OAK/{action}", REASON)
    assert (await firms["OAK"].try_bid("ON-NY", (1, 1))).is_client_error
    await market.move_clock("2025-08-18T10:00")
    await market.deposit("FIR", 700, return_excess=True, received_on="2025-08-11")
    await market.move_clock("2025-08-21T10:00")


async def _bid_the_larger_first(larch):
    """Its limits are $100,000 for the earlier round and $600,000 for the later one."""
    later = f"{LONG_TERM}-R1"
    await larch.bid("ON-PQAT", (100, 4000), round_=later)
    refused = (await larch.try_bid("ON-NY", (100, 500))).json()
    assert "$450,000.00 against a limit of $100,000.00" in refused["detail"], refused
    await larch.delete(f"{larch.in_round(later)}/bids/ON-PQAT")


async def _pay(market, firms):
    """MAPLE's wire is recorded on BIRCH, and CEDAR takes back cash that it never deposited."""
    post = market.operator.post
    await market.settle()
    appeared_today = await market.operator.get(invoice("MAPLE"))
    assert (appeared_today["status"], appeared_today["due_on"]) == ("overdue", "2025-08-27")
    wire = {"amount": "65000.00", "reference": "Wire 88213", "value_date": "2025-08-26"}
    await post(invoice("BIRCH", "/payments"), wire)
    await post(invoice("FIR", "/payments"), {"amount": "5000.00", "value_date": "2025-08-26"})
    await market.settle()
    assert await firms["FIR"].items("deposits/participants/FIR/refunds") == []
    await firms["CEDAR"].post("deposits/participants/CEDAR/refunds", {"cash": "35000.00"})
    await market.move_clock("2025-09-08T10:00")
    for auction in (LONG_TERM, AUCTION):
        await post(own("ASPEN", f"invoices/{auction}/declare-default"), REASON)
        await market.settle()
    account = await firms["ASPEN"].account()
    assert (account["cash"], account["forfeit_owed"]) == ("5000.00", "5000.00"), account


async def _amend_under_a_bidder(market, firms):
    await market.move_clock("2025-09-09T10:00")
    await firms["PINE"].bid("ON-PQAT", (100, 500), round_=f"{OCTOBER}-R1")
    await firms["FIR"].bid("ON-MIN", (10, 70), round_=f"{OCTOBER}-R1")
    await market.move_clock("2025-09-09T16:00")
    changes = {"forfeit_share": "1", "payout_preliminary_days": 3}
    amendment = REASON | {"effective_on": "2025-09-09", "changes": changes}
    await market.operator.post("clearing/rulebook/amendments", amendment)
    await market.move_clock("2025-09-15T10:00")
    assert (await firms["FIR"].account())["cash"] == "0.00", "the next auction took its excess"


async def _load_prices(market):
    def table(day, price):
        return day_ahead_csv({f"2025-09-{day}": hours(price)}, "NY")

    def report(day, price, made_at):
        xml = day_ahead_xml(f"2025-09-{day}", hours(price), f"2025-09-08T{made_at}:00")
        return xml.replace(b"PQ.OUTAOUAIS_PQAT", b"NY.ROSETON_NYSI")

    for content in (report(10, "4", "15:00"), table(10, "5"), report(10, "3", "13:00")):
        await load(market, content)
    for content in (report(11, "5", "13:00"), report(11, "50", "15:00")):
        await load(market, content)
    await load(market, report(11, "5", "13:00"), again=True)
    await load(market, table(12, "50"), administered=True)
    await load(market, table(12, "5"))

    wrong_row = table(13, "50").partition(b"\n")[2].replace(b"NY.ROSETON_NYSI", b"WRONG")
    for location in ("WRONG", "NY.ROSETON_NYSI"):
        zone = {"location": location, "flow_name": "NEW-YORK"}
        await market.operator.put("clearing/zones/NY", zone)
        await load(market, table(13, "5") + b"\n" + wrong_row, again=True)
    days = [await market.public.get(path) for path in PATHS[:4]]
    assert [each["per_mw"]["ON-NY"] for each in days] == ["72.00", *["1200.00"] * 3]


async def _state_late(market, cedar):
    await market.move_clock("2025-09-22T10:00")
    notices = own("CEDAR", "disagreements")
    late = await cedar.refused("POST", notices, REASON | {"statement": "2025-09-09-preliminary"})
    assert late["code"] == "too_late"
    for _ in range(2):
        await cedar.post(notices, REASON | {"statement": "2025-09-08-preliminary"})
    await market.move_clock("2025-09-26T10:00")
    await market.operator.post(own("PINE", f"invoices/{OCTOBER}/declare-default"), REASON)
    await market.settle()
    account = await market.operator.get("deposits/participants/PINE/account")
    assert account["letters"] == "10000.00"


if __name__ == "__main__":
    logs.configure("error")
    with databases.new_cluster() as new_cluster:
        asyncio.run(play(new_cluster, Path(sys.argv[1])))
