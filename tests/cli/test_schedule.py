import csv
import json
import sys
from itertools import groupby

import pytest

from trmarket._cli import main


@pytest.fixture
def run(monkeypatch, capsys):
    def run(arguments):
        monkeypatch.setattr(sys, "argv", ["trmarket", "schedule", *arguments.split()])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, *capsys.readouterr()

    return run


def test_the_published_2024_schedule_is_reproduced(run, reference):
    with (reference / "published" / "auction-schedule-2024.csv").open(encoding="utf-8") as file:
        published = list(csv.DictReader(file))
    assert len(published) == 9
    for name, group in groupby(published, lambda row: row["auction_name"]):
        rows = list(group)
        opens = " ".join(f"--opens {row['bid_window_open']}" for row in rows)
        code, out, err = run(f"{name} {opens} --json")
        assert (code, err) == (0, "")
        assert json.loads(out) == {
            "auction": name,
            "start": rows[0]["ownership_start"],
            "end": rows[0]["ownership_end"],
            "pre_auction_report": rows[0]["pre_auction_publication"],
            "rounds": [
                {
                    "deposits_due": row["deposits_due"],
                    "opens": row["bid_window_open"],
                    "closes": row["bid_window_close"],
                }
                for row in rows
            ],
            "invoice": rows[0]["invoice_date"],
            "payment_due": rows[0]["payment_due"],
            "warnings": [],
        }


def test_the_table_lists_the_dates_and_a_warning_goes_to_standard_error(run):
    code, out, err = run("st_20230301 --opens 14-Feb-2023")
    assert code == 0
    assert ["2023-03-02", "Thu", "Payment", "due"] in [line.split() for line in out.splitlines()]
    assert "after delivery starts" in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("February --opens 2024-01-10", "not an auction"),
        ("ST_20240201 --opens soon", "--opens: 'soon' is not a date"),
        ("ST_20240201 --opens 01/10/2024", "2024-01-10 or 2024-10-01"),
        ("ST_20240201 --opens 2024-01-06", "a Saturday"),
        ("ST_20240201 --opens 2024-01-22", "between 2024-01-01 and 2024-01-15"),
        ("LT_20240401 --opens 2024-02-12", "2 to 9 rounds"),
    ],
)
def test_bad_input_exits_2_with_the_cause(run, arguments, cause):
    code, out, err = run(f"{arguments} --json")
    assert (code, out) == (2, "")
    assert cause in err
