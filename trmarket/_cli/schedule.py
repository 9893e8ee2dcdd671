"""`trmarket schedule`: an auction's dates, from the days on which its windows open."""

from datetime import date
from typing import Annotated

import typer

from tr_shared.refusal import Invalid
from trmarket._cli.output import JsonFlag, print_json, print_table, warn

_AUCTION = "ST_YYYYMMDD for the month that starts that day, or LT_YYYYMMDD for the year."
_OPENS = "The day on which a window opens. Give one for each round."


def schedule(
    auction: Annotated[str, typer.Argument(help=_AUCTION)],
    opens: Annotated[list[str], typer.Option(metavar="DAY", help=_OPENS)],
    as_json: JsonFlag = False,
) -> None:
    """Work out an auction's dates, under the default rulebook and holidays."""
    from tr_clearing.domain import schedules
    from tr_clearing.domain.calendar import Calendar

    name, calendar = _auction(auction), Calendar.default()
    dates = schedules.schedule(calendar, name, calendar.windows(name, list(map(_day, opens))))
    for warning in dates.warnings:
        warn(warning.detail)
    if as_json:
        print_json(dates.model_dump(mode="json"))
        return
    steps = [("Pre-auction report", dates.pre_auction_report)]
    for number, round_ in enumerate(dates.rounds, 1):
        steps += [
            (f"Round {number} deposits due", round_.deposits_due),
            (f"Round {number} opens", round_.opens),
            (f"Round {number} closes", round_.closes),
        ]
    steps += [("Invoice", dates.invoice), ("Payment due", dates.payment_due)]
    steps.sort(key=lambda step: step[1])
    rows = [{"date": day, "day": f"{day:%a}", "what": what} for what, day in steps]
    print_table(f"{name}: {dates.start} to {dates.end}", rows)


def _auction(text: str) -> str:
    from pydantic import TypeAdapter, ValidationError

    from tr_shared.auctions import AuctionName

    try:
        return TypeAdapter[str](AuctionName).validate_python(text.strip().upper())
    except ValidationError:
        detail = f"{text!r} is not an auction. Use {_AUCTION}"
        raise Invalid("bad_auction_name", detail) from None


def _day(text: str) -> date:
    from tr_shared.files.dates import parse_day

    try:
        return parse_day(text.strip(), frozenset)
    except ValueError as error:
        cause = str(error).replace(", and the file's other dates do not settle which", "")
        raise Invalid("bad_option", f"--opens: {cause}") from None
