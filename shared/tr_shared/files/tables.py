"""Finding the table in a file: its sheet, its separator, its header row and its layout."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice

from tr_shared.files.cells import Line
from tr_shared.files.delimited import SEPARATORS, lines_of
from tr_shared.files.faults import BadFile, FileFault, quoted
from tr_shared.files.layouts import KNOWN_TABLES, Layout, key_of
from tr_shared.files.reports import read_report
from tr_shared.files.sheet import Sheet
from tr_shared.files.source import Source, is_xml, is_zip, text_of
from tr_shared.files.workbook import sheets_of

TITLE_ROWS = 100
"""The most rows, not counting blank ones, that can come before the header."""
_MISSPELLING_LIKENESS = 0.85
_FIGURE = re.compile(r"[-$0-9.,/: ]+")


@dataclass(frozen=True)
class _Header:
    """A row that may be the header."""

    number: int
    cells: Sequence[str]
    keys: Sequence[str]


def read_table(source: Source, *layouts: Layout) -> Sheet:
    """Read the table in a CSV, TSV or xlsx file. Its header must match one of the layouts.

    In a workbook, exactly one sheet must hold such a table.
    """
    if is_zip(source):
        return _from_workbook(source, layouts)
    if is_xml(source):
        cause = f"this is {read_report(source).description}, not {_names(layouts)}"
        raise BadFile.because(source.name, cause, code="wrong_kind_of_file")
    text = text_of(source)
    seen: list[_Header] = []
    # Try the commonest separator first, because a wrong one turns each row into one huge cell.
    for separator in sorted(SEPARATORS, key=text.count, reverse=True):
        top_rows = _top_rows(lines_of(source.name, text, separator, strict=False))
        if found := _find_header(top_rows, layouts):
            lines = list(lines_of(source.name, text, separator))
            return _sheet(source.name, *found, lines, separator)
        seen += top_rows
    raise _no_header(source.name, seen, layouts)


def _from_workbook(source: Source, layouts: Sequence[Layout]) -> Sheet:
    sheets = sheets_of(source)
    if not sheets:
        raise BadFile.because(source.name, "the workbook is empty")
    top_rows = {title: _top_rows(lines) for title, lines in sheets.items()}
    tables = {title: found for title in sheets if (found := _find_header(top_rows[title], layouts))}
    if not tables:
        raise _no_header(source.name, [row for rows in top_rows.values() for row in rows], layouts)
    if len(tables) > 1:
        titles = " and ".join(map(quoted, islice(tables, 10)))
        cause = f"the sheets {titles} each hold {_names(layouts)}; keep one, or join them"
        raise BadFile.because(source.name, cause)
    ((title, found),) = tables.items()
    name = f"{source.name}, sheet {quoted(title)}" if len(sheets) > 1 else source.name
    return _sheet(name, *found, sheets[title], None)


def _top_rows(lines: Iterable[Line]) -> list[_Header]:
    return [
        _Header(number, cells, [key_of(cell) for cell in cells])
        for number, cells in islice(lines, TITLE_ROWS + 1)
    ]


def _find_header(
    rows: Sequence[_Header], layouts: Sequence[Layout]
) -> tuple[_Header, Layout] | None:
    """The first row that has all the required columns of a layout, and that layout.

    If the row fits several layouts, the one that recognises the most columns is chosen.
    """
    for row in rows:
        if fitting := [layout for layout in layouts if not layout.missing(row.keys)]:
            return row, max(fitting, key=lambda layout: layout.found(row.keys))
    return None


def _no_header(name: str, rows: Sequence[_Header], layouts: Sequence[Layout]) -> BadFile:
    """The refusal for a file in which no row is a complete header.

    It names the columns missing from the row that came closest. If the file looks like another of
    the market's tables, it says which.
    """
    pairs = [(row, layout) for row in rows for layout in layouts if layout.found(row.keys)]
    closest = max(pairs, key=lambda pair: pair[1].found(pair[0].keys), default=None)
    if closest:
        row, layout = closest
        missing = layout.missing(row.keys)
        columns = "columns" if len(missing) > 1 else "column"
        cause = f"the header lacks the {columns} {', '.join(missing)}, which {layout.name} needs"
    else:
        needs = "; ".join(f"{each.name} needs {', '.join(each.required)}" for each in layouts)
        cause = f"no header row was found: {needs}"
        if any(row.number > TITLE_ROWS for row in rows):
            cause += f"; at most {TITLE_ROWS} title rows can come before the header"
    number = closest[0].number if closest else None
    if (other := _find_header(rows, KNOWN_TABLES)) and not any(
        set(other[1].columns) <= set(layout.columns) for layout in layouts
    ):
        cause = f"this looks like {other[1].name}, not {_names(layouts)}: {cause}"
        return BadFile.because(name, cause, number, "wrong_kind_of_file")
    return BadFile.because(name, cause, number, "missing_columns")


def _names(layouts: Sequence[Layout]) -> str:
    return " or ".join(dict.fromkeys(layout.name for layout in layouts))


def _sheet(
    name: str, header: _Header, layout: Layout, lines: Sequence[Line], separator: str | None
) -> Sheet:
    places = _column_places(name, header, layout)
    first = min(places.values())
    body = [
        (number, cells)
        for number, cells in lines
        if number > header.number and not _repeats_header(header, cells, first)
    ]
    # A workbook's cells keep their columns, so only text can have ragged rows.
    ragged = _ragged_rows(header, places, body) if separator else {}
    sheet = Sheet(name, layout, places, [line for line in body if line[0] not in ragged], separator)
    for number, cause in ragged.items():
        sheet.fault(cause, number)
    for number, cells in lines[:TITLE_ROWS]:
        if number < header.number and _looks_like_data(cells, [places[c] for c in layout.required]):
            sheet.fault(
                f"this looks like data, but is above the header in row {header.number}", number
            )
    if not sheet.rows:
        sheet.check()
    return sheet


def _column_places(name: str, header: _Header, layout: Layout) -> dict[str, int]:
    """The index of each column in the header. A repeated or misspelt heading is refused."""
    places: dict[str, int] = {}
    faults = []
    for place, key in enumerate(header.keys):
        if (column := layout.columns.get(key)) and places.setdefault(column, place) != place:
            cause = f"columns {places[column] + 1} and {place + 1} both give it; keep one"
            faults.append(FileFault(name, header.number, column, cause))
    # Ignoring a misspelt optional column would quietly put its default in place of its values.
    absent = [key for key, column in layout.columns.items() if column not in places]
    for cell, key in zip(header.cells, header.keys, strict=True):
        if key and key not in layout.columns:
            for like in get_close_matches(key, absent, 1, _MISSPELLING_LIKENESS):
                cause = f"{quoted(cell)} looks like {layout.columns[like]}; rename or remove it"
                faults.append(FileFault(name, header.number, None, cause))
    if faults:
        raise BadFile(faults)
    return places


def _repeats_header(header: _Header, cells: Sequence[str], place: int) -> bool:
    """Whether a row repeats the header, as happens in concatenated files and printed pages."""
    return (
        place < len(cells)
        and cells[place].casefold() == header.cells[place].casefold()
        and [key_of(cell) for cell in cells] == header.keys
    )


def _ragged_rows(header: _Header, places: dict[str, int], body: Sequence[Line]) -> dict[int, str]:
    """The fault of each row that has too many or too few cells, by row number.

    An extra or missing cell may have shifted the row's other values under the wrong headings. Extra
    cells are accepted only if they are empty and every row has some.
    """
    width, last = len(header.cells), max(places.values())
    all_padded = all(len(cells) > width for _, cells in body)
    # A row may stop after the last column that is read, if the next column holds only notes: a
    # note that shifted left would not be mistaken for a figure. If the next column holds any
    # figure, every row must be complete.
    figures_follow = any(
        _FIGURE.fullmatch("".join(cells[last + 1 : last + 2])) for _, cells in body
    )
    needed = width if figures_follow else last + 1
    ragged = {}
    for number, cells in body:
        if len(cells) < needed:
            advice = "an empty cell still needs its separator"
        elif len(cells) > width and (any(cells[width:]) or not all_padded):
            advice = "put quotes around a value that holds the separator"
        else:
            continue
        count = f"{len(cells)} cell{'s' if len(cells) > 1 else ''}"
        ragged[number] = f"the row has {count} where the header has {width}; {advice}"
    return ragged


def _looks_like_data(cells: Sequence[str], required: Sequence[int]) -> bool:
    """Whether a row above the header seems to be data, and not a title.

    Sorting a whole sheet can move data above the header, where it would be skipped silently. A row
    counts as data if it fills every required column and one of those cells is a figure. With fewer
    than three required columns, a title could look the same, so no row counts.
    """
    values = [cells[place] for place in required if place < len(cells) and cells[place]]
    numeric = any(_FIGURE.fullmatch(value) for value in values)
    return numeric and len(values) == len(required) and len(required) > 2
