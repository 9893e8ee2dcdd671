"""Every cell is text. A workbook knows more about some of them, and says so by their type."""

import re
import unicodedata
from collections.abc import Sequence

from tr_shared import bounds
from tr_shared.files.faults import quoted

Line = tuple[int, Sequence[str]]
"""A row's number and its cells."""

_YES_OR_NO = dict.fromkeys(("yes", "y", "true", "on", "1", "oui", "vrai"), True) | dict.fromkeys(
    ("no", "n", "false", "off", "0", "non", "faux"), False
)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\u00ad"))
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class StoredNumber(str):
    """A number that a workbook holds as one, so its point is surely a decimal point."""


class Unreadable(str):
    """Stands for a cell that has no value to read. Its text is the reason."""


def one_line(text: str) -> str:
    """Names that look the same must be the same, or one firm would be read as two."""
    line = " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())
    if len(line) > bounds.TEXT_CHARACTERS:
        raise ValueError(f"text can have at most {bounds.TEXT_CHARACTERS} characters")
    if not line or _CONTROL.search(line):
        raise ValueError(f"{quoted(text)} holds a character that cannot be printed")
    return line


def yes_or_no(text: str) -> bool:
    if text.casefold() not in _YES_OR_NO:
        raise ValueError(f"{quoted(text)} is not yes or no")
    return _YES_OR_NO[text.casefold()]
