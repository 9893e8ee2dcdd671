"""Writing tables and reports for download, as CSV, xlsx or XML.

Text that users supplied is written so that it cannot become a spreadsheet formula or XML markup.
"""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from tr_shared.market_time import EST

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
XML_TYPE = "application/xml"
IESO_NAMESPACE = "http://www.ieso.ca/schema"

Rows = Sequence[Mapping[str, Any]]

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
# An amount needs a decimal point, because digits alone may be an id. It can have at most 15
# digits, because a spreadsheet would round any more.
_AMOUNT = re.compile(r"(?=(?:\D*\d){2,15}$)-?(?:0|[1-9][0-9]*)\.([0-9]+)")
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
    """A workbook of one sheet, in which amounts are numbers that can be summed."""
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet(re.sub(r"[^\w .-]", " ", title)[:31].strip() or "Sheet1")
    sheet.freeze_panes = "A2"
    for line in _lines(rows, columns):
        sheet.append([_xlsx_cell(sheet, value) for value in line])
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


def _xlsx_cell(sheet: Any, value: Any) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if value is None or isinstance(value, int | float):
        return value
    text = _text(value)
    if amount := _AMOUNT.fullmatch(text):
        cell = WriteOnlyCell(sheet, float(text))  # A workbook stores every number as a float.
        cell.number_format = f"0.{'0' * len(amount[1])}"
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
