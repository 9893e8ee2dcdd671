import json
import sys

import pytest

from trmarket._cli import main

OFFERS = """offer,mw,type,submitted_at,cleared_mw,limit
A,5,Full,2025-11-26 09:00,,
B,25,partial,2025-11-26 09:01,,{limit}
C,40,partial,2025-11-26 09:02,,
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(options, offers=OFFERS, limit=""):
        file = tmp_path / "tied.csv"
        file.write_text(offers.format(limit=limit))
        monkeypatch.setattr(sys, "argv", ["trmarket", "tiebreak", str(file), *options.split()])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run


def test_json_has_the_fields_that_scripts_depend_on(run):
    code, out, err = run("--capacity 40 --json")
    document = json.loads(out)
    assert (code, err, document["unallotted_mw"]) == (0, "", "0.0")
    assert [(each["offer"], each["mw"], each["steps"]) for each in document["allotments"]] == [
        ("A", "5.0", ["5.0", "0.0", "0.0"]),
        ("B", "15.9", ["13.3", "2.5", "0.1"]),
        ("C", "19.1", ["13.3", "5.8", "0.0"]),
    ]


def test_the_table_shows_each_step_under_an_inner_limit(run):
    out = " ".join(run("--capacity 40 --limit NY=10", limit="ny")[1].split())
    assert "B 10.0 0.0 0.0 10.0 part filled C 15.0 10.0 0.0 25.0" in out
    assert "put aside: exceeds NY" in out


def test_a_limit_that_no_offer_is_under_gets_a_warning(run):
    code, _, err = run("--capacity 40 --limit NY=10")
    assert code == 0
    assert "no offer is under the limit NY" in err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--capacity 40.25", "--capacity needs MW"),
        ("--capacity nan", "--capacity needs MW"),
        ("--capacity -1", "--capacity needs MW"),
        ("--capacity 40 --limit NY", "--limit needs NAME=MW"),
        ("--capacity 40 --limit NY=x", "--limit NY needs MW"),
        ("--capacity 40 --limit NY=1 --limit ny=2", "given twice"),
    ],
)
def test_a_faulty_option_is_refused(run, options, cause):
    code, out, err = run(options)
    assert (code, out) == (2, "")
    assert cause in err


def test_every_faulty_row_is_named(run):
    more = "A,1,full,2025-11-26 09:03,,\nD,1.25,full,2025-11-26 09:04,,\nE,1,some,,,\n"
    code, _, err = run("--capacity 40", OFFERS + more, limit="NY")
    assert code == 2
    for place in ("3, column limit", "5, column offer", "6, column mw", "7, column type"):
        assert f"row {place}" in err
