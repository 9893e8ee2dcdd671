"""Files that were once misread or wrongly refused, each with its right result.

The reference data has a file of each name. Those here are our own, with the same result. Bids are
MAPLE's, against 100 MW on each path. Payouts are for 10 MW of ON-NY on a day whose price is $1 in
hour 1 and rises by $1 an hour, which is $3,000.
"""

import gzip
from typing import NamedTuple

import pytest

from tests.files.saving import as_csv, as_xlsx, as_zip, cells
from tests.settlement.desk import day_ahead_csv, day_ahead_xml

DAY = "2025-09-09"
RISING = [str(hour) for hour in range(1, 25)]
PRICES = day_ahead_csv({DAY: RISING}, "NY")
REPORT = day_ahead_xml(DAY, RISING).replace(b"PQ.OUTAOUAIS_PQAT", b"NY.ROSETON_NYSI")
HOLDINGS = f"participant,path,mw,start,end\nMAPLE,ON-NY,10,{DAY},{DAY}".encode()
PATHS = ("ON-MICH", "ON-PQAT", "MICH-ON", "PQAT-ON")
OFFERS = as_csv([("path", "mw"), *((path, 100) for path in PATHS)])
THREE_STEPS = cells("""
Participant,Path,Price,MW
MAPLE,ON-MICH,620,50
MAPLE,ON-MICH,540,25
MAPLE,ON-PQAT,410.50,10
""")


class Case(NamedTuple):
    name: str
    content: bytes
    result: object
    """The MW that are bid on each path, or the dollars paid. None if the file is refused."""
    says: str = ""
    """Words of the refusal, or of a warning. If there are none, there must be no warning."""

    @property
    def kind(self):
        return self.name.replace(".", "-").partition("-")[0]


def gridstatus_prices():
    header = "Interval Start,Interval End,Location,LMP,Energy,Congestion,Loss,External Congestion"
    rows = [f",{header},Interchange Scheduling Limit Price"]
    for hour in range(24):
        end = f"{DAY} {hour + 1:02}" if hour < 23 else "2025-09-10 00"
        times = f"{DAY} {hour:02}:00:00-05:00,{end}:00:00-05:00"
        rows.append(f"{hour},{times},NY.ROSETON_NYSI,40.0,31.999999999,7.0,0.0,{hour + 1}.0,-0.0")
    return "\n".join(rows).encode()


def bids(header, *rows):
    return "\n".join([f"participant,{header}", *(f"MAPLE,{row}" for row in rows)]).encode()


def outage(header, row):
    return f"path,{header}\nON-NY,{row}".encode()


OUT = f"{DAY} 09:05,{DAY} 12:55"
CASES = [
    Case("bids-wide.csv", bids("path,P1,Q1,P2,Q2", "ON-MICH,620,50,540,25"), {"ON-MICH": 75}),
    Case(
        "bids-hidden-sheet.xlsx",
        as_xlsx(
            {"Now": [["Participant", "Path", "Level", "Size"]], "Last month": THREE_STEPS},
            hidden=["Last month"],
        ),
        None,
        "lacks the columns price, mw",
    ),
    Case(
        "bids-two-auctions.csv",
        bids("path,price,mw,Auction ID", "ON-MICH,9,5,ST_20250901", "ON-PQAT,90,5,LT_20251001"),
        None,
        "LT_20251001",
    ),
    Case("bids-per-mwh.csv", bids("path,Price $/MWh,mw", "ON-MICH,1.10,5"), None, "whole period"),
    Case(
        "bids-sell.csv", bids("path,price,mw,B/S", "ON-MICH,9,5,S"), None, "takes no offer to sell"
    ),
    Case(
        "bids-hidden-row.xlsx",
        as_xlsx({"Bids": THREE_STEPS}, hidden_rows=[3]),
        {"ON-MICH": 75, "ON-PQAT": 10},
        "were read: row 3",
    ),
    Case(
        "bids-source-sink.csv", bids("From,To,price,mw", "Ontario,Michigan,9,50"), {"ON-MICH": 50}
    ),
    Case("outages-derate.csv", outage("start,end,MW Remaining", f"{OUT},900"), "3000.00"),
    Case(
        "outages-cancelled.csv",
        outage("start,end,Outage Status", f"{OUT},canceled"),
        "3000.00",
        "row 2: left out",
    ),
    Case(
        "outages-date-and-time.csv",
        outage("Start Time,Start Date,End Time,End Date", f"9:05 AM,{DAY},12:55 PM,{DAY}"),
        "2640.00",
    ),
    Case(
        "outages-edt-heading.csv",
        outage("Start EDT,End EDT", f"{DAY} 10:05,{DAY} 13:55"),
        "2640.00",
    ),
    Case(
        "prices-renamed-element.xml",
        REPORT.replace(b"<LMP>", b"<LmpCap>").replace(b"</LMP>", b"</LmpCap>"),
        None,
        "LmpCap",
    ),
    Case("prices-gridstatus.csv", gridstatus_prices(), "3000.00"),
    Case("prices.xml.gz", gzip.compress(REPORT), "3000.00"),
    Case("prices.zip", as_zip({"daily/report.xml": REPORT, "__MACOSX/._x": b"\0"}), "3000.00"),
    Case("prices-error-page.xml", b"<html><title>503 Try later</title><p>Sorry", None, "web page"),
    Case(
        "flows-gridstatus.csv",
        b"Interval Start,Interval End,Publish Time,Total Export,New York Export,New York Import\n"
        b"2025-09-09 00:00:00-05:00,2025-09-09 01:00:00-05:00,2025-09-10 01:30:00-05:00,1,1600.0,0",
        "1600.00",  # The rent on 1,600 MW at $1.
    ),
]


def of_kind(*kinds):
    return [case for case in CASES if case.kind in kinds]


def from_reference(cases, reference):
    """The same cases with the reference data's files, where it has them."""
    files = [(case, reference.parent / "cases" / "files" / case.name) for case in cases]
    return [case._replace(content=file.read_bytes()) for case, file in files if file.exists()]


@pytest.fixture(params=["our files", "the reference files"])
def cases(request):
    """A function that gives the cases of some kinds."""
    if request.param == "our files":
        return of_kind
    reference = request.getfixturevalue("reference")
    return lambda *kinds: from_reference(of_kind(*kinds), reference)
