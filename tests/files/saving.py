"""Saving rows as people's programs do."""

import io
import zipfile
from datetime import date, datetime, time

import openpyxl
import xlwt
from openpyxl.styles import Font


def cells(text):
    return [line.split(",") for line in text.strip().splitlines()]


def as_csv(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def as_xlsx(
    sheets, hidden=(), hidden_rows=(), struck_rows=(), hidden_columns=(), floats_as="General"
):
    """`sheets` has each sheet's rows by its name. The rows and columns are the first sheet's."""
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    first = book.worksheets[0]
    for number in hidden_rows:
        first.row_dimensions[number].hidden = True
    for cell in (cell for row in first for cell in row if isinstance(cell.value, float)):
        cell.number_format = floats_as
    for number in struck_rows:
        first.cell(number, 1).font = Font(strike=True)
    for place in hidden_columns:
        first.column_dimensions["ABCDEFGH"[place]].hidden = True
    book.save(output)
    return output.getvalue()


def as_xls(
    sheets, hidden=(), hidden_rows=(), struck_rows=(), hidden_columns=(), floats_as="General"
):
    book, output = xlwt.Workbook(), io.BytesIO()
    formats = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm", float: floats_as}
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        sheet.visibility = int(title in hidden)
        for number, row in enumerate(rows, 1):
            font = "font: struck_out on" if number in struck_rows else ""
            for place, value in enumerate(row):
                style = xlwt.easyxf(font, formats.get(type(value), "General"))
                sheet.write(number - 1, place, value, style)
            sheet.row(number - 1).hidden = number in hidden_rows
        for place in hidden_columns:
            sheet.col(place).hidden = True
    book.save(output)
    return output.getvalue()


def as_zip(files, compression=zipfile.ZIP_DEFLATED):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()
