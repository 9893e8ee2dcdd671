"""Reading numbers as people write them: `-1250.5`, `$1,250.50`, `(1,250.50)`, `1 250,50 $`."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from decimal import Decimal

from tr_shared import bounds
from tr_shared.files.cells import StoredNumber, check_length
from tr_shared.files.faults import quoted

# A fast path for most cells. It leaves out numbers with exactly three decimals, because the point
# in `1.250` may separate thousands.
_PLAIN = re.compile(r"-?[0-9]{1,11}(?:\.(?:[0-9]{1,2}|[0-9]{4,12}))?")
_CURRENCY = r"(?:CAD ?\$?|CA?\$|\$(?: ?CAD?)?)"
_FORMATTED = re.compile(
    rf"(?P<before>[-+(]?) ?(?P<leading>{_CURRENCY})? ?(?P<inside>[-+(]?) ?"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<exponent>E[-+]?[0-9]{1,2})?"
    rf" ?(?P<after>[-)]?) ?(?:{_CURRENCY})? ?(?P<last>\)?)",
    re.I,
)
_SIGNS = {"": "", "+": "", "-": "-", "()": "-"}
_BY_DECIMAL_MARK = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other}' ])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{mark}](?P<fraction>[0-9]*))?"
    )
    for mark, other in (".,", ",.")
}
_PUNCTUATION = str.maketrans("\u2212\u2013\u2010\u2011\u2019", "----'", "\u200b\u200e\u200f")


def parse_number(text: str, decimal_mark: Callable[[str], str | None]) -> Decimal:
    """Read a number, or refuse it if its meaning cannot be settled.

    `decimal_mark` gives the file's decimal mark, or None if that is unknown. It is called only if
    the text has two meanings, as `1,250` has.
    """
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    readings = _readings(text)
    if not readings:
        check_length(text, "a number")
        raise ValueError(f"{quoted(text)} is not a number")
    number, *others = set(readings.values())
    if others:
        mark = decimal_mark(text)
        if mark is None:
            low, high = sorted(readings.values(), key=abs)
            raise ValueError(
                f"{quoted(text)} could be {low.normalize():f} or {high:f}, and nothing in the file "
                "settles which; write it with two or four decimals, or with no separator"
            )
        number = readings[mark]
    if number.copy_abs() > bounds.AMOUNT:
        raise ValueError(f"{quoted(text)} is beyond the largest number taken, {bounds.AMOUNT:,}")
    return number


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that the texts use, judged from those that make sense with only one mark.

    A workbook's stored numbers are ignored, because they do not show how its author types numbers.
    """
    typed = {text for text in texts if not isinstance(text, StoredNumber)}
    readings = (_readings(text) for text in typed if "." in text or "," in text)
    return {mark for reading in readings if len(reading) == 1 for mark in reading}


def _readings(text: str) -> dict[str, Decimal]:
    """The text's value under each decimal mark, point or comma, with which it makes sense."""
    if isinstance(text, StoredNumber):
        return {".": Decimal(text)} if Decimal(text).is_finite() else {}
    if len(text) > bounds.NUMBER_OR_DATE_CHARACTERS:
        return {}
    if any(unicodedata.category(each) == "No" for each in text):
        return {}  # Normalising would turn a footnote's raised 2 into a digit.
    tidy = " ".join(unicodedata.normalize("NFKC", text).translate(_PUNCTUATION).split())
    parts = _FORMATTED.fullmatch(tidy.removeprefix("'"))
    if not parts:
        return {}
    sign = _SIGNS.get("".join(parts.group("before", "inside", "after", "last")))
    if sign is None:
        return {}
    readings = {}
    for mark, pattern in _BY_DECIMAL_MARK.items():
        found = pattern.fullmatch(parts["digits"])
        if found and (found["whole"] or found["fraction"]):
            whole = re.sub("[^0-9]", "", found["whole"])
            exponent = parts["exponent"] or ""
            readings[mark] = Decimal(f"{sign}0{whole}.{found['fraction'] or ''}{exponent}")
    return readings
