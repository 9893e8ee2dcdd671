"""Splitting CSV or TSV text into rows of cells."""

import csv
import io
from collections.abc import Iterator

from tr_shared import bounds
from tr_shared.files.cells import Line
from tr_shared.files.faults import BadFile, too_large

SEPARATORS = ",;\t|"


def lines_of(name: str, text: str, separator: str, *, strict: bool = True) -> Iterator[Line]:
    """The rows that are not blank, each with its row number.

    A quote that is never closed is refused, unless `strict` is false.
    """
    ended = False

    def physical_lines() -> Iterator[str]:
        nonlocal ended
        yield from io.StringIO(text, newline="")
        ended = True

    # csv's own strict mode would also refuse a harmless space after a closing quote.
    reader = csv.reader(physical_lines(), delimiter=separator, skipinitialspace=True)
    unclosed = "a quote that opens here is never closed, or a cell is far too long"
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if ended and strict:
                raise BadFile.because(name, unclosed, number)
            if number > bounds.FILE_ROWS:
                raise too_large(name, bounds.FILE_ROWS, "rows")
            if len(cells) > bounds.FILE_COLUMNS and any(cells[bounds.FILE_COLUMNS :]):
                raise too_large(name, bounds.FILE_COLUMNS, "columns", number)
            stripped = [cell.strip() for cell in cells[: bounds.FILE_COLUMNS]]
            if any(stripped):
                yield number, stripped
    except csv.Error:
        if strict:
            raise BadFile.because(name, unclosed, number + 1) from None
