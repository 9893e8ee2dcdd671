import json
import subprocess
import sys

import pytest

from trmarket._cli import main

OFFERS = "path,mw\nON-MICH,1000\nON-NY,500\nMAN-ON,10\n"
HEADER = "participant,path,price,mw\n"
BIDS = HEADER + "MAPLE,ON-MICH,500,900\nBIRCH,ON-NY,700,500\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(*options, offers=OFFERS, bids=BIDS):
        monkeypatch.chdir(tmp_path)
        (tmp_path / "offers.csv").write_text(offers)
        (tmp_path / "bids.csv").write_text(bids)
        files = ["--offers", "offers.csv", "--bids", "bids.csv"]
        monkeypatch.setattr(sys, "argv", ["trmarket", "clear", *files, *options])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run


def awarded(output):
    return {award["participant"]: award["mw"] for award in json.loads(output)["awards"]}


def test_json_has_the_fields_that_scripts_depend_on(run):
    code, out, err = run("--json")
    assert (code, err) == (0, "")
    document = json.loads(out)
    assert {row.pop("time_of_use") for row in document["paths"] + document["awards"]} == {"all"}
    assert document == {
        "sales": [],
        "paths": [
            {"path": "MAN-ON", "offered_mw": 10, "sold_mw": 0, "price": None},
            {"path": "ON-MICH", "offered_mw": 1000, "sold_mw": 900, "price": "233.33"},
            {"path": "ON-NY", "offered_mw": 500, "sold_mw": 366, "price": "700.00"},
        ],
        "awards": [
            {
                "participant": "BIRCH",
                "path": "ON-NY",
                "mw": 366,
                "price": "700.00",
                "amount": "256200.00",
            },
            {
                "participant": "MAPLE",
                "path": "ON-MICH",
                "mw": 900,
                "price": "233.33",
                "amount": "209997.00",
            },
        ],
    }


def test_coupling_can_be_switched_off(run):
    assert awarded(run("--json", "--no-coupling")[1]) == {"BIRCH": 500, "MAPLE": 900}


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("pro-rata", [3, 3, 3]), ("largest-remainder", [3, 4, 3]), ("equal-share", [3, 4, 3])],
)
def test_the_tie_break_uses_the_time_stamps(run, rule, expected):
    rows = [f"{n},man-on,5,7,2025-08-06 {h}:00\n" for n, h in (("A", 12), ("B", 10), ("C", 11))]
    bids = "participant,path,price,mw,submitted_at\n" + "".join(rows)
    assert list(awarded(run("--json", "--tie-break", rule, bids=bids)[1]).values()) == expected


def test_a_reserve_price_is_a_floor_for_prices_and_bids(run):
    offers = "path,mw,reserve_price\nON-MICH,1000,300\nON-NY,500,\n"
    assert json.loads(run("--json", offers=offers)[1])["paths"][0]["price"] == "300.00"
    code, _, err = run(offers=offers, bids=HEADER + "A,ON-MICH,299.99,1\n")
    assert code == 2
    assert "row 2, column price: $299.99 is below the reserve of $300.00" in err


def test_explain_gives_reasons_in_tables_and_in_json(run):
    out = run("--explain")[1]
    assert "209997.00" in out
    assert "Cut to 366 of 500 MW" in out
    birch, maple = json.loads(run("--explain", "--json")[1])["explanations"]
    assert (birch["steps"][0]["code"], maple["price_code"]) == ("coupling_limit", "coupled_path")


def test_every_faulty_bid_row_is_named(run):
    rows = {
        "A,ON-NY,0,5": "price: a price must be above zero",
        "A,ON-NY,1.0055,5": "price: '1.0055' is finer than a cent",
        "A,ON-NY,5,1.5": "mw: '1.5' is not a whole number",
        "A,ON-NY,5.00,1": "price: A bids $5.00 on ON-NY in row 4 already",
        "A,ON-NY,6,0": "mw: '0' must be at least 1",
        "A,NY-ON,5,5": "path: NY-ON is not offered",
        "A,ON-OHIO,5,5": "path: 'ON-OHIO' is not a path",
        ",ON-NY,5,5": "participant: a value is needed",
    }
    code, out, err = run("--json", bids=HEADER + "\n".join(rows))
    assert (code, out) == (2, "")
    for number, cause in enumerate(rows.values(), start=2):
        assert f"bids.csv, row {number}, column {cause}" in err


@pytest.mark.parametrize(
    ("offers", "cause"),
    [
        ("path,mw\nON-NY,5\non-ny,6\n", "row 3, column path: ON-NY is offered in row 2 already"),
        ("path,mw\nON-NY,-5\n", "row 2, column mw"),
        ("path,mw\n", "no path is offered"),
        (BIDS, "this looks like a bids table"),
    ],
)
def test_faulty_offers_are_refused(run, offers, cause):
    code, _, err = run(offers=offers)
    assert code == 2
    assert cause in err


def test_a_bid_above_the_offered_mw_is_cleared_with_a_warning(run):
    code, out, err = run("--json", bids=HEADER + "A,MAN-ON,5,25\n")
    assert (code, awarded(out)) == (0, {"A": 10})
    assert "A's bid on MAN-ON is for 25 MW, and 10 MW are offered" in err


def test_a_bid_of_too_many_steps_is_cleared_with_a_warning(run):
    _, out, err = run("--json", bids=HEADER + "".join(f"A,ON-NY,{n},1\n" for n in range(1, 22)))
    assert awarded(out) == {"A": 21}
    assert "has 21 steps, and 20 are allowed" in err


def test_a_path_blocked_by_coupling_gets_a_warning(run):
    _, out, err = run("--json", offers="path,mw\nON-MICH,1000\nON-NY,0\n")
    assert awarded(out) == {}
    assert "ON-MICH can sell nothing" in err


def test_another_zone_can_be_named(run):
    files = {"offers": "path,mw\nON-OHIO,5\n", "bids": HEADER + "A,ON-OHIO,5,5\n"}
    assert awarded(run("--json", "--zone", "ohio", **files)[1]) == {"A": 5}


def test_loading_the_command_loads_no_solver_or_rules():
    script = "import sys, trmarket._cli; print({'ortools', 'tr_clearing'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
