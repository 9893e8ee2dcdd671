"""What changes the meaning of a table is understood, or refused by name."""

from datetime import date, datetime, time

import pytest

from tests.files.cases import DAY, PRICES, REPORT, THREE_STEPS, gridstatus_prices
from tests.files.saving import as_xls, as_xlsx, cells
from tests.settlement.desk import ZONES
from tr_bids.files.portfolio import read_portfolio
from tr_settlement.files.flows import read_flows
from tr_settlement.files.holdings import read_holdings
from tr_settlement.files.outages import read_outages
from tr_settlement.files.prices import read_prices
from tr_shared.files import Source
from tr_shared.refusal import Invalid, Refusal

ONE_STEP, TWO_STEPS = [("ON-NY", 9, 5)], [("ON-NY", 9, 5), ("ON-NY", 8, 4)]
OUT = f"{DAY} 09:20,{DAY} 12:05"


def portfolio(source, zones):
    found = read_portfolio(source, "MAPLE", "ST_20250901-R1", zones)
    if found.faults:
        raise Invalid("bid_rejected", " ".join(each.detail for each in found.faults))
    return [(bid.path, step.price, step.mw) for bid in found.bids for step in bid.steps]


def outages(source, zones):
    found = read_outages(source, zones)
    return [
        (e.path, f"{e.start:%F %R}", e.end and f"{e.end:%F %R}", e.capability_mw) for e in found
    ]


def read(reader, content):
    """The result, and the warnings as one text. A `|` in a text ends a line."""
    source = Source(
        "f", content if isinstance(content, bytes) else content.replace("|", "\n").encode()
    )
    return reader(source, ZONES), " ".join(source.warnings)


def refusal(reader, content):
    with pytest.raises(Refusal) as caught:
        read(reader, content)
    return caught.value.detail


@pytest.mark.parametrize(
    ("text", "steps", "says"),
    [
        ("path,price,mw,price,mw|ON-NY,9,5,8,4", TWO_STEPS, ""),
        ("path,Price,MW,Price.1,MW.1|ON-NY,9,5,8,4", TWO_STEPS, ""),
        ("path,MW 1,MW 2,MW 3,Price 1,Price 2,Price 3|ON-NY,5,4,,9,8,", TWO_STEPS, ""),
        (
            "path,Step 1 Price ($/MW),Step 1 Qty,Step 2 Price,Step 2 Qty|ON-NY,9,5,8,4",
            TWO_STEPS,
            "",
        ),
        ("path,price,mw|ON-PQ.AT,9,5", [("ON-PQAT", 9, 5)], ""),
        ("path,price,mw|Ontario to New-York,9,5", ONE_STEP, ""),
        ("sink,source,price,mw|ON,PQ.AT,9,5", [("PQAT-ON", 9, 5)], ""),
        ("path,price,mw,source|ON-NY,9,5,Model", ONE_STEP, "not used: 'source'"),
        ("path,price,mw|ON-NY,9,5|ON-NY,8,4|Total,,9", TWO_STEPS, "left out: row 4"),
        ("path,price,mw|ON-NY,9,5|ON-NY,8,4|,,9", TWO_STEPS, "left out: row 4"),
        ("path,price,mw|ON-NY,9,5|ON-NY,8,4|Grand Total,,5", TWO_STEPS, "the rows add up to 9"),
        ("path,price,mw|ON-NY,9,5|ON-NY Total,,5|ON-NY,8,4", TWO_STEPS, "left out: row 3"),
        ("mw,sink,price,source|5,NY,9,ON|5,,,Total", ONE_STEP, "left out: row 3"),
        ("path,price,mw,Direction|ON-NY,9,5,Buy", ONE_STEP, "'Direction'"),
        ("path,price,mw,Direction|ON-NY,9,5,Export", ONE_STEP, "'Direction'"),
        ("path,price,mw,Notes|ON-NY,9,5,may sell later", ONE_STEP, "'Notes'"),
        ("path,price,mw,Price ($/MWh)|ON-NY,9,5,0.01", ONE_STEP, "'Price ($/MWh)'"),
        (
            "path,price,mw,Quantity,Price 2024|ON-NY,9,5,7,8",
            ONE_STEP,
            "'Quantity' and 'Price 2024'",
        ),
        ("path,price,mw,status|ON-NY,9,5,Active|ON-NY,8,4,Withdrawn", ONE_STEP, "in row 3"),
        ("path,price,mw,auction,round|ON-NY,9,5,st_20250901,R1", ONE_STEP, ""),
        ("path,price,mw,auction|ON-NY,9,5,September", ONE_STEP, "which was not checked"),
        ("path,price,mw,|ON-NY,9,5,check this", ONE_STEP, "column 4 (no heading)"),
        ("path,price,mw,Month,Term|ON-NY,9,5,Sep-25,Monthly", ONE_STEP, "'Month' and 'Term'"),
        ("path,price,mw,Comment,FX|ON-NY,9,5,peak,USD/CAD", ONE_STEP, "'Comment' and 'FX'"),
        (",Step 1,,Step 2,|path,price,mw,price,mw|ON-NY,9,5,8,4", TWO_STEPS, "above the header"),
        ("Bids of Monday|path,price,mw|ON-NY,9,5", ONE_STEP, "'Bids of Monday'"),
    ],
)
def test_a_portfolio_is_understood(text, steps, says):
    found, warnings = read(portfolio, text)
    assert (found, says in warnings, bool(warnings)) == (steps, True, bool(says))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("path,price,mw,Anything|ON-NY,9,5,Sell", "'Anything' is 'Sell'"),
        ("path,price,mw,Type|ON-NY,9,5,Offer", "'Type' is 'Offer'"),
        ("path,price,mw,Action|ON-NY,9,5,S", "'Action' is 'S'"),
        ("path,price,mw,Side|ON-NY,9,5,-1", "'-1' is not one of buy, sell"),
        ("Offers to sell|path,price,mw|ON-NY,9,5", "the title says 'Offers to sell'"),
        ("path,Price (CAD per MWh),mw|ON-NY,9,5", "for the whole period"),
        ("path,price_per_mwh,mw|ON-NY,9,5", "for the whole period"),
        ("path,price,mw,Unit|ON-NY,9,5,$/MWh", "for the whole period"),
        ("Prices in $/MWh|path,price,mw|ON-NY,9,5", "for the whole period"),
        ("path,price,mw,Currency|ON-NY,9,5,USD", "Canadian dollars"),
        ("path,price,Quantity (kW)|ON-NY,9,5", "'Quantity (kW)' is in another unit"),
        ("path,price,mw,Class|ON-NY,9,5,Off-Peak", "for all hours"),
        ("path,price,mw,Class|ON-NY,9,5,ON", "for all hours"),
        ("path,price,mw,Peak|ON-NY,9,5,Y", "for all hours"),
        ("path,price,mw,auction|ON-NY,9,5,LT_20251001", "is for ST_20250901-R1, not 'LT_2025"),
        ("path,price,mw,round|ON-NY,9,5,2", "is for ST_20250901-R1, not '2'"),
        ("path,price,mw,Term|ON-NY,9,5,Monthly|ON-NY,8,4,Winter", "more than one auction"),
        ("path,price,mw,X|ON-NY,9,5,ST_20250901|ON-NY,8,4,ST_20251001", "not 'ST_20251001'"),
        ("path,price,mw,status|ON-NY,9,5,Draft", "'status' is 'Draft'"),
        ("path,price,mw,Include|ON-NY,9,5,No", "'Include' is 'No'"),
        ("path,price,mw,State|ON-NY,9,5,Cancelled", "'State' is 'Cancelled'"),
        ("path,price,mw,status|ON-NY,9,5,Cancelled", "this has 0. 'status' is 'Cancelled'"),
        ("path,price,mw,Price 2|ON-NY,9,5,8", "'Price 2' is '8'"),
        ("path,price,mw,2nd Px,2nd Vol|ON-NY,9,5,8,4", "each further step"),
        ("path,price,mw,Price 2,MW 2|ON-NY,9,5,8,", "column MW 2: a value is needed"),
        ("path,price,mw|ON-NY,9,5|ON-NY,8,4|,7,3", "row 4, column path: a value is needed"),
        ("path,price,mw|ON<-NY,9,5", "is not a path"),
        ("source,sink,price,mw|NY,MICH,9,5", "'NY-MICH' is not a path"),
        (",Sep 2025,,Oct 2025,|path,price,mw,price,mw|ON-NY,9,5,8,4", "under 'Oct 2025'"),
        ("path,price,mw,,|ON-NY,9,5,8,4", "columns 4 and 5 have figures but no heading"),
        ("path,price,mw,Tier 2 $,Tier 2 Vol|ON-NY,9,5,8,4", "each further step"),
        ("path,price,mw,Long/Short|ON-NY,9,5,Short", "is a purchase"),
        ("path,price,mw,Sell?|ON-NY,9,5,Y", "is a purchase"),
        ("path,price,mw,Is Buy|ON-NY,9,5,FALSE", "is a purchase"),
        ("path,price,mw,Bid MW|ON-NY,9,100,5", "both give it"),
        ("path,price,mw,Period|ON-NY,9,5,October 2025", "not 'October 2025'"),
        ("path,price,mw,Term|ON-NY,9,5,Annual", "not 'Annual'"),
        ("Auction:,ST_20251001|path,price,mw|ON-NY,9,5", "the title says 'ST_20251001'"),
        ("Currency:,USD|path,price,mw|ON-NY,9,5", "Canadian dollars"),
        ("Bidder,path,price,mw|A,ON-NY,9,5|B,ON-NY,8,4", "more than one participant"),
        ("path,price,mw,status|ON-NY,9,5,Expired", "do not count"),
        ("path,price,mw,Price 24,MW 24|ON-NY,9,5,8,4", "not numbered 1, 2, 3"),
        ("path,price,mw,Price 1,MW 1|ON-NY,9,5,9,5", "not numbered 1, 2, 3"),
        ("path,price,mw,Bid Price,Bid MW|ON-NY,9,5,8,4", "both give it"),
        ("404 Not Found", "seems to be a saved error page"),
    ],
)
def test_a_portfolio_is_refused_by_name(text, says):
    assert says in refusal(portfolio, text)


def test_a_participant_named_total_is_no_total():
    [held], _ = read(read_holdings, f"participant,path,mw,start,end|Total,ON-NY,5,{DAY},{DAY}")
    assert held.participant == "Total"


@pytest.mark.parametrize("save", [as_xlsx, as_xls])
def test_a_workbook_names_what_is_hidden_or_struck_out(save):
    sheets = {"Bids": THREE_STEPS, "Old": THREE_STEPS}
    book = save(sheets, hidden=["Old"], hidden_rows=[2, 3], struck_rows=[4], hidden_columns=[2])
    steps, warnings = read(portfolio, book)
    assert len(steps) == 3
    assert warnings == (
        "The sheet 'Bids' was read. These sheets were not: 'Old' (hidden). "
        "Hidden rows count like any other, and were read: rows 2 and 3. "
        "Struck-out rows count like any other, and were read: row 4. "
        "Hidden columns count like any other, and were read: 'Price'."
    )


@pytest.mark.parametrize("save", [as_xlsx, as_xls])
def test_a_workbooks_dates_and_times_are_joined(save):
    header = ["Path", "Start date", "Start time", "End", "Limit"]
    row = ["ON-NY", date(2025, 9, 9), time(9, 20), datetime.fromisoformat(f"{DAY} 13:00"), 2.0]
    found, _ = read(outages, save({"Out": [header, row]}))
    assert found == [("ON-NY", f"{DAY} 09:20", f"{DAY} 13:00", 2)]


@pytest.mark.parametrize(
    ("row", "says"),
    [
        (f"{DAY},2025-09-10", "ends at 00:00 on its last day, as in row 2"),
        (f"{DAY} 10:00,{DAY} 13:00 EDT", "Only one time names its zone in row 2"),
    ],
)
def test_an_outages_doubtful_times_are_warned_of(row, says):
    assert says in read(outages, f"path,start,end|ON-NY,{row}")[1]


@pytest.mark.parametrize("save", [as_xlsx, as_xls])
def test_a_unit_that_only_a_cells_format_shows_is_refused(save):
    sheets = {"Bids": [["path", "price", "mw"], ["ON-NY", 9.0, 5]]}
    assert read(portfolio, save(sheets, floats_as='[$$-1009]#,##0.00" /MW"'))[0] == ONE_STEP
    assert "shown in USD" in refusal(portfolio, save(sheets, floats_as="[$USD] 0.00"))
    assert "whole period" in refusal(portfolio, save(sheets, floats_as='0.00" $/MWh"'))


def test_a_damaged_old_workbook_is_refused():
    assert "damaged" in refusal(portfolio, as_xls({"Bids": THREE_STEPS})[:1500])


@pytest.mark.parametrize(
    ("text", "left"),
    [
        (f"path,date,start,end|ON-NY,{DAY},09:20,12:05", 0),
        (f"path,start,start time,end,end time|ON-NY,{DAY} 00:00:00,9:20,{DAY},12:05", 0),
        (f"path,StartDate,EndDate,Operating Limit (MW)|ON-NY,{OUT},700", 700),
        (f"path,start,end,start date|ON-NY,{OUT},{DAY}", 0),
        (f"path,start_utc,end [UTC-4]|ON-NY,{DAY} 14:20,{DAY} 13:05", 0),
        (f"path,start,end,Time Zone|ON-NY,{DAY} 10:20,{DAY} 13:05,EDT", 0),
        (f"All times are EDT|path,start,end|ON-NY,{DAY} 10:20,{DAY} 12:05 EST", 0),
        (f"path,Start (EDT),End|ON-NY,{DAY} 10:20,{DAY} 13:05", 0),
        (f"path,start,end,UTC offset|ON-NY,{DAY} 10:20,{DAY} 13:05,-4", 0),
        (f"Outage log (UTC)|path,start (UTC),end|ON-NY,{DAY} 14:20,{DAY} 17:05", 0),
        (f"Time zone,EDT|path,start,end,status|ON-NY,{DAY} 10:20,{DAY} 13:05,Resolved", 0),
        (f"Printed at 10:00 EDT|path,start,end,Normal limit|ON-NY,{OUT},1500", 0),
        (f"path,start,end,capability_mw,Limit,MW lost|ON-NY,{OUT},300,1500,1200", 300),
    ],
)
def test_an_outage_is_understood(text, left):
    assert read(outages, text)[0] == [("ON-NY", f"{DAY} 09:20", f"{DAY} 12:05", left)]


HOURLY = f"date,hour,zone,price,%s|{DAY},1,NY,5,%s"


@pytest.mark.parametrize(
    ("reader", "content", "says"),
    [
        (outages, f"path,start,end,MW|ON-NY,{OUT},250", "'MW' is '250'; it is not clear"),
        (outages, f"path,start,end,Reduction|ON-NY,{OUT},50%", "can still carry"),
        (outages, f"path,start,end,Type|ON-NY,{OUT},Derate", "can still carry"),
        (outages, f"path,start,end,reason|ON-NY,{OUT},Cancelled", "in a column `status`"),
        (outages, f"path,start,end,Capability (%)|ON-NY,{OUT},50", "in another unit"),
        (outages, f"path,start (ET),end (ET)|ON-NY,{OUT}", "the time zone 'et' is not clear"),
        (outages, f"path,start,end date,end time|ON-NY,{DAY} 09:20,{DAY},", "no time of day"),
        (outages, f"path,start,end,start date|ON-NY,{OUT},2025-09-10", "not one date"),
        (outages, f"path,start,end,reason|ON-NY,{OUT},Derated to 600 MW", "can still carry"),
        (outages, f"path,start,end,limit,MW out|ON-NY,{OUT},,300", "can still carry"),
        (outages, f"path,start,end,Notes|ON-NY,{OUT},Cancelled - storm", "a column `status`"),
        (outages, f"path,start,end,status|ON-NY,{OUT},Approved|ON-NY,{OUT},Cancelled", "keep one"),
        (outages, f"path,start,end|ON-NY,{DAY},{DAY}", "no time of day"),
        (outages, f"path,start,Start HE,end|ON-NY,{DAY},10,2025-09-10", "put 'Start HE' in"),
        (outages, f"Outage log (UTC)|path,start,end|ON-NY,{OUT}", "the title says 'Outage log"),
        (outages, f"Timezone: America/Toronto|path,start,end|ON-NY,{OUT}", "is not clear"),
        (read_prices, PRICES.replace(b"HE24", b"HE24,Market") + b",RT", "for day-ahead prices"),
        (read_holdings, f"participant,path,mw,start,end,Side|A,ON-NY,1,{DAY},{DAY},Sold", "'Sold'"),
        (read_prices, PRICES.replace(b"HE24", b"HE24,HE25") + b",7", "'HE25' is '7'"),
        (read_prices, HOURLY % ("TZ", "EDT"), "in EST all year"),
        (read_prices, HOURLY % ("Currency", "USD"), "Canadian dollars"),
        (read_prices, f"date,hour (EDT),zone,price|{DAY},1,NY,5", "in EST all year"),
        (read_prices, b"Hours are in Eastern Prevailing Time\n" + PRICES, "in EST all year"),
        (
            read_prices,
            PRICES.replace(b"External Congestion", b"Energy Loss"),
            "'Energy Loss Price'",
        ),
        (read_prices, f"date,hour,zone,price|{DAY},1,NY,", "no usable price"),
        (read_prices, REPORT.replace(b"<LMP>7", b"<LMP>8</LMP><LMP>7"), "both '8' and '7'"),
        (read_prices, b"<Error><Code>AccessDenied</Code></Error>", "web page ('AccessDenied')"),
        (
            read_prices,
            gridstatus_prices().replace(b" 01:00:00-05:00,N", b" 00:05:00-05:00,N"),
            "hour",
        ),
        (
            read_prices,
            f"Interval Start,Publish Time,Location,External Congestion|{DAY},{DAY},NY,1",
            "pre-dispatch",
        ),
        (read_flows, f"Interval Start,New York Flow|{DAY} 00:05,1", "not a whole hour"),
        (read_flows, f"Interval Start,Ohio Import|{DAY} 00:00,1", "any zone's imports"),
    ],
)
def test_a_table_or_report_is_refused_by_name(reader, content, says):
    assert says in refusal(reader, content)


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (PRICES.replace(b"HE24", b"HE24,HE25") + b",", ""),
        (b"Hours are in Eastern Standard Time\n" + PRICES, "above the header"),
        (PRICES + b"\n" + PRICES.splitlines()[1].replace(b"ROSETON", b"ROSETN"), "NY.ROSETN_NYSI"),
        (PRICES + b"\n" + PRICES.splitlines()[1].replace(b"External", b"Other"), "'Other Con"),
        (REPORT.replace(b"<LMP>7", b"<Flag>X</Flag><LMP>7"), "not used: 'Flag'"),
        (REPORT.replace(b"<LMP>7", b'<LMP unit="USD">7'), "the attribute 'unit' of 'LMP'"),
    ],
)
def test_prices_name_what_they_did_not_use(content, says):
    [load], warnings = read(read_prices, content)
    assert sum(load.series["external_congestion"]["NY.ROSETON_NYSI"]) == 300
    assert (says in warnings, bool(warnings)) == (True, bool(says))


def test_prices_without_the_congestion_price_say_so():
    content = PRICES.replace(b"External Congestion Price", b"Intertie LMP")
    assert "NY.ROSETON_NYSI has none here" in read(read_prices, content)[1]


def test_a_date_column_that_no_time_needs_is_named():
    assert "'Date' was not used" in read(outages, f"Date,path,start,end|2025-09-01,ON-NY,{OUT}")[1]


def test_a_zone_that_lacks_its_imports_is_warned_of():
    _, warnings = read(read_flows, f"Interval Start,New York Export|{DAY} 00:00,1")
    assert "a column is missing for NY" in warnings


def test_a_group_name_that_is_merged_across_its_columns_counts_for_each():
    rows = cells(f",,PQ.AT,,,Ohio\nDate,Hour,Imp,Exp,Flow,Imp\n{DAY},2,1,2,3.4166666,4")
    ([load], _), warnings = read(read_flows, as_xlsx({"Year": rows}))
    assert [str(places["PQAT"][1]) for places in load.series.values()] == ["1", "2", "3.4"]
    assert "not used: 'Ohio Imp'" in warnings
