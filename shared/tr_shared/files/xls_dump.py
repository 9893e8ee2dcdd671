"""A program that reads an .xls workbook on standard input, and prints its sheets as JSON.

`old_workbook.py` runs it, and says why. It imports nothing of ours, so that it starts quickly.
"""

import io
import json
import sys
from contextlib import suppress
from typing import Any

import xlrd

MOST_MEMORY_BYTES = 768 * 2**20


def _value(cell: Any, book: Any) -> Any:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            shown = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            return cell.value if shown == "General" else {"number": cell.value, "shown": shown}
        case xlrd.XL_CELL_ERROR:
            return {"error": xlrd.error_text_from_code.get(cell.value, "#ERROR")}
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_DATE:
            with suppress(OverflowError):
                moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
                is_time = cell.value < 1
                return {"time": str(moment.time())} if is_time else {"moment": str(moment)}
    return cell.value


def _sheet(book: Any, sheet: Any) -> dict[str, Any]:
    def is_struck_out(cell: Any) -> bool:
        font = book.font_list[book.xf_list[cell.xf_index].font_index]
        return bool(cell.value != "" and font.struck_out)

    numbers = range(1, sheet.nrows + 1)
    return {
        "title": sheet.name,
        "hidden": bool(sheet.visibility),
        "hidden_rows": [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden],
        "hidden_columns": [index for index, each in sheet.colinfo_map.items() if each.hidden],
        "struck_rows": [n for n in numbers if any(map(is_struck_out, sheet.row(n - 1)))],
        "merged": [[first + 1, last, place] for first, last, place, _ in sheet.merged_cells],
        "has_comments": bool(sheet.cell_note_map),
        "rows": [[_value(cell, book) for cell in sheet.row(n - 1)] for n in numbers],
    }


def main() -> None:
    with suppress(ImportError, ValueError):  # Windows has no such limit, and macOS refuses it.
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY_BYTES, MOST_MEMORY_BYTES))
    book = xlrd.open_workbook(
        file_contents=sys.stdin.buffer.read(),
        logfile=io.StringIO(),
        formatting_info=True,
        ragged_rows=True,
    )
    print(json.dumps([_sheet(book, sheet) for sheet in book.sheets()]))


if __name__ == "__main__":
    main()
