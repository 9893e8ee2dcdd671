"""A workbook's sheet as rows of text cells, whichever format the workbook was saved in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from tr_shared.files.cells import PerHourNumber, StoredNumber, Unreadable
from tr_shared.files.survey import MOST_CELLS, OTHER_UNIT_FORMAT

_MERGED_NUMBER = Unreadable(
    "a number merged across rows may be each row's or their sum; unmerge it"
)


@dataclass
class Worksheet:
    title: str
    hidden: bool
    hidden_rows: set[int]
    hidden_columns: set[int]
    """Counted from 0."""
    struck_rows: set[int] = field(default_factory=set)
    """The rows in which the text of any cell is struck out."""
    rows: dict[int, list[str]] = field(default_factory=dict)
    """The rows that are not blank, by number. All are equally long."""

    def fill_merged(self, ranges: Iterable[tuple[int, int, int]]) -> None:
        """Copy the value of a cell that is merged down several rows into each of those rows.

        A range is its first row, its last row and the index of its column. A workbook stores the
        value only in the first row. A merged number is not copied: it may be each row's value or
        their total, so the later rows are marked unreadable.
        """
        spanned = 0
        for first, last, place in ranges:
            spanned += last - first
            if spanned > MOST_CELLS:
                raise ValueError("merged ranges overlap")
            if place < len(top := self.rows.get(first, [])):
                value = _MERGED_NUMBER if isinstance(top[place], StoredNumber) else top[place]
                for number in range(first + 1, last + 1):
                    if number in self.rows:
                        self.rows[number][place] = value


def spreadsheet_error(code: str) -> Unreadable:
    return Unreadable(f"the cell holds the spreadsheet error {code}")


def as_shown(text: str, number_format: str) -> str:
    """A cell's text, marked if its number format shows it in a unit that may not be ours."""
    unit = OTHER_UNIT_FORMAT.search(number_format.replace("\\", ""))
    if not (unit and isinstance(text, StoredNumber)):
        return text
    if re.fullmatch("mwh", unit[0], re.I):
        return PerHourNumber(text)
    return Unreadable(f"the cell is shown in {unit[0]}, and not in Canadian dollars or MW")


def cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return StoredNumber(value)
    if isinstance(value, float):
        # A spreadsheet keeps 15 digits. Any beyond them are noise from binary fractions.
        return StoredNumber(f"{Decimal(f'{value:.15g}'):f}")
    if isinstance(value, datetime):
        return _without_noise(value).isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, time):
        return _without_noise(datetime.combine(date.min, value)).time().isoformat()
    return str(value).replace("_x000D_", "").strip()


def _without_noise(moment: datetime) -> datetime:
    """A time within a millisecond of a whole second is rounded to it.

    A workbook stores times as fractions of a day, so 13:00 can come back as 12:59:59.999.
    """
    second = (moment + timedelta(milliseconds=500)).replace(microsecond=0)
    return second if abs(moment - second) <= timedelta(milliseconds=1) else moment
