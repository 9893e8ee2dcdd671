"""Everyday work does not read the whole of a market's past.

Each test makes the old rows unreadable, so a request that still reads them fails.
"""

from datetime import date, timedelta

import pytest

from tests.settlement.desk import REASON, SEPTEMBER, auction, day_ahead_csv, gauges, hours, load
from tests.support import databases
from tests.support.audit import findings
from tests.support.market import AUCTION, OPENS


async def spoil(market, table, where):
    """A new revision makes each replica forget the rows that it has read."""
    url, service = market.settings.database_url, table.partition(".")[0]
    await databases.sql(url, f"ALTER TABLE {table} DISABLE TRIGGER USER")
    assert await databases.sql(url, f"UPDATE {table} SET data = '?' WHERE {where} RETURNING 1")
    await databases.sql(url, f"UPDATE {service}.head SET revision = revision || 'x'")


async def unsettled(market):
    found = await market.operator.items("settlement/unsettled-hours")
    assert (await gauges(market))["unsettled_hours"] == sum(len(each["hours"]) for each in found)
    return {each["date"]: each["hours"] for each in found}


async def test_a_month_with_every_price_is_passed_by_until_it_loses_one(market):
    await auction(market, MAPLE={"cash": 10_000})
    await market.move_clock("2025-10-02T09:00")
    await load(market, day_ahead_csv(dict.fromkeys(SEPTEMBER[:-1], hours("1"))))
    assert await unsettled(market) == {"2025-09-30": list(range(1, 25))}
    await load(market, day_ahead_csv({"2025-09-30": hours("1", h7="")}))
    assert await unsettled(market) == {"2025-09-30": [7]}
    last_hour = await load(market, day_ahead_csv({"2025-09-30": hours("1")}))
    assert await unsettled(market) == {}
    await market.operator.post(f"settlement/loads/{last_hour['load_id']}/withdraw", REASON)
    assert await unsettled(market) == {"2025-09-30": [7]}
    await load(market, day_ahead_csv({"2025-09-30": hours("2")}))
    assert await findings(market) == []

    await spoil(market, "settlement.daily_rates", "true")
    assert await unsettled(market) == {}


async def test_outages_that_ended_earlier_are_not_read(market):
    await market.move_clock("2025-07-10T09:00")
    header = b"path,start,end\n"
    old = b"ON-NY,2025-07-03T10:00,2025-07-07T23:59\n"
    lasting = b"ON-NY,2025-07-01T10:00,2025-07-08T00:00\nNY-ON,2025-07-02T10:00,\n"
    await load(market, header + old + lasting, "outages/file")
    await spoil(market, "settlement.outages", "data LIKE '%2025-07-07T23:59%'")

    new = {"path": "ON-NY", "start": "2025-07-08T10:00", "end": "2025-07-08T12:00"}
    await market.operator.post("settlement/outages", new)
    repeated = await market.operator.refused("POST", "settlement/outages", new)
    assert repeated["code"] == "outage_exists"
    loaded = await load(market, header + b"ON-NY,2025-07-08T10:00,2025-07-08T13:00", "outages/file")
    assert (loaded["recorded"], loaded["revised"]) == (0, 1)
    await load(market, day_ahead_csv({"2025-07-08": hours("1")}, zone="NY"))
    report = await market.operator.get("settlement/reports/outages", start="2025-07-08")
    assert sorted(each["start"][:10] for each in report["outages"]) == [
        *("2025-07-01", "2025-07-02", "2025-07-08")
    ]
    assert (await market.public.get("settlement/days/2025-07-08"))["day"] == "2025-07-08"


async def test_a_page_of_loads_and_a_withdrawal_read_only_the_loads_concerned(market):
    await market.move_clock("2025-10-02T09:00")
    pairs = [SEPTEMBER[n : n + 2] for n in range(0, 14, 2)]
    files = [day_ahead_csv(dict.fromkeys(days, hours("1"))) for days in pairs]
    ids = [(await load(market, each))["load_id"] for each in files]
    ids.append((await load(market, files[3], again=True))["load_id"])
    for limit in (1, 2, 3, 8, 9):
        page = await market.operator.get("settlement/loads", limit=limit)
        listed = page["items"]
        while page["next"]:
            page = await market.operator.get("settlement/loads", limit=limit, cursor=page["next"])
            listed += page["items"]
        assert [(each["load_id"], each["days"]) for each in listed] == [(each, 2) for each in ids]
    within_a_load = f"L-{int(ids[2][2:]) + 1:08}"
    for unknown in (within_a_load, "L-99999999", "L-" + "9" * 30, "latest"):
        route = f"settlement/loads/{unknown}/withdraw"
        assert (await market.operator.refused("POST", route, REASON))["status"] in (404, 422)

    await spoil(market, "settlement.events", f"position = {ids[0][2:]}")
    page = await market.operator.get("settlement/loads", cursor=ids[2], limit=2)
    assert ([each["load_id"] for each in page["items"]], page["next"]) == (ids[2:4], ids[4])
    withdrawn = await market.operator.post(f"settlement/loads/{ids[7]}/withdraw", REASON)
    assert "another load of it still stands" in withdrawn["warnings"][0]
    taken_back = await market.events("settlement", "ReadingsWithdrawn")
    assert [each["data"]["number"] for each in taken_back] == [2, 2]


@pytest.mark.parametrize(("days_before", "warnings"), [(365, 0), (366, 1)])
async def test_an_unusual_rate_is_compared_with_the_year_before(market, days_before, warnings):
    day = date(2026, 5, 10)
    await market.move_clock("2026-05-11T09:00")
    earlier = {day - timedelta(days_before): hours("50"), day - timedelta(1): hours("1")}
    await load(market, day_ahead_csv(earlier))
    loaded = await load(market, day_ahead_csv({day: hours("50")}))
    sentence = (
        "ON-PQAT pays $1,200.00 per MW for 2026-05-10. "
        "The most that it has paid for a day since 2025-05-10 is $24.00."
    )
    assert loaded["warnings"] == [sentence] * warnings


async def test_an_operators_write_reads_only_the_auctions_that_still_matter(market):
    async def announce(name, opens, **more):
        return await market.announce({"ON-PQAT": 100}, name, [opens], **more)

    await auction(market, MAPLE={"cash": 10_000})
    high = {"ON-PQAT": "50000"}
    announced = await announce("ST_20251001", "2025-09-10", reserve_prices=high)
    assert "not cleared above $500.00" in " ".join(announced["further_warnings"])

    # An unfinished auction's report lists the prices of the 18 months before it was due.
    await market.move_clock("2027-01-04T09:00")
    await announce("ST_20270301", "2027-02-10")
    await market.move_clock("2027-02-09T09:00")
    await market.operator.put("clearing/auctions/ST_20270301/offers/ON-PQAT", {"mw": 90, **REASON})
    reports = await market.events("clearing", "PreAuctionReportPublished")
    assert reports[-1]["data"]["priced_rounds"] == [f"{AUCTION}-R1", "ST_20251001-R1"]

    await market.move_clock("2028-06-01T09:00")
    again = {"auction": AUCTION, "opens": [OPENS], "offers": {"ON-PQAT": 100}}
    problem = await market.operator.refused("POST", "clearing/auctions", again)
    assert problem["code"] == "already_announced"
    await spoil(market, "clearing.auctions", f"key = '{AUCTION}'")
    announced = await announce("ST_20280801", "2028-07-11", reserve_prices=high)
    assert "cleared above" not in " ".join(announced["further_warnings"])
    await market.move_clock("2028-07-13T09:00")
    assert (await market.public.get("clearing/auctions/ST_20280801"))["state"] == "complete"
