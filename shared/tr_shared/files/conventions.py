"""How a file writes numbers and dates, judged from its unambiguous values.

`1,250` and `03/04/2026` each have two meanings. Other values in the same file, such as `7,50` or
`25/04/2026`, can show which is meant.
"""

from collections.abc import Iterator, Mapping, Sequence

from tr_shared.files.cells import Line
from tr_shared.files.dates import DateOrders, orders_that_fit
from tr_shared.files.numbers import decimal_marks


class Conventions:
    """Looks for evidence in a value's own column first, and then in the layout's other columns.

    Examining a column takes a pass over the file, so it is done only when needed, and only once.
    """

    def __init__(
        self, lines: Sequence[Line], places: Mapping[str, int], separator: str | None
    ) -> None:
        self._lines = lines
        self._places = places
        self._separator = separator
        self.text_columns: set[str] = set()
        """Columns read as text. They are no evidence, since `1.1` in one may be an id."""
        self._marks: dict[str, set[str]] = {}
        self._orders: dict[str, DateOrders] = {}

    def decimal_mark(self, column: str, text: str) -> str | None:
        """The decimal mark of the ambiguous number `text`, or None if the file does not settle it.

        If the evidence shows exactly one mark, that is the mark. If it shows both, nothing is
        settled. With no evidence, the mark is a point in any of these cases:

        - The file separates its cells with commas.
        - The number starts with `$`.
        - The number contains a point, and the file does not separate its cells with semicolons.
        """
        marks = self._marks_in(column)
        if not marks:
            marks = set().union(*map(self._marks_in, self._places.keys() - self.text_columns))
            if "," in marks and "." in text and self._separator != ";":
                # A decimal comma in another column is too little evidence to read `1.250` as 1250.
                return None
        if marks:
            return next(iter(marks)) if len(marks) == 1 else None
        # Locales that write a decimal comma separate cells with semicolons, and put `$` last.
        if self._separator == "," or text.lstrip("-+( ").startswith("$"):
            return "."
        return "." if "." in text and self._separator != ";" else None

    def date_orders(self, column: str) -> DateOrders:
        """The orders of year, month and day that fit the column's dates.

        If several orders fit, only those that also fit the other columns' dates are kept.
        """
        own = self._orders_in(column)
        return own if len(own) <= 1 else own.intersection(*map(self._orders_in, self._places))

    def _marks_in(self, column: str) -> set[str]:
        if column not in self._marks:
            self._marks[column] = decimal_marks(self._texts(column))
        return self._marks[column]

    def _orders_in(self, column: str) -> DateOrders:
        if column not in self._orders:
            self._orders[column] = orders_that_fit(self._texts(column))
        return self._orders[column]

    def _texts(self, column: str) -> Iterator[str]:
        place = self._places[column]
        return (cells[place] for _, cells in self._lines if place < len(cells))
