"""Every cell is text. A workbook knows more about some of them, and says so by their type."""

from collections.abc import Sequence

Line = tuple[int, Sequence[str]]
"""A row's number and its cells."""


class StoredNumber(str):
    """A number that a workbook holds as one, so its point is surely a decimal point."""


class Unreadable(str):
    """Stands for a cell that has no value to read. Its text is the reason."""
