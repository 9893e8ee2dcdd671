"""Accounting for the parts of a table that are not read: titles, other columns and some rows.

Each such part is named in a warning. If it would change what the rows mean, the file is refused.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from tr_shared.files.cells import Line
from tr_shared.files.dates import time_zone
from tr_shared.files.faults import listed, quoted, rows_named
from tr_shared.files.headers import TIME_ZONE, Header, Heading
from tr_shared.files.layouts import key_of
from tr_shared.files.meanings import CANCELLED, OTHER_TIME_ZONE, STANDING, STATUS_HEADINGS, plain
from tr_shared.files.numbers import parse_number
from tr_shared.files.source import Source
from tr_shared.files.worksheets import Worksheet
from tr_shared.market_time import EST

Fault = tuple[int | None, str]
"""A row's number and a cause."""

# The line that tells a spreadsheet the separator, and the comments that open IESO's CSV reports.
_KNOWN_TITLE = re.compile(r"sep=.?|\\\\(.* Report|Created at [-0-9: ]+|For [0-9]{4})", re.I)
_ZONE_IN_TITLE = re.compile(rf"\b(?:times?|timezone|hours?)\b[^0-9]{{0,20}}?\b({TIME_ZONE})\b")
_TOTAL = re.compile(r"(?:grand |sub-? ?)?(?:totals?|sum)\b.*|.* (?:sub)?total:?", re.I)
_FIRST_COLUMNS = ("path", "sink", "date", "DeliveryDate", "Interval Start")
_PANDAS_INDEX = "unnamed0"


def cell(cells: Sequence[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def title_text(cells: Sequence[str]) -> str:
    return " ".join(filter(None, cells))


def check_titles(
    source: Source, header: Header, titles: Sequence[Line], sheet_name: str
) -> Iterator[Fault]:
    """Name the rows above the header, and take the time zone from them if they state one."""
    unknown = [line for line in titles if not _KNOWN_TITLE.fullmatch(title_text(line[1]))]
    if unknown:
        texts = listed(quoted(title_text(cells)) for _, cells in unknown)
        numbers = rows_named(number for number, _ in unknown)
        source.warn(f"The text above the header, in {numbers}, is not part of the table: {texts}.")
    layout = header.layout
    said: list[tuple[int | None, str]] = [(n, text) for n, cells in unknown for text in cells]
    for number, text in (*said, (None, sheet_name)):
        words = text.casefold()
        advice = [each.advice for each in layout.meanings if re.search(each.in_title, words)]
        if zone := _ZONE_IN_TITLE.search(words):
            header.time_zone = zone[1]
            if OTHER_TIME_ZONE in layout.meanings and not layout.moments:
                advice += [OTHER_TIME_ZONE.advice] * (time_zone(zone[1]) != EST)
        yield from ((number, f"the title says {quoted(text)}, but {each}") for each in advice)


def without_totals(source: Source, header: Header, lines: list[Line]) -> list[Line]:
    """Leave out each row that is labelled as a total, and a last row that is the sum of the MW.

    Such a row has no path or date. So a participant whose name is Total still bids.
    """
    place = next((header.places[each] for each in _FIRST_COLUMNS if each in header.places), None)
    if place is None or not lines:
        return lines

    def is_labelled(cells: Sequence[str]) -> bool:
        return _TOTAL.fullmatch(cell(cells, place) or next(filter(None, cells))) is not None

    totals = {number for number, cells in lines if is_labelled(cells)}
    last, cells = lines[-1]
    if "mw" in header.places and len(lines) > 2 and (last in totals or not cell(cells, place)):
        others = [line for line in lines[:-1] if line[0] not in totals]
        stated, summed = (_sum(each, header.places["mw"]) for each in (lines[-1:], others))
        if stated and stated == summed:
            totals.add(last)
        elif stated and summed and totals == {last} and len(header.steps) == 1:
            source.warn(f"The total in row {last} is {stated} MW, but the rows add up to {summed}.")
    if totals:
        source.warn(f"Totals were left out: {rows_named(totals)}.")
    return [line for line in lines if line[0] not in totals]


def _sum(lines: Sequence[Line], place: int) -> Decimal | None:
    with suppress(ValueError):
        texts = filter(None, (cell(cells, place) for _, cells in lines))
        return sum((parse_number(text, lambda _: ".") for text in texts), Decimal())
    return None


def cancelled_rows(
    source: Source, header: Header, lines: Sequence[Line], faults: list[Fault]
) -> set[int]:
    """The rows that a status column marks as cancelled. A status that is not known is a fault."""
    cancelled: set[int] = set()
    for heading in _status_columns(header):
        for status, numbers in values_under(heading, lines).items():
            if re.fullmatch(CANCELLED, plain(status)):
                cancelled.update(numbers)
                source.warn(f"{heading} is {quoted(status)} in {rows_named(numbers)}: left out.")
            elif not re.fullmatch(STANDING, plain(status)):
                cause = "it is not clear whether the row counts; write Active or Cancelled"
                faults.append((numbers[0], f"{heading} is {quoted(status)}, so {cause}"))
    return cancelled


def _status_columns(header: Header) -> list[Heading]:
    headings = header.headings if header.layout.has_status else ()
    return [each for each in headings if re.fullmatch(STATUS_HEADINGS, each.key)]


def values_under(heading: Heading, lines: Sequence[Line]) -> dict[str, list[int]]:
    """Each different value in a column, with the rows that have it."""
    rows: dict[str, list[int]] = {}
    for number, cells in lines:
        if text := cell(cells, heading.place):
            rows.setdefault(text, []).append(number)
    return rows


def unread_columns(header: Header, lines: Sequence[Line]) -> list[Heading]:
    """The columns that the layout does not read and does not know to be irrelevant."""
    width, used = max((len(cells) for _, cells in lines), default=0), header.used
    headless = (Heading(place, "", "") for place in range(len(header.headings), width))
    irrelevant = set(map(key_of, header.layout.irrelevant))
    return [
        each
        for each in (*header.headings, *headless)
        if each.place not in used and (each.key or _index_key(each, lines)) not in irrelevant
    ]


def _index_key(heading: Heading, lines: Sequence[Line]) -> str:
    """pandas writes its row numbers in a first column with no heading."""
    is_index = heading.place == 0 and all(cells[0].isdecimal() for _, cells in lines)
    return _PANDAS_INDEX if is_index else ""


def check_columns(source: Source, header: Header, lines: Sequence[Line]) -> Iterator[Fault]:
    """Name each filled column that is not read, and refuse one that changes the meaning."""
    meanings = [each for each in header.layout.meanings if each.unless_column not in header.places]
    filled = []
    for heading in unread_columns(header, lines):
        values = values_under(heading, lines)
        filled += [str(heading)] * bool(values)
        for text, numbers in values.items() if meanings else ():
            value = plain(text)
            if found := next((m for m in meanings if m.is_changed_by(heading.key, value)), None):
                yield numbers[0], f"{heading} is {quoted(text)}, but {found.advice}"
                break
    if filled:
        source.warn(f"These columns were not used: {listed(filled)}.")


def mention_hidden(source: Source, sheet: Worksheet, header: Header, lines: Sequence[Line]) -> None:
    """Name what was read although the workbook hides it or strikes it out."""
    numbers = {number for number, _ in lines}
    for what, rows in (("Hidden", sheet.hidden_rows), ("Struck-out", sheet.struck_rows)):
        if read := rows & numbers:
            source.warn(f"{what} rows count like any other, and were read: {rows_named(read)}.")
    if hidden := sorted(sheet.hidden_columns & header.used.keys()):
        names = listed(str(header.headings[place]) for place in hidden)
        source.warn(f"Hidden columns count like any other, and were read: {names}.")
