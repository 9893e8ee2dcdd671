"""Reading each sheet of an xlsx workbook as rows of text cells."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from tr_shared.files.cells import Unreadable
from tr_shared.files.faults import BadFile
from tr_shared.files.source import Source
from tr_shared.files.survey import Survey
from tr_shared.files.worksheets import Worksheet, as_shown, cell_text, spreadsheet_error
from tr_shared.refusal import Refusal

_NOT_CALCULATED = Unreadable(
    "the formula has no saved result; open the workbook in a spreadsheet and save it again"
)


def sheets_of(source: Source) -> list[Worksheet]:
    try:
        survey = Survey(source)
        if survey.has_comments:
            source.warn("The comments that are attached to cells were not read.")
        with warnings.catch_warnings():
            # openpyxl warns of each feature that it would lose on saving, and we never save.
            warnings.filterwarnings("ignore", module="openpyxl")
            return list(_read(source, survey))
    except Refusal:
        raise
    except Exception as error:  # A damaged workbook can make openpyxl raise almost anything.
        cause = "this is a damaged workbook, or a zip archive that is not an xlsx workbook"
        raise BadFile.because(source.name, cause) from error


def _read(source: Source, survey: Survey) -> Iterator[Worksheet]:
    from openpyxl.worksheet.cell_range import CellRange

    # openpyxl shows either formulas or their results, so finding a missing result takes two passes.
    formulas = {
        (sheet.title, cell.row, cell.column)
        for sheet, _ in (_worksheets(source, results=False) if survey.has_formulas else ())
        for cells in sheet.iter_rows(max_col=survey.width)
        for cell in cells
        if cell.data_type == "f"
    }
    for sheet, part in _worksheets(source, results=True):
        marks = survey.marks[part]
        hidden = sheet.sheet_state != "visible"
        found = Worksheet(sheet.title, hidden, marks.hidden_rows, marks.hidden_columns)
        for number, cells in enumerate(sheet.iter_rows(max_col=survey.width), 1):
            texts = [
                _NOT_CALCULATED
                if (sheet.title, number, column) in formulas and _lacks_result(cell, survey)
                else _text(cell, survey)
                for column, cell in enumerate(cells, 1)
            ]
            if any(texts):
                found.rows[number] = texts
            if survey.has_strikes and any(map(_is_struck_out, cells)):
                found.struck_rows.add(number)
        ranges = map(CellRange, marks.merged)
        found.fill_merged((each.min_row, each.max_row, each.min_col - 1) for each in ranges)
        yield found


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


def _is_struck_out(cell: Any) -> bool:
    return cell.value is not None and bool(cell.font.strike)


def _lacks_result(cell: Any, survey: Survey) -> bool:
    """Whether a formula's cell has no saved result that can be trusted."""
    if cell.value is None:
        return bool(cell.data_type != "str")  # "str" marks a result that is empty text.
    # Libraries that cannot calculate store 0, and ask the spreadsheet to calculate on opening.
    return survey.awaits_calculation and cell.value == 0


def _text(cell: Any, survey: Survey) -> str:
    if cell.data_type == "e" and cell.value is not None:
        return spreadsheet_error(cell.value)
    text = cell_text(cell.value)
    return as_shown(text, cell.number_format) if text and survey.has_other_units else text
