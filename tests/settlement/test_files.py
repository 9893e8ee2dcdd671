from contextlib import suppress
from decimal import Decimal

import pytest
from hypothesis import given, settings, strategies as st

from tests.settlement.desk import ZONES, day_ahead_csv, day_ahead_xml, hours
from tr_settlement.files.flows import read_capability, read_flows
from tr_settlement.files.holdings import read_holdings, read_outages
from tr_settlement.files.prices import read_prices
from tr_shared.files import BadFile, Source
from tr_shared.files.exports import to_xlsx
from tr_shared.refusal import Refusal

DAY = "2025-09-09"
REAL_TIME = b"date,hour,zone,price\n2024-03-01,1,ON,50.25\n2024-03-01,1,NY,60\n"
FLOWS = b"date,hour,zone,imports,exports,actual\n2025-09-09,1,NEW-YORK,10,250,-3.5\n"
FLOW_REPORT = (
    b'<IMODocument docID="IntertieScheduleFlow"><Date>2025-09-09</Date><IntertieZone>'
    b"<IntertieZoneName>PQ.AT</IntertieZoneName><Schedule><Hour>1</Hour><Import>5</Import>"
    b"<Export>9</Export></Schedule><Actual><Hour>1</Hour><Interval>1</Interval><Flow>4</Flow>"
    b"</Actual></IntertieZone></IMODocument>"
)
CAPABILITY = b"date,hour,path,mw\n2025-09-09,24,on-ny,1200\n"
HOLDINGS = b"participant,path,mw,start,end\nA,ON-NY,100,2025-09-01,2025-09-30\n"
OUTAGES = b"path,start,end\nON-NY,2025-09-09T20:20,2025-09-09T22:10\nNY-ON,2025-09-10T01:00Z,\n"
SAMPLES = [
    (read_prices, day_ahead_csv({DAY: hours("1.5")})),
    (read_prices, day_ahead_xml(DAY, ["1.5", "-2"])),
    (read_prices, REAL_TIME),
    (read_flows, FLOWS),
    (read_flows, FLOW_REPORT),
    (read_capability, CAPABILITY),
    (read_holdings, HOLDINGS),
    (read_outages, OUTAGES),
]


def read(reader, content):
    return reader(Source("file", content), ZONES)


@pytest.mark.parametrize(
    ("reader", "content", "cause"),
    [
        (read_prices, REAL_TIME + b"2024-03-01,1,NY,61", "row 4, column price: NY has two values"),
        (read_prices, REAL_TIME + b"2024-03-01,25,NY,61", "column hour: '25' must be at most 24"),
        (read_prices, REAL_TIME + b"2024-03-01,2,OHIO,61", "'OHIO' is not a zone"),
        (read_prices, b"date,hour,zone,price\n", "no row under it"),
        (read_prices, day_ahead_csv({DAY: hours(h7="n/a?")}), "row 2, column HE7"),
        (read_prices, day_ahead_xml(DAY, ["1"] * 25), "an hour from 1 to 24"),
        (read_prices, day_ahead_xml(DAY, [], kind="PredispHourlyIntertieLMP"), "'PredispHourly"),
        (read_prices, FLOW_REPORT, "this is IESO's 'IntertieScheduleFlow' report"),
        (read_prices, HOLDINGS, "looks like a holdings table"),
        (read_flows, day_ahead_xml(DAY, []), "this is IESO's 'DAHourlyIntertieLMP' report"),
        (read_flows, FLOWS.replace(b",10,", b",-10,"), "scheduled imports cannot be negative"),
        (read_holdings, HOLDINGS.replace(b"09-30", b"08-30"), "is before the start"),
        (read_holdings, HOLDINGS.replace(b"100", b"1.5"), "not a whole number"),
        (read_outages, OUTAGES.replace(b"T22", b"T12"), "before it starts"),
        (read_outages, HOLDINGS, "looks like a holdings table"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(reader, content, cause):
    with pytest.raises(BadFile) as refusal:
        read(reader, content)
    assert cause in refusal.value.detail


def test_a_repeated_hour_with_the_same_price_is_harmless():
    assert read(read_prices, REAL_TIME + b"2024-03-01,1,NY,60.00") == read(read_prices, REAL_TIME)


def test_an_outages_time_is_est_unless_it_says_otherwise_and_no_end_is_open():
    first, second = read(read_outages, OUTAGES)
    assert first.start.isoformat() == "2025-09-09T20:20:00-05:00"
    assert (second.start.isoformat(), second.end) == ("2025-09-09T20:00:00-05:00", None)


def test_the_report_is_read_in_the_other_spellings_that_parsers_know():
    usual = day_ahead_xml(DAY, hours("2"))
    other = usual.replace(b"DeliveryHour", b"Hour").replace(
        b"<IntertieLMPrice>", b"<All><IntertieLMPrice>"
    )
    other = other.replace(b"</IntertieLMPrice>", b"</IntertieLMPrice></All>")
    assert read(read_prices, other) == read(read_prices, usual)


def test_a_published_report_gives_the_same_prices_as_the_table(reference):
    folder = reference / "intertie-prices"
    (report,) = read_prices(Source.open(folder / "rebuilt_DAHourlyIntertieLMP_20250909.xml"), ZONES)
    assert report.series == read_prices(Source.open(folder / "2025-09.csv"), ZONES)[8].series
    assert report.series["external_congestion"]["PQ.OUTAOUAIS_PQAT"][22] == Decimal("2466.67")


def test_the_published_flow_report_is_read(reference):
    source = Source.open(reference / "published" / "IntertieScheduleFlow_20170630.xml")
    (load,), unknown = read_flows(source, ZONES)
    exports = load.series["scheduled_exports"]
    assert (str(load.day), unknown, len(exports)) == ("2017-06-30", [], 13)
    assert load.series["scheduled_imports"]["MAN"][7:10] == (20, 100, 65)
    assert sum(each[0] for each in exports.values()) == 2450  # The report's own total.


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.lists(st.none() | st.integers(-300_000, 300_000), min_size=24, max_size=24).filter(any))
def test_prices_read_the_same_from_every_form(cents):
    expected = tuple(None if each is None else Decimal(each) / 100 for each in cents)
    cells = ["" if each is None else f"{each:.2f}" for each in expected]
    table = day_ahead_csv({DAY: cells})
    header, row = (line.split(",") for line in table.decode().splitlines())
    french = [*row[:3], *(cell.replace(".", ",") for cell in cells)]
    for content in (
        table,
        day_ahead_xml(DAY, cells),
        f"Prices\r\n\r\n{';'.join(header)}\r\n{';'.join(french)}\r\n".encode("utf-16"),
        to_xlsx([dict(zip(header, row, strict=True))]),
    ):
        (load,) = read(read_prices, content)
        found = load.series["external_congestion"]["PQ.OUTAOUAIS_PQAT"]
        assert found == expected


@settings(derandomize=True, max_examples=400, deadline=None)
@given(
    st.sampled_from(SAMPLES),
    st.floats(0, 1),
    st.integers(0, 6),
    st.binary(max_size=4)
    | st.sampled_from([b"1e400", b"NaN", b"9" * 40, b"-", b",", b"\n", b"0000"]),
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(sample, place, length, junk):
    reader, content = sample
    assert read(reader, content)
    at = int(place * len(content))
    with suppress(Refusal):
        read(reader, content[:at] + junk + content[at + length :])
