import io
import zipfile
from decimal import Decimal

import pytest
from openpyxl import Workbook

from tr_shared import bounds
from tr_shared.files import BadFile, Layout, Source, read_table
from tr_shared.refusal import Refusal, TooLarge

PRICES = Layout("a price list", ("name", "price"))
HEADER = ["name", "price"]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(*sheets, merge=None):
    book = Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def edited(content, old, new, part=SHEET):
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(output, "w") as after:
        assert old in before.read(part)
        for name in before.namelist():
            data = before.read(name)
            after.writestr(name, data.replace(old, new, 1) if name == part else data)
    return output.getvalue()


def with_cell(xml):
    return edited(workbook([HEADER, ["a", 7]]), b'<c r="B2" t="n"><v>7</v></c>', xml)


def prices(content):
    sheet = read_table(Source("named-wrongly.csv", content), PRICES)
    return sheet.map(lambda row: (row.text("name"), row.decimal("price", None)))


@pytest.mark.parametrize(
    ("cell", "price"),
    [
        (b'<c r="B2"><v>0.30000000000000004</v></c>', Decimal("0.3")),
        (b'<c r="B2"><v>1.0049999999999999</v></c>', Decimal("1.005")),
        (b'<c r="B2"><f>2+3</f><v>5</v></c>', 5),
        (b'<c r="B2" t="str"><f>""</f><v></v></c>', None),
    ],
)
def test_a_cell_gives_the_value_that_the_spreadsheet_holds(cell, price):
    assert prices(with_cell(cell)) == [("a", price)]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (b'<c r="B2"><f>2+3</f></c>', "the formula has no saved result"),
        (b'<c r="B2"><f>2+3</f><v>0</v></c>', "the formula has no saved result"),
        (b'<c r="B2" t="e"><v>#REF!</v></c>', "the cell holds the spreadsheet error #REF!"),
    ],
)
def test_a_cell_with_no_value_is_a_fault_even_where_optional(cell, cause):
    with pytest.raises(BadFile, match=f"row 2, column price: {cause}"):
        prices(with_cell(cell))


def test_the_one_sheet_that_holds_the_table_is_read():
    assert prices(workbook([["Notes"]], [["Title"], [], HEADER, ["a", 1]])) == [("a", 1)]


def test_two_sheets_that_hold_the_table_are_refused():
    with pytest.raises(BadFile, match="'S1' and 'S2' each hold a price list"):
        prices(workbook([HEADER, ["a", 1]], [HEADER, ["b", 2]]))


def test_merged_text_belongs_to_each_row_but_a_merged_number_is_refused():
    rows = [HEADER, ["a", 1], ["b", 2]]
    assert prices(workbook(rows, merge="A2:A3")) == [("a", 1), ("a", 2)]
    with pytest.raises(BadFile, match="row 3, column price: a number merged"):
        prices(workbook(rows, merge="B2:B3"))


def test_rows_beyond_the_declared_size_are_read():
    content = edited(workbook([HEADER, ["a", 1], ["b", 2]]), b'ref="A1:B3"', b'ref="A1:A2"')
    assert prices(content) == [("a", 1), ("b", 2)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet', "DTD or entities"),
        (b"<sheetData>", b"<a>" * 70 + b"</a>" * 70 + b"<sheetData>", "levels of XML nesting"),
        (b'<row r="2"', b'<row r="999999999"', "500,000 rows"),
        (b'<c r="B2"', b'<c r="XFD2"', "256 columns"),
        (b"</sheetData>", b'<row r="99999"><c r="IV99999"><v>1</v></c></row></sheetData>', "cells"),
        (b'<row r="2"', b'<row r="1"', "damaged"),
        (b"</sheetData>", b"", "damaged"),
    ],
)
def test_a_damaged_or_oversized_workbook_is_refused(old, new, cause):
    with pytest.raises(Refusal, match=cause):
        prices(edited(workbook([HEADER, ["a", 1]]), old, new))


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(bounds, "UNPACKED_XLSX_BYTES", 1000)
    with pytest.raises(TooLarge, match="1,000 bytes when unpacked"):
        prices(workbook([HEADER]))
