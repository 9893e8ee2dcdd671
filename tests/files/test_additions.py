"""An addition to a clean file is named and changes nothing, or the file is refused by name."""

import re

import pytest
from hypothesis import given, settings, strategies as st

from tests.files.cases import DAY, OFFERS, PRICES, REPORT, gridstatus_prices
from tests.files.saving import as_csv, as_xlsx
from tests.files.test_ieso_reports import limits
from tests.files.test_meanings import OUT, outages, portfolio
from tests.settlement.desk import ZONES
from tests.settlement.test_files import FLOW_REPORT
from tr_clearing.files.bids import read_bids
from tr_clearing.files.capacity_offers import read_capacity_offers
from tr_clearing.files.offers import read_limits, read_offers
from tr_settlement.files.cmsc import read_transactions
from tr_settlement.files.flows import read_capability, read_flows
from tr_settlement.files.holdings import read_holdings
from tr_settlement.files.prices import read_prices
from tr_shared.files import Source
from tr_shared.refusal import Refusal
from tr_shared.rulebook import Rulebook


def offers(source, zones):
    return read_offers(source, zones, Rulebook())


def bids(source, zones):
    return read_bids(source, offers(Source("offers", OFFERS), zones), zones)


TABLES = {
    "portfolio": (portfolio, "path,price,mw\nON-NY,9,5\nON-MICH,8,4"),
    "steps side by side": (portfolio, "source,sink,price,mw,price 2,mw 2\nON,NY,9,5,8,4"),
    "bids": (bids, "participant,path,price,mw\nA,ON-MICH,9,5\nB,ON-MICH,8,4"),
    "offers": (offers, OFFERS.decode()),
    "limits": (
        lambda source, zones: read_limits(source, ["ON-NY", "ON-MAN"], zones),
        "limit,mw,path,share\nWest,120,ON-NY,0.5\nWest,120,ON-MAN,1",
    ),
    "holdings": (read_holdings, f"participant,path,mw,start,end\nA,ON-NY,1,{DAY},{DAY}"),
    "outages": (outages, f"path,start,end\nON-NY,{OUT}"),
    "day-ahead prices": (read_prices, PRICES.decode()),
    "real-time prices": (read_prices, f"date,hour,zone,price\n{DAY},1,NY,5\n{DAY},1,ON,4"),
    "gridstatus's prices": (read_prices, "\n".join(gridstatus_prices().decode().split("\n")[:3])),
    "flows": (read_flows, f"date,hour,zone,imports,exports\n{DAY},1,NY,5,6"),
    "yearly flows": (read_flows, f",,NEW-YORK,NEW-YORK\nDate,Hour,Imp,Exp\n{DAY},1,5,6"),
    "gridstatus's flows": (read_flows, f"Interval Start,New York Import\n{DAY} 01:00,5"),
    "capability": (read_capability, f"date,hour,path,mw\n{DAY},1,ON-NY,5"),
    "capacity offers": (
        lambda source, _: read_capacity_offers(source, ()),
        f"offer,mw,type,submitted_at\nA,5,full,{DAY}",
    ),
    "cmsc": (
        lambda source, _: read_transactions(source),
        "id,kind,market_price,schedule_mw,dispatch_mw,actual_mw,price,mw\nA,load,20,9,0,0,30,9",
    ),
}
REPORTS = {
    "prices": (read_prices, REPORT),
    "flows": (read_flows, FLOW_REPORT),
    # Only the intertie's part: nothing is said of the limits within Ontario.
    "outage limits": (
        outages,
        re.sub(
            b"<Tr.*?</TransmissionFacilityData>", b"", limits("Ontario-New York Import"), count=1
        ),
    ),
}

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=25)
# The prefix keeps a random word from being a column that a layout reads.
words = st.text("abcdefghijklmnopqrstuvwxyz", min_size=2, max_size=8).map("zq{}".format)
headings = words | st.sampled_from(
    [
        "Notes",
        "Direction",
        "Type",
        "Unit",
        "Currency",
        "Price 9",
        "HE25",
        "MW lost",
        "Term",
        "Include",
    ]
)
values = words | st.sampled_from(
    ["7", "1250.50", "SELL", "Buy", "Cancelled", "EDT", "$/MWh", "No", "LT_20251001", DAY]
)


def outcome(reader, content):
    """The result, or None if the file is refused, and all that the user is told."""
    source = Source("f", content)
    try:
        return reader(source, ZONES), " ".join(source.warnings)
    except Refusal as refusal:
        return None, refusal.detail


def assert_harmless(reader, clean, changed, name):
    (before, _), (after, told) = outcome(reader, clean), outcome(reader, changed)
    assert before
    assert after in (before, None)
    assert re.search(name, told, re.I), told


def table(kind):
    reader, text = TABLES[kind]
    rows = [line.split(",") for line in text.splitlines()]
    return reader, rows, int(kind == "yearly flows")


savers = st.sampled_from([as_csv, lambda rows: as_xlsx({"Main": rows})])


@pytest.mark.parametrize("kind", TABLES)
@seeded
@given(headings, savers, st.data())
def test_a_filled_column(kind, heading, save, data):
    reader, rows, header = table(kind)
    place = data.draw(st.integers(1, len(rows[header])))
    added = [*[""] * header, heading, *(data.draw(values) for _ in rows[header + 1 :])]
    changed = [[*row[:place], cell, *row[place:]] for row, cell in zip(rows, added, strict=True)]
    assert_harmless(reader, save(rows), save(changed), re.escape(heading))


@pytest.mark.parametrize("kind", TABLES)
@seeded
@given(savers, st.data())
def test_a_filled_row(kind, save, data):
    reader, rows, header = table(kind)
    place = data.draw(st.integers(0, len(rows)).filter(lambda each: each != 1 or not header))
    others = st.lists(values | st.just(""), max_size=len(rows[-1]) - 1)
    added = [data.draw(words | st.just("Total")), *data.draw(others)]
    changed = [*rows[:place], added, *rows[place:]]
    assert_harmless(reader, save(rows), save(changed), rf"row {place + 1}\b")


@pytest.mark.parametrize("kind", TABLES)
@settings(seeded, max_examples=5)
@given(words, st.booleans(), st.booleans(), st.data())
def test_a_filled_sheet(kind, title, is_hidden, is_first, data):
    reader, rows, _ = table(kind)
    other = data.draw(st.just(rows) | st.lists(st.lists(values, min_size=1), min_size=1))
    sheets = dict([("Main", rows), (title, other)][:: -1 if is_first else 1])
    changed = as_xlsx(sheets, hidden=[title] * is_hidden)
    assert_harmless(reader, as_xlsx({"Main": rows}), changed, title)


@pytest.mark.parametrize("kind", REPORTS)
@seeded
@given(words, values, st.data())
def test_a_filled_element(kind, name, value, data):
    reader, clean = REPORTS[kind]
    place = data.draw(
        st.sampled_from([found.end() for found in re.finditer(rb"</\w+>", clean)][:-1])
    )
    changed = clean[:place] + f"<{name}>{value}</{name}>".encode() + clean[place:]
    assert_harmless(reader, clean, changed, name)
