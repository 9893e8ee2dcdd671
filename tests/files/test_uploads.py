"""Each file gives its right result when it is uploaded, and what the market exports comes back."""

import io
from datetime import datetime

import openpyxl
import pytest

from tests.files.cases import DAY, OFFERS, OUT, PATHS, PRICES, REPORT, THREE_STEPS, outage
from tests.files.saving import as_xls, as_xlsx, as_zip
from tests.settlement.desk import REASON, load, payouts
from tests.support.audit import findings
from tests.support.commands import run_now, trmarket
from tests.support.market import AFTER_CLOSE, IN_WINDOW, ROUND

ROUTES = {"prices": "prices", "flows": "flows", "outages": "outages/file"}


@pytest.fixture
async def maple(market):
    trader = await market.join("MAPLE", cash=100_000)
    await market.announce(dict.fromkeys((*PATHS, "ON-NY"), 100))
    await market.move_clock(IN_WINDOW)
    return trader


@pytest.fixture
async def holder(market, maple):
    await maple.bid("ON-NY", (10, 1))
    await market.move_clock("2025-09-10T10:00")
    return maple


def command(market, caller, *arguments):
    return trmarket(*arguments, url=market.host.url, key=caller.key)


async def standing(trader):
    receipts = (await trader.get(f"{trader.in_round()}/bids"))["receipts"]
    return {
        each["bid"]["path"]: [(step["mw"], step["price"]) for step in each["bid"]["steps"]]
        for each in receipts
    }


async def test_bids(market, maple, cases, tmp_path):
    for case in cases("bids"):
        (tmp_path / case.name).write_bytes(case.content)
        for flags in (["--dry-run"], []):
            finished = await command(
                market, maple, "bids", "submit", ROUND, tmp_path / case.name, *flags
            )
            assert (finished.code == 0) == bool(case.result), case.name
            assert case.says in finished.err, case.name
            assert bool(case.says) == bool(finished.err), case.name
        bid = {path: sum(mw for mw, _ in steps) for path, steps in (await standing(maple)).items()}
        assert bid == (case.result or {}), case.name
        for path in bid:
            await maple.delete(f"{maple.in_round()}/bids/{path}")


async def test_a_participants_name_in_another_case_is_the_same_participant(maple):
    file = b"participant,path,price,mw\nmaple,ON-MICH,9,5\nMAPLE,ON-PQAT,9,5"
    await maple.post(f"{maple.in_round()}/portfolio/file", content=file)
    assert list(await standing(maple)) == ["ON-MICH", "ON-PQAT"]


async def test_prices_outages_and_flows(market, holder, cases):
    for case in cases("prices", "outages", "flows"):
        loads = [] if case.kind == "prices" else [await load(market, PRICES)]
        route = f"settlement/{ROUTES[case.kind]}"
        answer = (await market.operator.request("POST", route, content=case.content)).json()
        if case.result is None:
            assert case.says in answer["detail"], case.name
            continue
        said = " ".join(answer["warnings"])
        assert (case.says in said, bool(said)) == (True, bool(case.says)), (case.name, said)
        paid = answer["rent_changes"]["ON-NY"] if case.kind == "flows" else None
        assert (paid or (await payouts(market))["MAPLE"]) == case.result, case.name
        for each in (*loads, answer):
            await market.operator.post(f"settlement/loads/{each['load_id']}/withdraw", REASON)
    assert await findings(market) == []


async def test_a_cancelled_row_withdraws_its_outage_until_its_file_is_withdrawn(market, holder):
    await load(market, PRICES)
    await load(market, outage("start,end,status", f"{OUT},Planned"), "outages/file")
    assert await payouts(market) == {"MAPLE": "2640.00"}
    later = await load(market, outage("start,end,status", f"{OUT},Cancelled"), "outages/file")
    assert "is withdrawn, because it is cancelled" in later["warnings"][-1]
    assert await payouts(market) == {"MAPLE": "3000.00"}
    await market.operator.post(f"settlement/loads/{later['load_id']}/withdraw", REASON)
    assert await payouts(market) == {"MAPLE": "2640.00"}

    eased = await load(market, outage("start,end,limit", f"{OUT},500"), "outages/file")
    assert "also starts then on ON-NY, with 0 MW left" in eased["warnings"][-1]
    assert await findings(market) == []


async def test_an_outage_with_a_mistyped_minute_or_year_gets_a_warning(market, holder):
    await load(market, PRICES)
    await load(market, outage("start,end,status", f"{OUT},Planned"), "outages/file")
    mistyped = outage("start,end,status", f"{DAY} 00:01,{DAY} 23:00,Cancelled")
    assert "on ON-NY still stands" in (await load(market, mistyped, "outages/file"))["warnings"][-1]
    assert await payouts(market) == {"MAPLE": "2640.00"}
    moved = mistyped + f"\nON-NY,{OUT},Planned".encode()
    assert "still stands" not in str((await load(market, moved, "outages/file"))["warnings"])

    far = {"path": "ON-NY", "start": "2052-09-09T10:20"}
    [warning] = (await market.operator.post("settlement/outages", far))["warnings"]
    assert "over two years away" in warning


async def test_a_bid_with_hundreds_of_rows_is_one_fault_with_the_true_count(maple):
    rows = "".join(f"ON-NY,{price},1\n" for price in range(1, 301))
    route = f"{maple.in_round()}/portfolio/file"
    problem = await maple.refused("POST", route, content=f"path,price,mw\n{rows}".encode())
    [fault] = problem["figures"]["faults"]
    assert (fault["row"], "ON-NY has 300 rows" in fault["detail"]) == (2, True)


async def test_a_folder_is_one_load_and_one_faulty_file_stops_all_of_it(market, holder, tmp_path):
    (tmp_path / "09").mkdir()
    (tmp_path / "09" / "a.xml").write_bytes(REPORT)
    (tmp_path / "README.txt").write_text("Fetched on Monday")
    next_day = REPORT.replace(DAY.encode(), b"2025-09-10")
    (tmp_path / "b.xml").write_bytes(next_day.replace(b"<LMP>7<", b"<LMP>n/a<"))
    refused = await command(market, market.operator, "load", "prices", tmp_path)
    assert (refused.code, "b.xml, row 1: LMP: 'n/a'" in refused.err) == (2, True)
    assert await market.operator.items("settlement/loads") == []

    (tmp_path / "b.xml").write_bytes(next_day)
    loaded = await command(market, market.operator, "load", "prices", tmp_path)
    assert "'README.txt': Left out, because no header row was found" in loaded.err
    assert await payouts(market) == {"MAPLE": "6000.00"}
    assert (
        "already loaded" in (await command(market, market.operator, "load", "prices", tmp_path)).err
    )
    assert [each["days"] for each in await market.operator.items("settlement/loads")] == [2]


async def test_a_portfolio_cannot_unpack_beyond_the_limit_of_its_route(maple):
    padded = as_zip({"bids.csv": b"path,price,mw\nON-NY,1,1" + b"\n" * 3 * 2**20})
    refused = await maple.refused("POST", f"{maple.in_round()}/portfolio/file", content=padded)
    assert "2,097,152 bytes when unpacked" in refused["detail"]


async def test_the_yearly_flow_report_is_stored_once_however_often_it_grows(market):
    def yearly(made, *days):
        head = f"\\\\Created at {made},,,\n,,NEW-YORK,NEW-YORK\nDate,Hour,Imp,Exp\n"
        return (head + "".join(f"2025-07-0{day},1,0,500\n" for day in days)).encode()

    await load(market, yearly("2025-07-03 08:00:00", 2), "flows")
    grown = await load(market, yearly("2025-07-04 08:00:00", 2, 3), "flows")
    assert (grown["days"], grown["days_loaded"], grown["warnings"]) == (2, 1, [])
    older = await load(market, yearly("2025-07-03 20:00:00", 2), "flows")
    assert "its version of 2025-07-04 08:00 is already loaded" in older["warnings"][0]


async def test_the_published_year_of_flows_loads(market, reference):
    file = reference / "published" / "IntertieScheduleFlowYear_2024.csv"
    loaded = await load(market, file.read_bytes(), "flows")
    assert (loaded["days_loaded"], len(loaded["warnings"])) == (366, 1)
    assert "before 2025-07, when the market opened" in loaded["warnings"][0]


@pytest.mark.parametrize("name", ["template.xlsx", "template.csv"])
async def test_a_template_has_the_offers_and_bids_and_can_be_uploaded(
    market, maple, tmp_path, name
):
    await maple.bid("ON-MICH", (50, "620.25"), (25, 540))
    before, file = await standing(maple), tmp_path / name
    assert (await command(market, maple, "bids", "template", ROUND, file)).code == 0
    assert "exists" in (await command(market, maple, "bids", "template", ROUND, file)).err
    if name.endswith("csv"):
        assert file.read_text().splitlines()[:3] == [
            "participant,round,path,price,mw,offered_mw,reserve_price",
            f"MAPLE,{ROUND},MICH-ON,,,100,0.01",
            f"MAPLE,{ROUND},ON-MICH,620.25,50,100,0.01",
        ]
        file.write_text(file.read_text().replace("ON-NY,,", "ON-NY,7.5,3"))
    else:
        book = openpyxl.load_workbook(file)
        book.active["D5"], book.active["E5"] = 7.5, 3
        book.save(file)
    finished = await command(market, maple, "bids", "submit", ROUND, file)
    assert "no bid, in rows 2, 6 and 7" in finished.err
    assert "not used" not in finished.err
    assert await standing(maple) == before | {"ON-NY": [(3, "7.50")]}


async def test_a_template_waits_for_the_offers(market):
    trader = await market.join("MAPLE")
    await market.announce({"ON-NY": 1})
    refused = await trader.refused("GET", f"{trader.in_round()}/template")
    assert "until its offers are fixed" in refused["detail"]


@pytest.mark.parametrize("save", [as_xlsx, as_xls])
async def test_a_workbook_says_which_sheet_was_bid(maple, save):
    book = save({"Notes": [["Check on Monday"]], "Bids": THREE_STEPS})
    answer = await maple.post(f"{maple.in_round()}/portfolio/file", content=book)
    assert answer["warnings"] == ["The sheet 'Bids' was read. These sheets were not: 'Notes'."]


async def test_exports_have_real_dates_and_numbers_and_can_be_read_again(market, maple, tmp_path):
    async def export(caller, route):
        file = tmp_path / route.rpartition("/")[2]
        file.write_bytes((await caller.request("GET", route, format="xlsx")).content)
        sheet = openpyxl.load_workbook(io.BytesIO(file.read_bytes())).active
        assert sheet.freeze_panes == "A2"
        return file, list(sheet.values)

    await maple.bid("ON-NY", (10, "1250.50"))
    file, (headings, row) = await export(maple, f"{maple.in_round()}/bids")
    assert headings == ("Participant", "Path", "Price", "MW", "Submitted at (EST)")
    assert (row[2:4], f"{row[4]:%F %H}") == ((1250.5, 10), "2025-08-12 10")
    again = await maple.post(f"{maple.in_round()}/portfolio/file", content=file.read_bytes())
    assert len(again["warnings"]) == 1
    assert await standing(maple) == {"ON-NY": [(10, "1250.50")]}
    _, (headings, row, *_) = await export(maple, "bids/participants/MAPLE/history")
    assert row[headings.index("Price") :][:2] == (1250.5, 10)

    await market.move_clock(AFTER_CLOSE)
    book, _ = await export(market.operator, f"bids/rounds/{ROUND}/book")
    (tmp_path / "offers").write_bytes(OFFERS + b"\nON-NY,100")
    cleared = run_now("clear", "--offers", tmp_path / "offers", "--bids", book, "--json").json()
    assert cleared["awards"][0]["amount"] == "12505.00"

    await market.move_clock("2025-09-10T10:00")
    await load(market, outage("start,end", OUT), "outages/file")
    holdings, (_, row) = await export(market.operator, "settlement/reports/holdings")
    assert row[3:] == (datetime.fromisoformat("2025-09-01"), datetime.fromisoformat("2025-09-30"))
    outages, (_, row) = await export(market.operator, "settlement/reports/outages")
    assert row[1] == datetime.fromisoformat(f"{DAY} 09:05")
    assert (await load(market, outages.read_bytes(), "outages/file"))["unchanged"] == 1
    (tmp_path / "prices").write_bytes(PRICES)
    files = ("--holdings", holdings, "--outages", outages, "--prices", tmp_path / "prices")
    assert run_now("payout", *files, "--json").json()["total"] == "2640.00"
