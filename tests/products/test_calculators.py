import csv
from decimal import ROUND_DOWN, Decimal

import pytest

from tests.settlement.desk import day_ahead_csv, hours
from tests.support.commands import run_now

BIDS = "participant,path,price,mw,side,time_of_use"
LIMITS = "limit,mw,path,share"


@pytest.fixture
def clear(tmp_path):
    def run(offers, bids, *options, limits=None):
        files = []
        for name, text in {"offers": offers, "bids": bids, "limits": limits}.items():
            if text:
                rows = text.split("|")
                padded = (row + "," * (rows[0].count(",") - row.count(",")) for row in rows)
                (tmp_path / f"{name}.csv").write_text("\n".join(padded))
                files += [f"--{name}", tmp_path / f"{name}.csv"]
        return run_now("clear", *files, *options)

    return run


def traded(rows):
    return [(row["participant"], row["mw"], row["price"]) for row in rows]


def test_time_of_use(clear):
    bids = f"{BIDS}|A,ON-NY,1200,60,,|B,ON-NY,700,70,buy,on-peak|C,ON-NY,400,70,,Off-Peak"
    result = clear("path,mw|ON-NY,100", bids, "--json").json()
    assert traded(result["awards"]) == [
        ("A", 60, "1100.00"),
        ("B", 40, "700.00"),
        ("C", 40, "400.00"),
    ]
    products = [("ON-NY", each) for each in ("all", "on-peak", "off-peak")]
    for table in ("paths", "awards"):
        assert [(row["path"], row["time_of_use"]) for row in result[table]] == products

    differing = "path,mw,time_of_use|ON-NY,100,on-peak|ON-NY,130,off-peak"
    assert [row["mw"] for row in clear(differing, bids, "--json").json()["awards"]] == [60, 40, 70]


def test_resale(clear):
    bids = f"{BIDS}|H,ON-NY,300,30,sell,|H,ON-NY,600,20,SELL,|A,ON-NY,900,60,,|B,ON-NY,500,40,,"
    finished = clear("path,mw|ON-NY,50", bids, "--json")
    result = finished.json()
    assert (finished.err, result["paths"][0]["sold_mw"]) == ("", 80)
    assert traded(result["awards"]) == [("A", 60, "500.00"), ("B", 20, "500.00")]
    sale = {
        "path": "ON-NY",
        "time_of_use": "all",
        "mw": 30,
        "price": "500.00",
        "amount": "15000.00",
    }
    assert result["sales"] == [{"participant": "H", **sale}]
    assert "asks more than the clearing price" in clear("path,mw|ON-NY,50", bids, "--explain").out


def test_shared_limits(clear):
    limits = f"{LIMITS}|West,120,ON-MAN,1|West,120,ON-MIN,1"
    limits += "|Loop,80,ON-MAN,0.5|Loop,80,ON-MIN,0.2|Loop,80,ON-NY,0.4"
    bids = f"{BIDS}|A,ON-MAN,500,80|B,ON-MIN,300,80|C,ON-NY,300,150"
    offers = "path,mw|ON-MAN,100|ON-MIN,100|ON-NY,200"
    result = clear(offers, bids, "--no-coupling", "--json", limits=limits).json()
    assert traded(result["awards"]) == [
        ("A", 40, "500.00"),
        ("B", 80, "275.00"),
        ("C", 110, "300.00"),
    ]


def test_a_sale_at_an_equal_price_comes_before_no_trade_but_after_the_operators_mw(clear):
    result = clear("path,mw|ON-NY,10", f"{BIDS}|H,ON-NY,5,30,sell|A,ON-NY,5,25", "--json").json()
    assert traded(result["awards"] + result["sales"]) == [("A", 25, "5.00"), ("H", 15, "5.00")]


def test_a_product_with_only_sales_has_a_price_and_its_sales_round_up(clear):
    limits = f"{LIMITS}|L,0,ON-MAN,0.4|L,0,ON-MIN,0.5"
    bids = f"{BIDS}|H,ON-MAN,40,30,sell|A,ON-MIN,90,10"
    result = clear("path,mw|ON-MAN,0|ON-MIN,10", bids, "--json", limits=limits).json()
    assert traded(result["awards"] + result["sales"]) == [("A", 10, "90.00"), ("H", 13, "40.00")]


def test_an_uncongested_product_can_cost_the_reserve(clear):
    given = "path,mw,reserve|ON-NY,10,2|ON-MAN,5,2", f"{BIDS}|A,ON-NY,9,5|B,ON-MAN,9,5"
    result = clear(*given, "--uncongested-price", "reserve", "--json").json()
    assert traded(result["awards"]) == [("A", 5, "2.00"), ("B", 5, "9.00")]


def test_bids_at_zero_are_named_and_a_flag_skips_them(clear):
    given = "path,mw|ON-NY,10", f"{BIDS}|A,ON-NY,9,5|B,ON-NY,0.00,5|C,ON-NY,0,5"
    refused, skipped = clear(*given), clear(*given, "--skip-zero-bids", "--json")
    assert refused.code == 2
    assert all(each in refused.err for each in ("row 3", "row 4", "--skip-zero-bids"))
    assert traded(skipped.json()["awards"]) == [("A", 5, "9.00")]
    assert "rows 3 and 4" in skipped.err


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"limits": f"{LIMITS}|L,5,ON-NY,1.5"}, "from 0 to 1"),
        ({"limits": f"{LIMITS}|L,-5,ON-NY,1"}, "L is -5"),
        ({"limits": f"{LIMITS}|L,5,ON-MARS,1"}, "ON-MARS"),
        ({"limits": f"{LIMITS}|L,5,ON-NY,1|L,6,ON-MAN,1"}, "a limit has one MW"),
        ({"limits": f"{LIMITS}|L,5,ON-NY,1|L,5,ON-NY,0.5"}, "share for ON-NY already"),
        ({"limits": f"{LIMITS}|West,5,ON-NY,1|west,5,ON-MAN,1"}, "spelt West"),
        ({"limits": f"{LIMITS}|West,5,ON-NY,1|West.,5,ON-MAN,1"}, "spelt West"),
        ({"limits": f"{LIMITS},time_of_use|L,5,ON-NY,1,|L,5,ON-NY,1,on-peak"}, "only some"),
        ({"offers": f"{LIMITS}|L,5,ON-NY,1"}, "looks like a table of shared limits"),
        ({"offers": "path,mw,tou|ON-NY,9,|ON-NY,5,on-peak|ON-NY,6,off-peak"}, "the lower of"),
        ({"bids": f"{BIDS}|A,ON-NY,9,5,hold,"}, "'hold' is not one of buy, sell"),
        ({"bids": f"{BIDS}|A,ON-NY,9,5,,weekend"}, "'weekend' is not one of"),
        ({"bids": f"{BIDS}|A,ON-NY.on-peak,9,5,,off-peak"}, "not a product for off-peak"),
        ({"bids": f"{BIDS}|A,ON-NY,9,5,buy,|A,ON-NY,8,5,sell,"}, "both buys and sells"),
        ({"bids": f"{BIDS}|A,ON-NY,0,5,sell,"}, "above zero"),
    ],
)
def test_what_makes_no_sense_is_refused_by_name(clear, changes, named):
    given = {"offers": "path,mw|ON-NY,10", "bids": f"{BIDS}|A,ON-NY,9,5"} | changes
    finished = clear(**given)
    assert (finished.code, named in finished.err) == (2, True), finished.err


def test_a_right_is_paid_only_in_its_own_hours(tmp_path):
    rows = [
        f"{each},ON-NY,1,2025-09-01,2025-09-30,{each}" for each in ("all", "on-peak", "off-peak")
    ]
    holdings, prices = tmp_path / "holdings.csv", tmp_path / "prices.csv"
    holdings.write_text("\n".join(["participant,path,mw,start,end,time_of_use", *rows]))
    prices.write_bytes(day_ahead_csv(dict.fromkeys(("2025-09-01", "2025-09-02"), hours("1")), "NY"))
    paid = run_now("payout", "--holdings", holdings, "--prices", prices, "--json").json()["payouts"]
    assert {(row["path"], row.get("time_of_use"), row["amount"]) for row in paid} == {
        ("ON-NY", None, "48.00"),
        ("ON-NY", "on-peak", "16.00"),
        ("ON-NY", "off-peak", "32.00"),
    }


def real(reference, name, key=None, value=None):
    with (reference / "auctions" / f"{name}.csv").open() as file:
        return [row for row in csv.DictReader(file) if row.get(key) == value]


def to_the_cent(price):
    return Decimal(price).quantize(Decimal("0.01"), ROUND_DOWN)


def test_see_caos_books_give_its_official_results(clear, reference):
    official = real(reference, "seecao-results")
    assert len(official) == 24
    for book in official:
        rows = real(reference, "seecao-bids", "hour", book["hour"])
        bids = "|".join(f"B{n},ON-MAN,{row['price']},{row['mw']}" for n, row in enumerate(rows))
        offers = f"path,mw|ON-MAN,{book['offered_mw']}"
        [path] = clear(offers, f"{BIDS}|{bids}", "--skip-zero-bids", "--json").json()["paths"]
        assert (path["sold_mw"], path["price"]) == (int(book["allocated_mw"]), book["price"])


def test_aemos_books_give_its_official_results_with_holders_offers_as_sales(clear, reference):
    official, resold_mw = real(reference, "aemo-results"), 0
    assert len(official) == 12
    for book in official:
        bought, offered = (
            real(reference, f"aemo-{each}", "contract", book["contract"])
            for each in ("bids", "offers")
        )
        own_mw = sum(int(row["units"]) for row in offered if not Decimal(row["price"]))
        steps = [("buy", row) for row in bought] + [
            ("sell", row) for row in offered if Decimal(row["price"])
        ]
        bids = "|".join(
            f"B{n},ON-MAN,{to_the_cent(row['price'])},{row['units']},{side}"
            for n, (side, row) in enumerate(steps)
        )
        options = "--tie-break", "largest-remainder", "--json"
        result = clear(f"path,mw|ON-MAN,{own_mw}", f"{BIDS}|{bids}", *options).json()
        [path] = result["paths"]
        assert (path["sold_mw"], path["price"]) == (int(book["units_sold"]), book["clearing_price"])
        resold_mw += sum(row["mw"] for row in result["sales"])
    assert resold_mw > 0
