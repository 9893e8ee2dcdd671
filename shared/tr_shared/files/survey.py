"""A first pass over an xlsx archive, before openpyxl reads it.

The pass refuses a workbook that is too large. It also collects what openpyxl's streaming reader
leaves out, such as merged ranges and hidden rows.
"""

import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field
from xml.parsers import expat

from tr_shared import bounds
from tr_shared.files.archives import open_zip
from tr_shared.files.faults import BadFile, too_large
from tr_shared.files.source import Source

MOST_CELLS = 4_000_000
"""The most rows times columns. Empty cells count, as a tiny file can describe a vast sheet."""
OTHER_UNIT_FORMAT = re.compile(r"USD|US ?\$|\$ ?US\b|EUR|GBP|[€£¥]|\b[kg]wh?\b|mwh", re.I)
_MOST_ELEMENTS = 3 * MOST_CELLS


@dataclass
class SheetMarks:
    merged: list[str] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    """Counted from 0."""


class Survey:
    """A pass over the workbook's XML that enforces the limits before openpyxl builds anything."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        self.width = 1
        """The number of the last column that has a value or a formula, in any sheet."""
        self.has_formulas = False
        self.awaits_calculation = False
        """Whether the workbook asks for its formulas to be calculated when it is opened."""
        self.has_comments = self.has_strikes = self.has_other_units = False
        self.marks: dict[str, SheetMarks] = defaultdict(SheetMarks)
        """By the name of the part (the file in the archive) that holds the sheet."""
        self._part = ""
        self._rows = self._row = self._column = self._depth = self._elements = 0
        with open_zip(source) as archive:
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
        self._part = part.filename
        self._depth = self._row = 0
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
        self._elements += 1
        if self._elements > _MOST_ELEMENTS:
            raise too_large(self.name, _MOST_ELEMENTS, "XML elements")
        match tag.rpartition(":")[2]:
            case "row" if self._depth == 3:
                self._start_row(int(float(attributes.get("r", self._row + 1))))
                if _is_hidden(attributes, "ht"):
                    self.marks[self._part].hidden_rows.add(self._row)
            case "c":
                self._column = _column_number(attributes.get("r", "")) or self._column + 1
            case "v" | "is" | "f" as kind if self._depth == 5:  # Directly inside a cell.
                self.has_formulas |= kind == "f"
                if self._column > self.width:
                    self.width = self._column
                    self._check_size()
            case name:
                self._note(name, attributes)

    def _note(self, element: str, attributes: dict[str, str]) -> None:
        match element:
            case "col" if _is_hidden(attributes, "width"):
                last = min(int(attributes["max"]), bounds.FILE_COLUMNS)
                first = max(int(attributes["min"]), 1)
                self.marks[self._part].hidden_columns.update(range(first - 1, last))
            case "commentList":
                self.has_comments = True
            case "numFmt":
                code = attributes.get("formatCode", "").replace("\\", "")
                self.has_other_units |= OTHER_UNIT_FORMAT.search(code) is not None
            case "strike":
                self.has_strikes = True
            case "mergeCell":
                self.marks[self._part].merged.append(attributes["ref"])
            case "calcPr":
                self.awaits_calculation = attributes.get("fullCalcOnLoad") in ("1", "true")

    def _start_row(self, number: int) -> None:
        if number <= self._row:
            raise ValueError("rows out of order, which openpyxl would skip")
        self._rows += number - self._row
        self._row, self._column = number, 0
        self._check_size()

    def _check_size(self) -> None:
        for size, limit, unit in (
            (self._rows, bounds.FILE_ROWS, "rows"),
            (self.width, bounds.FILE_COLUMNS, "columns"),
            (self._rows * self.width, MOST_CELLS, "cells"),
        ):
            if size > limit:
                raise too_large(self.name, limit, unit)

    def _end(self, _: str) -> None:
        self._depth -= 1


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("hidden") in ("1", "true") or attributes.get(size) in ("0", "0.0")


def _column_number(reference: str) -> int:
    number = 0
    for letter in reference.rstrip("0123456789")[:4].upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number
