"""Reading typed values from a table's rows, and collecting all their faults into one refusal."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from typing import TypeVar

from pydantic import ValidationError

from tr_shared import bounds
from tr_shared.files.cells import Line, Unreadable, one_line, yes_or_no
from tr_shared.files.conventions import Conventions
from tr_shared.files.dates import parse_day, parse_moment
from tr_shared.files.faults import BadFile, FileFault, quoted
from tr_shared.files.layouts import Layout, key_of
from tr_shared.files.numbers import parse_number
from tr_shared.market_time import at
from tr_shared.money import CENT, to_cents
from tr_shared.paths import known_path
from tr_shared.refusal import Invalid

T = TypeVar("T")
D = TypeVar("D")
Word = TypeVar("Word", bound=str)

MOST_FAULTS = 10_000
_STAND_IN_DAY = date(bounds.FIRST_YEAR, 1, 1)


class _Cell(Enum):
    REQUIRED = "required"


class Sheet:
    """The rows under a header.

    If any fault has been recorded, `map` and iteration raise `BadFile` after the last row.
    """

    def __init__(
        self,
        name: str,
        layout: Layout,
        places: Mapping[str, int],
        lines: Sequence[Line],
        separator: str | None,
    ) -> None:
        self.name = name
        self.layout = layout
        """The layout that the header matched, of those passed to `read_table`."""
        self.columns = places
        """The index of each of the layout's columns that the table has."""
        self.conventions = Conventions(lines, places, separator)
        self.rows = [Row(self, number, cells) for number, cells in lines]
        self.faults: list[FileFault] = []
        self._stopped = False

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator["Row"]:
        yield from self.until_too_faulty(self.rows)
        self.check()

    def until_too_faulty(self, rows: Iterable["Row"]) -> Iterator["Row"]:
        """The rows, until the sheet has `MOST_FAULTS`. The caller must deal with the faults."""
        for row in () if self._stopped else rows:
            if len(self.faults) >= MOST_FAULTS:
                self.fault(f"there are so many faults that reading stopped at row {row.number}")
                self._stopped = True
                break
            yield row

    def map(self, build: Callable[["Row"], T]) -> list[T]:
        """Build one value from each row.

        If `build` raises `Invalid` or a model's `ValidationError`, that becomes a fault of the row.
        """
        values = []
        for row in self:
            try:
                values.append(build(row))
            except (Invalid, ValidationError) as error:
                # In a row that already has a fault, the error may be about a stand-in value.
                if row.ok:
                    row.refused(error)
        return values

    def fault(self, cause: str, row: int | None = None, column: str | None = None) -> None:
        self.faults.append(FileFault(self.name, row, column, cause))

    def check(self) -> None:
        """Raise `BadFile` if any fault has been recorded."""
        if self.faults:
            raise BadFile(sorted(self.faults, key=lambda fault: fault.row or 0))


class Row:
    """One row, with a method for reading each type of cell.

    A cell is required unless the caller gives a `default`, which is returned if the cell is empty
    or its column is absent.

    Reading a faulty cell does not raise. It records the fault and returns a stand-in value of the
    right type, so that the rest of the file can be checked too.
    """

    __slots__ = ("_cells", "_faulty", "_sheet", "number")

    def __init__(self, sheet: Sheet, number: int, cells: Sequence[str]) -> None:
        self._sheet = sheet
        self._cells = cells
        self._faulty: tuple[str | None, ...] = ()
        self.number = number

    @property
    def ok(self) -> bool:
        """Whether the row has no fault so far, so that no value read from it is a stand-in."""
        return not self._faulty

    def sound(self, column: str) -> bool:
        """Whether the cell in this column has no fault so far."""
        return column not in self._faulty

    def fault(self, column: str | None, cause: str) -> None:
        """Record a fault in a cell, or in the whole row if `column` is None.

        Only a cell's first fault is kept.
        """
        if column is None or column not in self._faulty:
            self._faulty += (column,)
            self._sheet.fault(cause, self.number, column)

    def refused(self, error: Invalid | ValidationError) -> None:
        """Record an error as this row's faults, each under its column if the error names one."""
        if isinstance(error, Invalid):
            self.fault(None, error.detail)
            return
        for each in error.errors():
            names = [part for part in each["loc"] if isinstance(part, str)]
            cause = each["msg"].removeprefix("Value error, ")
            if names and names[-1] in self._sheet.columns:
                self.fault(names[-1], cause)
            else:
                self.fault(None, ": ".join([*names[-1:], cause]))

    def raw(self, column: str) -> str:
        """The cell as written, without the space around it. Empty if the column is absent."""
        place = self._sheet.columns.get(column)
        return "" if place is None or place >= len(self._cells) else self._cells[place]

    def text(self, column: str, default: D | _Cell = _Cell.REQUIRED) -> str | D:
        self._sheet.conventions.text_columns.add(column)
        return self._read(column, one_line, default, "")

    def decimal(self, column: str, default: D | _Cell = _Cell.REQUIRED) -> Decimal | D:
        return self._read(column, lambda text: self._number(column, text), default, Decimal(1))

    def money(self, column: str, default: D | _Cell = _Cell.REQUIRED) -> Decimal | D:
        """Dollars and whole cents, of either sign."""

        def parse(text: str) -> Decimal:
            amount = self._number(column, text)
            if amount != to_cents(amount):
                raise ValueError(f"{quoted(text)} is finer than a cent")
            return to_cents(amount)

        return self._read(column, parse, default, CENT)

    def whole(
        self,
        column: str,
        default: D | _Cell = _Cell.REQUIRED,
        *,
        least: int | None = None,
        most: int | None = None,
    ) -> int | D:
        def parse(text: str) -> int:
            number = self._number(column, text)
            if number != int(number):
                raise ValueError(f"{quoted(text)} is not a whole number")
            if least is not None and number < least:
                raise ValueError(f"{quoted(text)} must be at least {least:,}")
            if most is not None and number > most:
                raise ValueError(f"{quoted(text)} must be at most {most:,}")
            return int(number)

        return self._read(column, parse, default, 1 if least is None else least)

    def day(self, column: str, default: D | _Cell = _Cell.REQUIRED) -> date | D:
        def parse(text: str) -> date:
            return parse_day(text, lambda: self._sheet.conventions.date_orders(column))

        return self._read(column, parse, default, _STAND_IN_DAY)

    def moment(self, column: str, default: D | _Cell = _Cell.REQUIRED) -> datetime | D:
        """An instant, converted to EST. A time with no offset is taken to be in EST."""

        def parse(text: str) -> datetime:
            return parse_moment(text, lambda: self._sheet.conventions.date_orders(column))

        return self._read(column, parse, default, at(_STAND_IN_DAY))

    def path(
        self, column: str, zones: Collection[str], default: D | _Cell = _Cell.REQUIRED
    ) -> str | D:
        def parse(text: str) -> str:
            return known_path(re.sub(" ?[-\u2010-\u2014\u2212] ?", "-", one_line(text)), zones)

        return self._read(column, parse, default, "")

    def choice(
        self, column: str, options: Collection[Word], default: D | _Cell = _Cell.REQUIRED
    ) -> Word | D:
        """One of the options, whatever its case and spacing."""

        def parse(text: str) -> Word:
            key = key_of(text)
            for option in options:
                if key_of(option) == key:
                    return option
            raise ValueError(f"{quoted(text)} is not one of {', '.join(options)}")

        return self._read(column, parse, default, next(iter(options)))

    def flag(self, column: str, default: D | _Cell = _Cell.REQUIRED) -> bool | D:
        return self._read(column, yes_or_no, default, False)

    def _number(self, column: str, text: str) -> Decimal:
        return parse_number(text, lambda text: self._sheet.conventions.decimal_mark(column, text))

    def _read(
        self, column: str, parse: Callable[[str], T], default: D | _Cell, stand_in: T
    ) -> T | D:
        text = self.raw(column)
        if not text:
            if not isinstance(default, _Cell):
                return default
            self.fault(column, "a value is needed, but the cell is empty")
        elif isinstance(text, Unreadable):
            self.fault(column, str(text))
        else:
            try:
                return parse(text)
            except ValueError as error:
                self.fault(column, str(error))
            except Invalid as refusal:
                self.fault(column, refusal.detail)
        return stand_in
