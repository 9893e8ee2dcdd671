"""The cells of a table, and how names and yes-or-no answers are read from them.

Every cell is a string. Subclasses of `str` mark the cells about which a workbook tells us more
than their text.
"""

import re
import unicodedata
from collections.abc import Sequence

from tr_shared import bounds
from tr_shared.files.faults import quoted

Line = tuple[int, Sequence[str]]
"""A row's number and its cells."""
Fault = tuple[int | None, str]
"""A row's number and what is wrong with the row."""

_YES_OR_NO = dict.fromkeys(("yes", "y", "true", "on", "1", "oui", "vrai"), True) | dict.fromkeys(
    ("no", "n", "false", "off", "0", "non", "faux"), False
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\u00ad"))
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class StoredNumber(str):
    """A cell that a workbook stores as a number, so a point in it is certainly a decimal point."""


class PerHourNumber(StoredNumber):
    """A stored number that its cell's format shows in MWh, or per MWh."""


class Unreadable(str):
    """A cell that has no value to read, such as a formula error. Its text gives the reason."""


def cell(cells: Sequence[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def one_line(text: str) -> str:
    """Tidy a name into one line, and refuse it if it is too long or cannot be printed.

    Accents, spacing and invisible characters are normalised. Otherwise two spellings that look the
    same could make one firm be read as two.
    """
    line = " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())
    if len(line) > bounds.TEXT_CHARACTERS:
        raise ValueError(f"text can have at most {bounds.TEXT_CHARACTERS} characters")
    if not line or _CONTROL.search(line):
        raise ValueError(f"{quoted(text)} holds a character that cannot be printed")
    return line


def check_length(text: str, what: str) -> None:
    """Refuse a number or a date that is too long to be one."""
    if len(text) > (most := bounds.NUMBER_OR_DATE_CHARACTERS):
        raise ValueError(f"{quoted(text)} is not {what}, which has at most {most} characters")


def yes_or_no(text: str) -> bool:
    if text.casefold() not in _YES_OR_NO:
        raise ValueError(f"{quoted(text)} is not yes or no")
    return _YES_OR_NO[text.casefold()]
