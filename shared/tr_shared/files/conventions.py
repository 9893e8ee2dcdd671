"""What a file's other values say about one that has two meanings."""

from collections.abc import Iterator, Mapping, Sequence

from tr_shared.files.cells import Line
from tr_shared.files.dates import Orders, orders_shown
from tr_shared.files.numbers import decimal_marks


class Conventions:
    """The value's own column is asked first, then all the columns that are read.

    Each answer takes a pass over the file, so it is worked out only when needed, and once.
    """

    def __init__(
        self, lines: Sequence[Line], places: Mapping[str, int], separator: str | None
    ) -> None:
        self._lines = lines
        self._places = places
        self._separator = separator
        self.text_columns: set[str] = set()
        """Read as names, so an id such as `1.1` says nothing of how numbers are written."""
        self._marks: dict[str, set[str]] = {}
        self._orders: dict[str, Orders] = {}

    def decimal_mark(self, column: str, text: str) -> str | None:
        marks = self._marks_in(column)
        if not marks:
            marks = set().union(*map(self._marks_in, self._places.keys() - self.text_columns))
            if "," in marks and "." in text and self._separator != ";":
                return None  # Too little to make a thousand times more of `1.250`.
        if marks:
            return next(iter(marks)) if len(marks) == 1 else None
        # Places that write a decimal comma separate cells with semicolons, and put `$` last.
        if self._separator == "," or text.lstrip("-+( ").startswith("$"):
            return "."
        return "." if "." in text and self._separator != ";" else None

    def date_orders(self, column: str) -> Orders:
        own = self._orders_in(column)
        return own if len(own) <= 1 else own.intersection(*map(self._orders_in, self._places))

    def _marks_in(self, column: str) -> set[str]:
        if column not in self._marks:
            self._marks[column] = decimal_marks(self._texts(column))
        return self._marks[column]

    def _orders_in(self, column: str) -> Orders:
        if column not in self._orders:
            self._orders[column] = orders_shown(self._texts(column))
        return self._orders[column]

    def _texts(self, column: str) -> Iterator[str]:
        place = self._places[column]
        return (cells[place] for _, cells in self._lines if place < len(cells))
