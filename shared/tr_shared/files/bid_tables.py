"""What a participant's portfolio and the calculator's table of bids have in common."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from tr_shared.auctions import auction_of, first_day_sold, months_sold
from tr_shared.files import meanings, product_columns
from tr_shared.files.dates import parse_day
from tr_shared.files.faults import BadFile, listed, quoted, rows_named
from tr_shared.files.headers import Heading
from tr_shared.files.layouts import Layout, key_of
from tr_shared.files.mentions import unread_columns, values_under
from tr_shared.files.sheet import Sheet
from tr_shared.market_time import month_end

_AUCTION_OR_ROUND = re.compile("((?:st|lt)[0-9]{8})?(?:(?:r|round)?([1-9]))?")
_AUCTION_NAME = re.compile("[sl]t_[0-9]{8}(-r[1-9])?$", re.I)
_AUCTION_HEADINGS = re.compile("(auction|round|rnd)(id|name|code|no|number)?")
_PERIOD_HEADINGS = re.compile(
    "(auction|delivery|validity)?(term|period|month)|delivery|auctiontype|(start|end)(date)?"
)
_BIDDER_HEADINGS = re.compile("(bidder|firm|company|(market)?participant)(id|name)?")
_NAMED_IN_TITLE = re.compile(r"\b(?:[sl]t_[0-9]{8}(?:-r[1-9])?|round [1-9])\b", re.I)
_TERMS = {"st": "st|short(term)?|month(ly)?", "lt": "lt|long(term)?|annual|year(ly)?"}


def bids_layout(
    name: str, required: Sequence[str], optional: Sequence[str], irrelevant: Sequence[str] = ()
) -> Layout:
    return Layout(
        name,
        required,
        (*optional, "side", "time_of_use"),
        aliases={"price": ("bid_price",), "mw": ("bid_mw",)},
        fallbacks={
            "participant": ("bidder", "market_participant") * ("participant" in required),
            "mw": ("quantity", "qty"),
            "submitted_at": ("submitted_date", "submitted_time") * ("submitted_at" in optional),
            "round": ("round", "round_id", "round_number"),
            "auction": ("auction", "auction_id", "auction_name"),
            **product_columns.SIDE_HEADINGS,
            **product_columns.TIME_OF_USE_HEADINGS,
        },
        irrelevant=("offered_mw", "reserve_price", "saleable_mw", *irrelevant),
        meanings=(
            *meanings.OF_RIGHTS,
            meanings.LAPSED_BIDS,
            meanings.PRICES_PER_HOUR,
            meanings.OTHER_UNITS,
            meanings.FURTHER_STEPS,
        ),
        moments=("submitted_at",) * ("submitted_at" in optional),
        has_steps=True,
        has_status=True,
    )


def leave_out_unbid_paths(sheet: Sheet) -> list[int]:
    """A template has a row for each path. Leave out those with no price or MW, and name them."""
    unbid = {
        row.number
        for row in sheet.rows
        if not (row.raw("price") or row.raw("mw")) and (row.raw("path") or row.raw("sink"))
    }
    sheet.rows = [row for row in sheet.rows if row.number not in unbid]
    if unbid:
        sheet.source.warn(f"There is no price and no MW, and so no bid, in {rows_named(unbid)}.")
    return sorted(unbid)


def check_one_round(sheet: Sheet) -> None:
    """Refuse a table whose rows are for several auctions, rounds or periods."""
    for heading, values in _about_the_round(sheet):
        if len(set(map(key_of, values))) > 1:
            raise _several(sheet, "auction or round", heading, values)


def check_upload(sheet: Sheet, round_: str) -> None:
    """Refuse a portfolio that says it is for another round, or is for several participants."""
    for heading, values in _about_the_round(sheet):
        is_round = sheet.header.used.get(heading.place) == "round"
        fits = {text: _fits(text, round_, _names_rounds(heading)) for text in values}
        wrong = {
            number: text
            for text, numbers in values.items()
            for number in numbers
            if fits[text] is False or (fits[text] is None and is_round)
        }
        for row in sheet.until_too_faulty({row.number: row for row in sheet.rows}.values()):
            if row.number in wrong:
                row.fault(
                    heading.text, f"this upload is for {round_}, not {quoted(wrong[row.number])}"
                )
        unclear = [] if is_round else [text for text in values if fits[text] is None]
        if unclear and len(set(map(key_of, values))) > 1:
            raise _several(sheet, "auction or round", heading, values)
        if unclear:
            said = f"{heading} is {quoted(unclear[0])}"
            sheet.source.warn(f"{said}, which was not checked. The bids are for {round_}.")
    for heading in unread_columns(sheet.header, sheet.lines):
        values = (
            values_under(heading, sheet.lines) if _BIDDER_HEADINGS.fullmatch(heading.key) else {}
        )
        if len(set(map(key_of, values))) > 1:
            raise _several(sheet, "participant", heading, values)
    named = [
        (n, each) for n, text in sheet.titles.items() for each in _NAMED_IN_TITLE.findall(text)
    ]
    if named and not any(_fits(each, round_, True) for _, each in named):
        number, other = named[0]
        cause = f"this upload is for {round_}, but the title says {quoted(other)}"
        raise BadFile.because(sheet.name, cause, number)


def _about_the_round(sheet: Sheet) -> Iterator[tuple[Heading, dict[str, list[int]]]]:
    """Each column that says which auction, round or period its rows are for, with its values."""
    header = sheet.header
    read = [header.headings[header.places[c]] for c in ("auction", "round") if c in header.places]
    for heading in (*read, *unread_columns(header, sheet.lines)):
        values = values_under(heading, sheet.lines)
        if _names_rounds(heading) or _PERIOD_HEADINGS.fullmatch(heading.key):
            yield heading, values
        elif len(named := {text: values[text] for text in filter(_AUCTION_NAME.match, values)}) > 1:
            yield heading, named


def _names_rounds(heading: Heading) -> bool:
    return _AUCTION_HEADINGS.fullmatch(heading.key) is not None


def _several(sheet: Sheet, what: str, heading: Heading, values: dict[str, list[int]]) -> BadFile:
    found = listed((f"{quoted(text)} in row {rows[0]}" for text, rows in values.items()), 5)
    cause = f"the rows are for more than one {what}: {heading} is {found}"
    return BadFile.because(sheet.name, f"{cause}; give each a file of its own")


def _fits(text: str, round_: str, may_be_number: bool) -> bool | None:
    """Whether a text names this round, its auction, its term or a time in its period.

    None if it names nothing of the kind.
    """
    auction, (named, number) = auction_of(round_), _named(text)
    if named or (number and may_be_number):
        return named in (None, key_of(auction)) and number in (None, round_[-1])
    for term, words in _TERMS.items():
        if re.fullmatch(words, key_of(text)):
            return auction.lower().startswith(term)
    with suppress(ValueError):
        first, last = first_day_sold(auction), month_end(months_sold(auction)[-1])
        for written in (text, f"{text}-01" if text[:4].isdecimal() else f"1 {text}"):
            with suppress(ValueError):
                return first <= parse_day(written, frozenset) <= last
    return None


def _named(text: str) -> tuple[str | None, str | None]:
    """The key of the auction and the number of the round that a text names, if it does."""
    found = _AUCTION_OR_ROUND.fullmatch(key_of(text))
    return (found[1], found[2]) if found else (None, None)
