import json
import sys

import pytest

from tests.settlement.desk import day_ahead_csv, hours
from trmarket._cli import main

HOLDINGS = "participant,path,mw,start,end\nA,ON-PQAT,10,2025-09-01,2025-09-30\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(*flags, **files):
        """A file is a path, or its content."""
        arguments = ["trmarket", "payout", *flags]
        for name, file in files.items():
            if isinstance(file, str | bytes):
                content, file = file, tmp_path / f"{name}.csv"
                file.write_bytes(content.encode() if isinstance(content, str) else content)
            arguments += [f"--{name.rstrip('2')}", str(file)]
        monkeypatch.setattr(sys, "argv", arguments)
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run


def amounts(out):
    return {row["path"]: row["amount"] for row in json.loads(out)["payouts"]}


def test_the_september_example(run, reference):
    files = {
        "holdings": reference / "examples/holdings.csv",
        "prices": reference / "intertie-prices/2025-09.csv",
    }
    expected = {
        "ON-NY": "65054.00",
        "NY-ON": "0.00",
        "ON-MICH": "31506.50",
        "MICH-ON": "10961.50",
        "ON-PQAT": "592809.00",
        "PQAT-ON": "19854.60",
    }
    code, out, err = run("--json", **files)
    assert (code, err, amounts(out), json.loads(out)["total"]) == (0, "", expected, "720185.60")
    _, out, _ = run("--json", **files, outages=reference / "examples/outages.csv")
    assert amounts(out) == expected | {"ON-PQAT": "541476.40"}


def test_the_real_time_example(run, reference):
    holdings = "participant,path,mw,start,end\nA,ON-NY,100,2023-01-01,2023-01-31"
    prices = reference / "intertie-prices/realtime_2023-01-11.csv"
    assert amounts(run("--json", holdings=holdings, prices=prices)[1]) == {"ON-NY": "35911.00"}


def test_the_wrong_kind_of_report_is_named(run, reference):
    prices = reference / "published/DAHourlyOntarioZonalPrice_20260528.xml"
    code, out, err = run("--json", holdings=HOLDINGS, prices=prices)
    assert (code, out) == (2, "")
    assert "DAHourlyOntarioZonalPrice' report" in err


def test_missing_hours_are_listed_and_warned_of(run):
    prices = day_ahead_csv({"2025-09-09": hours("1", h3="")})
    code, out, err = run("--json", holdings=HOLDINGS, prices=prices)
    assert (code, json.loads(out)["total"]) == (0, "230.00")
    assert json.loads(out)["missing"] == [{"path": "ON-PQAT", "date": "2025-09-09", "hour": 3}]
    assert "ON-PQAT: 1 hour is missing" in err


def test_the_file_given_last_wins(run):
    first, second = (day_ahead_csv({"2025-09-09": hours(price)}) for price in "12")
    assert "Total: 480.00" in run(holdings=HOLDINGS, prices=first, prices2=second)[1]


def test_a_failed_day_pays_only_its_administered_prices(run):
    prices, administered = (
        day_ahead_csv({"2025-09-09": each}) for each in (hours("1"), hours("", h1="5"))
    )
    _, out, err = run(
        "--day-ahead-failed=2025-09-09", holdings=HOLDINGS, prices=prices, administered=administered
    )
    assert ("Total: 50.00" in out, err) == (True, "")


def test_prices_of_the_other_method_and_holdings_outside_them_are_warned_of(run):
    _, _, err = run(holdings=HOLDINGS, prices="date,hour,zone,price\n2025-06-01,1,ON,5")
    assert "settle nothing" in err
    assert "leaves out 1 of the holdings" in err


def test_bad_input_names_the_file_row_and_column(run):
    code, out, err = run(holdings=HOLDINGS.replace("PQAT", "OHIO"), prices=day_ahead_csv({}))
    assert (code, out) == (2, "")
    assert "holdings.csv, row 2, column path: 'ON-OHIO' is not a path" in err
