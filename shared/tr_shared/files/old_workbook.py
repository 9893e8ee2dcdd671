"""Reading each sheet of an old .xls workbook as rows of text cells.

The library is xlrd, because it tells which rows are hidden or struck out, and which cells hold
errors. The format is binary, and a damaged file can make a reader loop or fill the memory. So xlrd
runs in a process of its own, under limits, where it cannot stop a service.
"""

import json
import subprocess
import sys
from datetime import datetime, time
from pathlib import Path
from typing import Any

from tr_shared import bounds
from tr_shared.files.faults import BadFile, too_large
from tr_shared.files.source import Source
from tr_shared.files.survey import MOST_CELLS
from tr_shared.files.worksheets import Worksheet, as_shown, cell_text, spreadsheet_error

MOST_SECONDS = 30


def sheets_of(source: Source) -> list[Worksheet]:
    # -P keeps this folder off the program's path, where our numbers.py would hide Python's own.
    command = [sys.executable, "-P", str(Path(__file__).with_name("xls_dump.py"))]
    try:
        dump = subprocess.run(
            command, input=source.content, capture_output=True, timeout=MOST_SECONDS, check=True
        )
        if len(dump.stdout) > bounds.UNPACKED_XLSX_BYTES:
            raise too_large(source.name, bounds.UNPACKED_XLSX_BYTES, "bytes when unpacked")
        sheets = json.loads(dump.stdout)
        if sum(len(each["rows"]) * _width(each) for each in sheets) > MOST_CELLS:
            raise too_large(source.name, MOST_CELLS, "cells")
        if any(each["has_comments"] for each in sheets):
            source.warn("The comments that are attached to cells were not read.")
        return [_worksheet(each) for each in sheets]
    except (subprocess.SubprocessError, ValueError, OverflowError):
        cause = (
            "this is a workbook that is damaged, too large or protected by a password, or it is "
            "another kind of Office document; save the table as CSV or xlsx"
        )
        raise BadFile.because(source.name, cause) from None


def _width(sheet: dict[str, Any]) -> int:
    return max(map(len, sheet["rows"]), default=0)


def _worksheet(sheet: dict[str, Any]) -> Worksheet:
    marks = (set(sheet[name]) for name in ("hidden_rows", "hidden_columns", "struck_rows"))
    found, width = Worksheet(sheet["title"], sheet["hidden"], *marks), _width(sheet)  # type: ignore[arg-type]
    for number, values in enumerate(sheet["rows"], 1):
        if any(texts := [_text(value) for value in values]):
            found.rows[number] = texts + [""] * (width - len(texts))
    found.fill_merged(sheet["merged"])
    return found


def _text(value: object) -> str:
    match value:
        case {"error": str(code)}:
            return spreadsheet_error(code)
        case {"number": number, "shown": str(shown)}:
            return as_shown(cell_text(number), shown)
        case {"moment": str(text)}:
            return cell_text(datetime.fromisoformat(text))
        case {"time": str(text)}:
            return cell_text(time.fromisoformat(text))
    return cell_text(value)
