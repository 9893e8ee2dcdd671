import csv
import io
from datetime import UTC, datetime

import pytest
from openpyxl import load_workbook

from tr_shared.files import Source, read_report
from tr_shared.files.exports import to_csv, to_report_xml, to_xlsx

FORMULAS = ["=1+1", "+A1", "-1+1", "@SUM(A1)", " =1", "\t=1", "\r=1", "a;=1", "\uff1d1"]
NOON = datetime(2025, 9, 1, 17, tzinfo=UTC)


@pytest.mark.parametrize("separator", ",;\t")
def test_no_csv_cell_starts_a_formula_whatever_the_spreadsheet_splits_on(separator):
    text = to_csv([{"=name": each} for each in FORMULAS]).decode("utf-8-sig")
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    cells = [cell.strip() for row in rows for cell in row]
    assert len(cells) > len(FORMULAS)
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@\uff1d"))]


def test_csv_keeps_negative_amounts_and_every_column():
    rows = [{"amount": "-12.50", "mw": -3}, {"amount": None, "paid": True}]
    assert to_csv(rows) == b"amount,mw,paid\r\n-12.50,-3,\r\n,,true\r\n"
    assert to_csv([], ["path", "mw"]) == b"path,mw\r\n"


def test_a_workbook_keeps_text_as_text_and_amounts_as_numbers():
    row = {"a": "=1+1", "b": "#REF!", "c": "007", "d": "x\x00", "e": "-12.50", "f": 3}
    cells = load_workbook(io.BytesIO(to_xlsx([row], title="a/b"))).active[2]
    assert [cell.value for cell in cells] == ["=1+1", "#REF!", "007", "x\ufffd", -12.5, 3]
    assert [cell.data_type for cell in cells] == list("ssssnn")


def test_a_report_keeps_text_as_text():
    body = {"Item": [{"Note": "</Note><Item>&\x00"}, {"Note": None}]}
    report = read_report(Source("r", to_report_xml("Kind", "Title", NOON, body)), "Kind")
    assert report.text("CreatedAt") == "2025-09-01T12:00:00"
    assert [item.text("Note") for item in report.all("Item")] == ["</Note><Item>&\ufffd", None]


def test_a_report_refuses_markup_in_an_element_name():
    with pytest.raises(ValueError, match="cannot name"):
        to_report_xml("Kind", "Title", NOON, {"a><b": 1})
