"""Rows of each sheet of an xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any
from xml.parsers import expat

from tr_shared import bounds
from tr_shared.files.cells import Line, StoredNumber, Unreadable
from tr_shared.files.faults import BadFile, too_large
from tr_shared.files.source import Source
from tr_shared.refusal import Refusal

_NOT_CALCULATED = Unreadable(
    "the formula has no saved result; open the workbook in a spreadsheet and save it again"
)


def sheets_of(source: Source) -> dict[str, list[Line]]:
    """The rows that hold anything, by sheet name."""
    try:
        survey = _Survey(source)
        with warnings.catch_warnings():
            # openpyxl warns of each feature that it would lose on saving, and we never save.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _read(source, survey)
    except Refusal:
        raise
    except Exception as error:  # A damaged workbook can make openpyxl raise almost anything.
        cause = "this is a damaged workbook, or a zip archive that is not an xlsx workbook"
        raise BadFile.because(source.name, cause) from error


class _Survey:
    """A pass over the workbook's XML that enforces the limits before openpyxl builds anything."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        self.width = 1
        self.has_formulas = False
        self.awaits_calculation = False
        self._rows = self._column = self._depth = 0
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            # zipfile never unpacks more than a part declares, so the declared sizes can be trusted.
            if sum(part.file_size for part in archive.infolist()) > bounds.UNPACKED_XLSX_BYTES:
                raise too_large(self.name, bounds.UNPACKED_XLSX_BYTES, "bytes when unpacked")
            for part in archive.infolist():
                self._scan(archive, part)

    def _scan(self, archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> None:
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = self._doctype
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        self._depth = 0
        with archive.open(part) as content:
            try:
                parser.ParseFile(content)
            except expat.ExpatError:
                if part.filename.endswith((".xml", ".rels")):
                    raise

    def _doctype(self, *_: object) -> None:
        raise BadFile.because(self.name, "XML with a DTD or entities is not accepted")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > bounds.XML_DEPTH:
            raise too_large(self.name, bounds.XML_DEPTH, "levels of XML nesting")
        match tag.rpartition(":")[2]:
            case "row":
                self._rows += 1
                self._column = 0
                if self._rows > bounds.FILE_ROWS:
                    raise too_large(self.name, bounds.FILE_ROWS, "rows")
            case "c":
                self._column = _column_number(attributes.get("r", "")) or self._column + 1
            case "v" | "is" | "f" as kind if self._depth == 5:  # Directly inside a cell.
                self.has_formulas |= kind == "f"
                self.width = max(self.width, self._column)
                if self.width > bounds.FILE_COLUMNS:
                    raise too_large(self.name, bounds.FILE_COLUMNS, "columns")
            case "calcPr":
                self.awaits_calculation = attributes.get("fullCalcOnLoad") in ("1", "true")

    def _end(self, _: str) -> None:
        self._depth -= 1


def _column_number(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789")[:4].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def _read(source: Source, survey: _Survey) -> dict[str, list[Line]]:
    # openpyxl shows either formulas or their results, so finding a missing result takes two passes.
    formulas = {
        (title, number, place)
        for title, number, cells in (_rows(source, survey, False) if survey.has_formulas else ())
        for place, cell in enumerate(cells)
        if cell.data_type == "f"
    }
    sheets: dict[str, list[Line]] = {}
    for title, number, cells in _rows(source, survey, True):
        texts = [
            _NOT_CALCULATED
            if formulas and (title, number, place) in formulas and _lacks_result(cell, survey)
            else _text(cell)
            for place, cell in enumerate(cells)
        ]
        if any(texts):
            sheets.setdefault(title, []).append((number, texts))
    return sheets


def _rows(source: Source, survey: _Survey, results: bool) -> Iterator[tuple[str, int, Any]]:
    from openpyxl import load_workbook

    content = io.BytesIO(source.content)
    rows = 0
    with closing(load_workbook(content, True, data_only=results, keep_links=False)) as book:
        sheet: Any
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some programs declare too few rows, which would drop the rest.
            for number, cells in enumerate(sheet.iter_rows(max_col=survey.width), 1):
                rows += 1
                if rows > bounds.FILE_ROWS:
                    raise too_large(source.name, bounds.FILE_ROWS, "rows")
                yield sheet.title, number, cells


def _lacks_result(cell: Any, survey: _Survey) -> bool:
    if cell.value is None:
        return bool(cell.data_type != "str")  # "str" marks a result that is empty text.
    # Libraries that cannot calculate store 0, and ask the spreadsheet to calculate on opening.
    return survey.awaits_calculation and cell.value == 0


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"the cell holds the spreadsheet error {value}")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return StoredNumber(value)
    if isinstance(value, float):
        # A spreadsheet keeps 15 digits. Any beyond them are noise from binary fractions.
        return StoredNumber(f"{Decimal(f'{value:.15g}'):f}")
    if isinstance(value, datetime):
        return _clock_text(value)
    return re.sub("_x000D_", "", str(value)).strip()


def _clock_text(moment: datetime) -> str:
    """Times are stored as fractions of a day, so 13:00 can come back as 12:59:59.999."""
    second = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
    exact = second if abs(moment - second) <= timedelta(milliseconds=1) else moment
    return exact.isoformat(" ").removesuffix(" 00:00:00")
