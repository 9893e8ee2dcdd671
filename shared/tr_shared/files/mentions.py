"""Accounting for the parts of a table that are not read: other columns, totals and cancelled rows.

Each such part is named in a warning. If it would change what the rows mean, the file is refused.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import islice

from tr_shared.files.cells import Fault, Line, cell
from tr_shared.files.delimited import FIGURE
from tr_shared.files.faults import listed, quoted, rows_named
from tr_shared.files.headers import Header, Heading
from tr_shared.files.layouts import STEP_COLUMNS, key_of
from tr_shared.files.meanings import CANCELLED, FURTHER_STEPS, STANDING, STATUS_HEADINGS, plain
from tr_shared.files.numbers import parse_number
from tr_shared.files.source import Source
from tr_shared.files.worksheets import Worksheet

_TOTAL = re.compile(r"(?:grand |sub-? ?)?(?:totals?|sum)\b.*|.* (?:sub)?total:?", re.I)
_TOTAL_WORD = re.compile("total|sum", re.I)
_NEVER_A_NAME = ("subtotal", "sub total", "grand total")
_FIRST_COLUMNS = ("path", "sink", "date", "DeliveryDate", "Interval Start")
_PANDAS_INDEX = "unnamed0"


def without_totals(source: Source, header: Header, lines: list[Line]) -> list[Line]:
    """Leave out each row that is labelled as a total, and a last row that is the sum of the MW.

    Such a row has no path or date. So a participant whose name is Total still bids.
    """
    place = next((header.places[each] for each in _FIRST_COLUMNS if each in header.places), None)
    if place is None or not lines:
        return lines
    read = list(header.used)

    def is_labelled(cells: Sequence[str]) -> bool:
        first = next(filter(None, cells))
        if own := cell(cells, place):
            return bool(_TOTAL.fullmatch(own)) or first.casefold().replace("-", "") in _NEVER_A_NAME
        return any(_TOTAL.fullmatch(each) for each in (first, *(cell(cells, p) for p in read)))

    likely = (line for line in lines if _TOTAL_WORD.search(" ".join(line[1])))
    totals = {number for number, cells in likely if is_labelled(cells)}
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
    unread, statuses = unread_columns(header, lines), _status_columns(header)
    filled = [each for each in unread if any(cell(cells, each.place) for _, cells in lines)]
    for heading in filled:
        yield from islice(_changes_of_meaning(header, heading, lines), 1)
    if header.layout.has_steps:
        yield from _step_without_headings(header, lines)
    if unused := [str(each) for each in filled if each not in statuses]:
        source.warn(f"These columns were not used: {listed(unused)}.")


def _changes_of_meaning(header: Header, heading: Heading, lines: Sequence[Line]) -> Iterator[Fault]:
    rows, texts = values_under(heading, lines), defaultdict(list)
    for text in rows:
        texts[plain(text)].append(text)
    for meaning in header.layout.meanings:
        place = header.places.get(meaning.unless_column or "")
        safe = (
            {number for number, cells in lines if cell(cells, place)} if place is not None else ()
        )
        is_changed_by = meaning.test_for(heading.key)
        for value in filter(is_changed_by, texts):
            for text in texts[value]:
                cause = f"{heading} is {quoted(text)}; {meaning.advice}"
                yield from ((number, cause) for number in rows[text] if number not in safe)


def _step_without_headings(header: Header, lines: Sequence[Line]) -> Iterator[Fault]:
    """Two figures straight after the last step, with no heading, are most likely another step."""
    last = max(step[column] for step in header.steps for column in STEP_COLUMNS)
    if not any(each.text for each in header.headings[last + 1 : last + 3]):
        for number, cells in lines:
            if all(FIGURE.fullmatch(cell(cells, last + more)) for more in (1, 2)):
                where = f"columns {last + 2} and {last + 3} have figures but no heading"
                yield number, f"{where}; {FURTHER_STEPS.advice}"
                return


def mention_hidden(source: Source, sheet: Worksheet, header: Header, lines: Sequence[Line]) -> None:
    """Name what was read although the workbook hides it or strikes it out."""
    numbers = {number for number, _ in lines}
    for what, rows in (("Hidden", sheet.hidden_rows), ("Struck-out", sheet.struck_rows)):
        if read := rows & numbers:
            source.warn(f"{what} rows count like any other, and were read: {rows_named(read)}.")
    if hidden := sorted(sheet.hidden_columns & header.used.keys()):
        names = listed(str(header.headings[place]) for place in hidden)
        source.warn(f"Hidden columns count like any other, and were read: {names}.")
