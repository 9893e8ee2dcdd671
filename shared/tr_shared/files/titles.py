"""The rows above a table's header, and the name of its sheet.

They are named in a warning. They can state the table's time zone, and the file is refused if they
say anything else that changes what its rows mean.
"""

import re
from collections.abc import Iterator, Sequence

from tr_shared.files.cells import Fault, Line, cell
from tr_shared.files.dates import time_zone
from tr_shared.files.faults import listed, quoted, rows_named
from tr_shared.files.headers import TIME_ZONE, Header
from tr_shared.files.layouts import key_of
from tr_shared.files.meanings import OTHER_TIME_ZONE, plain
from tr_shared.files.source import Source
from tr_shared.market_time import EST

# The line that tells a spreadsheet the separator, and the comments that open IESO's CSV reports.
_KNOWN = re.compile(r"sep=.?|\\\\(.* Report|Created at [-0-9: ]+|For [0-9]{4})", re.I)
_PRINTING_TIME = re.compile(rf"[0-9]:[0-9]{{2}}(?: ?[ap]\.?m\.?)? ?\(?(?:{TIME_ZONE})\b")
_ZONE_PATTERNS = (
    re.compile(rf"\b(?:times?|timezone|hours?)\b[^0-9]{{0,20}}?\b({TIME_ZONE})\b"),
    re.compile(r"\btime ?zone\b[:= ]*(\S.*)"),
)
_ZONE_ALONE = re.compile(r"\b(?:(?:utc|gmt)(?: ?[-+] ?[0-9:]+)?|edt|ept)\b")
_STEP_LABEL = re.compile(
    "(step|bid|block|tier|tranche|segment|level)?([0-9]{1,2}(st|nd|rd|th)?|first|second|third)"
    "(step|bid|block|tier|tranche)?"
)


def text_of(cells: Sequence[str]) -> str:
    return " ".join(filter(None, cells))


def check(
    source: Source, header: Header, titles: Sequence[Line], sheet_name: str
) -> Iterator[Fault]:
    unknown = [line for line in titles if not _KNOWN.fullmatch(text_of(line[1]))]
    if unknown:
        texts = listed(quoted(text_of(cells)) for _, cells in unknown)
        numbers = rows_named(number for number, _ in unknown)
        source.warn(f"The text above the header, in {numbers}, is not part of the table: {texts}.")
        yield from _steps_told_apart(header, *unknown[-1])
    for number, cells in (*unknown, (None, [sheet_name])):
        text = text_of(cells)
        for meaning in header.layout.meanings:
            if meaning is OTHER_TIME_ZONE:
                is_changed = _take_zone(source, header, text)
            else:
                is_changed = bool(re.search(meaning.in_title, text.casefold())) or any(
                    number and re.fullmatch(meaning.telling, plain(each)) for each in cells
                )
            if is_changed:
                yield number, f"the title says {quoted(text)}; {meaning.advice}"


def _take_zone(source: Source, header: Header, text: str) -> bool:
    """Use the time zone that a title states. True if the table cannot be read in that zone.

    A title that only mentions a zone may mean something else by it, so that is not used.
    """
    words = _PRINTING_TIME.sub("", text.casefold())
    zone = next((found[1] for each in _ZONE_PATTERNS if (found := each.search(words))), "")
    if not zone and not header.time_zones and (mentioned := _ZONE_ALONE.search(words)):
        return time_zone(mentioned[0]) != EST
    if time_zone(zone) == EST:
        return False
    if not header.layout.moments or header.time_zone not in ("", zone):
        return True
    header.time_zone = zone
    source.warn(f"Times that name no zone are read as {zone.upper()}, as {quoted(text)} says.")
    return False


def _steps_told_apart(header: Header, number: int, cells: Sequence[str]) -> Iterator[Fault]:
    """Pairs of columns under titles such as two months are not the steps of one bid."""
    over = [cell(cells, step[name]) for step in header.steps[1:] for name in ("price", "mw")]
    for text in [each for each in over if each and not _STEP_LABEL.fullmatch(key_of(each))][:1]:
        cause = "so they may not be a further step of the same bid; remove the title or the columns"
        yield number, f"a price and MW stand under {quoted(text)}, {cause}"
