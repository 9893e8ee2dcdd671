from tests.settlement.desk import REASON, auction, day_ahead_csv, hours, load, payouts
from tests.support.commands import trmarket


async def test_correcting_a_zones_location_settles_the_days_that_it_left_unpriced(market):
    await auction(market, MAPLE={"cash": 10_000})
    await market.move_clock("2025-09-12T09:00")
    renamed = day_ahead_csv({"2025-09-10": hours("2")}).replace(b"OUTAOUAIS", b"GATINEAU")
    await load(market, day_ahead_csv({"2025-09-09": hours("1")}))
    await load(market, renamed)
    assert await payouts(market) == {"MAPLE": "240.00"}
    zone = {"location": "PQ.GATINEAU_PQAT", "flow_name": "PQ.AT"}
    await market.operator.put("clearing/zones/PQAT", zone)
    assert await payouts(market) == {"MAPLE": "720.00"}
    assert (await trmarket("audit", database_url=market.settings.database_url)).code == 0


async def test_old_rows_in_an_outage_file_undo_no_ending_or_withdrawal(market):
    await market.move_clock("2025-07-10T09:00")
    rows = b"path,start,end\nON-NY,2025-07-03T10:00,\nNY-ON,2025-07-03T10:00,2025-07-04T10:00\n"
    await load(market, rows, "outages/file")
    ended, withdrawn = (
        each["outage"] for each in await market.operator.items("settlement/outages")
    )
    await market.operator.post(f"settlement/outages/{ended}/end", {"end": "2025-07-05T10:00"})
    await market.operator.post(f"settlement/outages/{withdrawn}/withdraw", REASON)
    await load(market, rows + b"ON-MAN,2025-07-08T10:00,\n", "outages/file")
    standing = (await market.operator.get("settlement/reports/outages"))["outages"]
    assert {each["path"]: each["end"] for each in standing} == {
        "ON-NY": "2025-07-05T10:00:00-05:00",
        "ON-MAN": None,
    }
