"""What a participant's portfolio and the calculator's table of bids have in common."""

import re
from collections.abc import Sequence

from tr_shared.auctions import auction_of
from tr_shared.files import meanings
from tr_shared.files.faults import BadFile, listed, quoted, rows_named
from tr_shared.files.layouts import Layout, key_of
from tr_shared.files.mentions import unread_columns, values_under
from tr_shared.files.sheet import Sheet

_AUCTION_OR_ROUND = re.compile("((?:st|lt)[0-9]{8})?(?:(?:r|round)?([1-9]))?")
_AUCTION_HEADINGS = re.compile("(auction|round)(id|name|code|no|number)?")
_PERIOD_HEADINGS = re.compile(
    "(auction|delivery|validity)?(term|period|month)|auctiontype|(start|end)(date)?"
)


def bids_layout(
    name: str, required: Sequence[str], optional: Sequence[str], irrelevant: Sequence[str] = ()
) -> Layout:
    return Layout(
        name,
        required,
        optional,
        fallbacks={
            "price": ("bid_price",),
            "mw": ("quantity", "qty", "bid_mw"),
            "submitted_at": ("submitted_date", "submitted_time") * ("submitted_at" in optional),
            "round": ("round", "round_id", "round_number"),
            "auction": ("auction", "auction_id", "auction_name"),
        },
        irrelevant=("offered_mw", "reserve_price", *irrelevant),
        meanings=(
            *meanings.OF_RIGHTS,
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


def check_one_round(sheet: Sheet, round_: str | None = None) -> None:
    """Refuse rows that are for several auctions or rounds, and fault those for another round."""
    header = sheet.header
    read = [header.headings[header.places[c]] for c in ("auction", "round") if c in header.places]
    for heading in (*read, *unread_columns(header, sheet.lines)):
        values = values_under(heading, sheet.lines)
        if round_ and heading in read:
            values = _unchecked(sheet, header.used[heading.place], values, round_)
            if len(values) == 1:
                said = f"{heading} is {quoted(*values)}"
                sheet.source.warn(f"{said}, which was not checked. The bids are for {round_}.")
        elif not (
            _AUCTION_HEADINGS.fullmatch(heading.key) or _PERIOD_HEADINGS.fullmatch(heading.key)
        ):
            values = {text: rows for text, rows in values.items() if _named(text)[0]}
        if len(set(map(key_of, values))) > 1:
            found = listed((f"{quoted(text)} in row {rows[0]}" for text, rows in values.items()), 5)
            cause = f"the rows are for more than one auction or round: {heading} is {found}"
            raise BadFile.because(sheet.name, f"{cause}; give each round a file of its own")


def _unchecked(
    sheet: Sheet, column: str, values: dict[str, list[int]], round_: str
) -> dict[str, list[int]]:
    """Fault each row that names another auction or round. Returns the values that name neither."""
    wanted, others = (key_of(auction_of(round_)), round_[-1]), {}
    wrong: dict[int, str] = {}
    for text, numbers in values.items():
        named = _named(text)
        if not any(named) and column != "round":
            others[text] = numbers
        elif not any(named) or any(a not in (None, b) for a, b in zip(named, wanted, strict=True)):
            wrong |= dict.fromkeys(numbers, text)
    for row in sheet.until_too_faulty({row.number: row for row in sheet.rows}.values()):
        if row.number in wrong:
            row.fault(column, f"this upload is for {round_}, not {quoted(wrong[row.number])}")
    return others


def _named(text: str) -> tuple[str | None, str | None]:
    """The key of the auction and the number of the round that a text names, if it does."""
    found = _AUCTION_OR_ROUND.fullmatch(key_of(text))
    return (found[1], found[2]) if found else (None, None)
