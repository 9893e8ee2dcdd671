"""Reading each sheet of an xlsx workbook as rows of text cells."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from tr_shared.files.cells import Line, StoredNumber, Unreadable
from tr_shared.files.faults import BadFile
from tr_shared.files.source import Source
from tr_shared.files.survey import MOST_CELLS, Survey
from tr_shared.refusal import Refusal

_MERGED_NUMBER = Unreadable(
    "a number merged across rows may be each row's or their sum; unmerge it"
)
_NOT_CALCULATED = Unreadable(
    "the formula has no saved result; open the workbook in a spreadsheet and save it again"
)


def sheets_of(source: Source) -> dict[str, list[Line]]:
    """The rows that are not blank, by sheet name. Empty sheets are left out."""
    try:
        survey = Survey(source)
        with warnings.catch_warnings():
            # openpyxl warns of each feature that it would lose on saving, and we never save.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _read(source, survey)
    except Refusal:
        raise
    except Exception as error:  # A damaged workbook can make openpyxl raise almost anything.
        cause = "this is a damaged workbook, or a zip archive that is not an xlsx workbook"
        raise BadFile.because(source.name, cause) from error


def _read(source: Source, survey: Survey) -> dict[str, list[Line]]:
    # openpyxl shows either formulas or their results, so finding a missing result takes two passes.
    formulas = {
        (sheet.title, cell.row, cell.column)
        for sheet, _ in (_worksheets(source, results=False) if survey.has_formulas else ())
        for cells in sheet.iter_rows(max_col=survey.width)
        for cell in cells
        if cell.data_type == "f"
    }
    sheets: dict[str, list[Line]] = {}
    for sheet, part in _worksheets(source, results=True):
        rows = {}
        for number, cells in enumerate(sheet.iter_rows(max_col=survey.width), 1):
            texts = [
                _NOT_CALCULATED
                if (sheet.title, number, column) in formulas and _lacks_result(cell, survey)
                else _text(cell)
                for column, cell in enumerate(cells, 1)
            ]
            if any(texts):
                rows[number] = texts
        _fill_merged(rows, survey.merged.get(part, []))
        if rows:
            sheets[sheet.title] = list(rows.items())
    return sheets


def _worksheets(source: Source, *, results: bool) -> Iterator[tuple[Any, str]]:
    """Each worksheet, with the name of the part (the file in the archive) that holds it.

    A formula's cell gives its saved result if `results` is true, and otherwise the formula.
    """
    from openpyxl.reader.excel import ExcelReader

    # `load_workbook` runs this same reader, but discards the links from sheets to their parts.
    content = io.BytesIO(source.content)
    reader = ExcelReader(content, read_only=True, data_only=results, keep_links=False)
    reader.read()
    with closing(reader.wb) as book:
        # Charts and sheets whose part is missing are not among the workbook's worksheets.
        parts = [
            link.target
            for _, link in reader.parser.find_sheets()
            if link.target in reader.valid_files and "chartsheet" not in link.Type
        ]
        if len(set(parts)) < len(parts):
            raise ValueError("two sheets share a part, which the survey counted once")
        sheet: Any
        for sheet, part in zip(book.worksheets, parts, strict=True):
            sheet.reset_dimensions()  # Some programs declare too few rows, hiding the rest.
            yield sheet, part


def _fill_merged(rows: dict[int, list[str]], ranges: list[str]) -> None:
    """Copy the value of a cell that is merged down several rows into each of those rows.

    A workbook stores the value only in the first row. A merged number is not copied: it may be each
    row's value or their total, so the later rows are marked unreadable.
    """
    from openpyxl.worksheet.cell_range import CellRange

    spanned = 0
    for merged in map(CellRange, ranges):
        spanned += merged.max_row - merged.min_row
        if spanned > MOST_CELLS:
            raise ValueError("merged ranges overlap")
        top, place = rows.get(merged.min_row, []), merged.min_col - 1
        if place < len(top):
            value = _MERGED_NUMBER if isinstance(top[place], StoredNumber) else top[place]
            for number in range(merged.min_row + 1, merged.max_row + 1):
                if number in rows:
                    rows[number][place] = value


def _lacks_result(cell: Any, survey: Survey) -> bool:
    """Whether a formula's cell has no saved result that can be trusted."""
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
        return _datetime_text(value)
    return str(value).replace("_x000D_", "").strip()


def _datetime_text(moment: datetime) -> str:
    """A date and time as text. A time within a millisecond of a whole second is rounded to it.

    A workbook stores times as fractions of a day, so 13:00 can come back as 12:59:59.999.
    """
    second = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
    exact = second if abs(moment - second) <= timedelta(milliseconds=1) else moment
    return exact.isoformat(" ").removesuffix(" 00:00:00")
