"""Writing tables and reports for download, as CSV, xlsx or XML.

Text that users supplied is written so that it cannot become a spreadsheet formula or XML markup.
"""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tr_shared.market_time import EST

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
XML_TYPE = "application/xml"
IESO_NAMESPACE = "http://www.ieso.ca/schema"

Rows = Sequence[Mapping[str, Any]]

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
# A number can have at most 15 digits, because a spreadsheet would round any more.
_AMOUNT = re.compile(r"(?=(?:\D*\d){1,15}$)-?(?:0|[1-9][0-9]*)(?:\.([0-9]+))?")
_ABBREVIATIONS = {"mw": "MW", "atc": "ATC", "lmp": "LMP", "id": "ID", "ids": "IDs"}
_ROWS_MEASURED, _WIDEST_COLUMN = 200, 60
_FORMULA_SIGNS = "=+\\-@\uff1d\uff0b\uff0d\uff20"
# A formula can also start in the middle of a value. In some locales, for example, a spreadsheet
# starts a new cell after each semicolon.
_FORMULA_START = re.compile(rf"(^|[;\t\r\n])(?=[ \"]*[{_FORMULA_SIGNS}])")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ELEMENT_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")


def to_csv(rows: Rows, columns: Sequence[str] | None = None) -> bytes:
    """UTF-8 CSV. Give `columns` to fix their order, and to have a header when there are no rows."""
    output = io.StringIO()
    csv.writer(output).writerows(map(_csv_cell, line) for line in _lines(rows, columns))
    text = output.getvalue()
    # Excel needs a byte order mark to read accents. The mark can trip up scripts, so plain ASCII
    # goes without it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def to_xlsx(rows: Rows, columns: Sequence[str] | None = None, title: str = "Sheet1") -> bytes:
    """A workbook of one sheet, with real numbers and dates under a frozen row of headings.

    A workbook's times have no zone, so they are written in EST, and their headings say so.
    """
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet(re.sub(r"[^\w .-]", " ", title)[:31].strip() or "Sheet1")
    sheet.freeze_panes = "A2"
    names, *lines = list(_lines(rows, columns)) or [[]]
    headings = []
    for place, name in enumerate(names):
        has_times = any(isinstance(line[place], datetime) for line in lines)
        headings.append(_xlsx_cell(sheet, "", _heading(name) + " (EST)" * has_times))
        headings[-1].font = Font(bold=True)
        texts = [headings[-1].value, *(_text(line[place]) for line in lines[:_ROWS_MEASURED])]
        width = max(*map(len, texts), 20 * has_times) + 4
        sheet.column_dimensions[get_column_letter(place + 1)].width = min(width, _WIDEST_COLUMN)
    sheet.append(headings)
    for line in lines:
        sheet.append([_xlsx_cell(sheet, *pair) for pair in zip(names, line, strict=True)])
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def to_report_xml(
    kind: str, title: str, created_at: datetime, body: Mapping[str, Any], revision: int = 1
) -> bytes:
    """An XML report with the `Document`, `DocHeader` and `DocBody` elements that IESO uses.

    In `body`, a mapping becomes nested elements, a list repeats its element, and None gives an
    empty element.
    """
    document = Element("Document", docID=_text(kind), xmlns=IESO_NAMESPACE)
    header = {
        "DocTitle": title,
        "DocRevision": revision,
        "DocConfidentiality": {"DocConfClass": "PUB"},
        "CreatedAt": f"{created_at.astimezone(EST):%Y-%m-%dT%H:%M:%S}",
    }
    _add_elements(document, {"DocHeader": header, "DocBody": body})
    indent(document)
    content: bytes = tostring(document, "UTF-8", xml_declaration=True)
    return content + b"\n"


def _lines(rows: Rows, columns: Sequence[str] | None) -> Iterable[Sequence[Any]]:
    names = columns or list(dict.fromkeys(name for row in rows for name in row))
    if names:
        yield names
        yield from ([row.get(name) for name in names] for row in rows)


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool | list | tuple | dict):
        value = json.dumps(value, ensure_ascii=False, default=str)
    return _NOT_IN_XML.sub("\ufffd", str(value))


def _csv_cell(value: Any) -> str:
    """A cell's text, with an apostrophe put before anything that could start a formula."""
    text = _text(value)
    if isinstance(value, float) or _NUMBER.fullmatch(text):
        return text
    return _FORMULA_START.sub(r"\1'", text)


def _heading(name: str) -> str:
    """`offered_mw` becomes `Offered MW`, which the reader takes for the same column."""
    words = " ".join(_ABBREVIATIONS.get(word, word) for word in name.split("_"))
    return words[:1].upper() + words[1:]


def _xlsx_cell(sheet: Any, column: str, value: Any) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, value.astimezone(EST).replace(tzinfo=None))
        cell.number_format = "yyyy-mm-dd hh:mm:ss"
        return cell
    if value is None or isinstance(value, int | float | date):
        return value
    text = f"{value:f}" if isinstance(value, Decimal) else _text(value)
    amount = _AMOUNT.fullmatch(text)
    # Digits alone may be an id, and a participant's id may even have a point.
    is_figure = isinstance(value, Decimal) or column in ("price", "mw")
    if amount and (is_figure or (amount[1] and column != "participant")):
        cell = WriteOnlyCell(sheet, float(text))  # A workbook stores every number as a float.
        cell.number_format = f"#,##0.{'0' * len(amount[1] or '')}".rstrip(".")
    else:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # Left alone, openpyxl makes a formula of text that starts with `=`.
    return cell


def _add_elements(parent: Element, content: Mapping[str, Any]) -> None:
    for name, values in content.items():
        if not _ELEMENT_NAME.fullmatch(name):
            raise ValueError(f"{name!r} cannot name an XML element")
        for value in values if isinstance(values, list | tuple) else [values]:
            element = SubElement(parent, name)
            if isinstance(value, Mapping):
                _add_elements(element, value)
            else:
                element.text = _text(value)
