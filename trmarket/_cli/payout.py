"""`trmarket payout`: work out what holdings earn, as the settlement service would."""

from collections import Counter
from datetime import date, datetime
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tr_shared.refusal import Invalid
from trmarket._cli.files import read
from trmarket._cli.output import JsonFlag, print_json, print_payouts, warn, with_plain_path

if TYPE_CHECKING:
    from tr_settlement.domain.payouts import Payouts
    from tr_settlement.domain.readings import Load
    from tr_shared.paths import Zone

_HOLDINGS = (
    "A table of participant, path, mw, start and end, both days included. It can also have "
    "time_of_use."
)
_PRICES = (
    "IESO's day-ahead intertie XML, a day-ahead or real-time price table, or a zip or folder of "
    "them. Repeat for more files; a later file corrects an earlier one."
)
_OUTAGES = (
    "IESO's outage limits report, or a table of path, start and end. A time with no offset is EST; "
    "an empty end is open."
)
_ADMINISTERED = "A price file whose prices replace the market's. Can be repeated."
_FAILED = "A day on which the day-ahead market failed. Can be repeated."


def _file(description: str) -> Any:
    return typer.Option(help=description, readable=False, show_default=False)


def payout(
    holdings: Annotated[Path, _file(_HOLDINGS)],
    prices: Annotated[list[Path], _file(_PRICES)],
    outages: Annotated[Path | None, _file(_OUTAGES)] = None,
    administered: Annotated[list[Path] | None, _file(_ADMINISTERED)] = None,
    day_ahead_failed: Annotated[
        list[datetime] | None, typer.Option(help=_FAILED, formats=["%Y-%m-%d"])
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Work out payouts from the first to the last day that the price files cover."""
    from tr_settlement.domain.outages import Outage
    from tr_settlement.domain.payouts import method_warnings, payouts, rates_from
    from tr_settlement.files.holdings import read_holdings
    from tr_settlement.files.outages import read_outages
    from tr_shared.files.archives import open_file_or_folder
    from tr_shared.paths import DEFAULT_ZONES
    from tr_shared.rulebook import Rulebook

    zones, rulebook = {zone.name: zone for zone in DEFAULT_ZONES}, Rulebook()
    positions = read(holdings, read_holdings, zones)
    files = [(path, False) for path in prices] + [(path, True) for path in administered or ()]
    loads = _in_order(files, zones)
    if not day_ahead_failed and all(load.series.keys() <= {"intertie_lmp"} for load in loads):
        detail = "There is no usable price: the files have the Intertie LMP, but rights are paid on"
        raise Invalid("bad_file", f"{detail} the External Congestion Price.")
    listed = read(open_file_or_folder(outages), read_outages, zones) if outages else []
    out = [Outage.of(each, outage=str(number)) for number, each in enumerate(listed, 1)]
    failed = [_failed_day(moment) for moment in day_ahead_failed or ()]
    rates = rates_from(loads, out, failed, rulebook, zones)

    for message in method_warnings(loads, rulebook):
        warn(message)
    first, last = rates[0].day, rates[-1].day
    if outside := sum(not each.overlaps(first, last) for each in positions):
        warn(f"The prices cover {first} to {last}, which leaves out {outside} of the holdings.")
    _show(payouts(positions, rates), as_json)


def _failed_day(moment: datetime) -> date:
    from tr_shared.market_time import in_market_time

    try:
        return in_market_time(moment).date()
    except ValueError as error:
        raise Invalid("bad_option", f"--day-ahead-failed {moment.date()}: {error}") from None


def _in_order(files: list[tuple[Path, bool]], zones: "dict[str, Zone]") -> "list[Load]":
    """Read the price files, and skip those that the service would skip if loaded in this order."""
    from tr_settlement.domain.load_review import superseded
    from tr_settlement.domain.readings import DayReadings
    from tr_settlement.files.prices import read_prices
    from tr_shared.files.archives import open_file_or_folder

    priced: dict[date, DayReadings] = {}
    seen = set()
    for path, administered in files:
        source = open_file_or_folder(path)
        if (fingerprint := (sha256(source.content).digest(), administered)) in seen:
            warn(f"{path} was skipped, because the same file was given before it.")
            continue
        loads = read(source, read_prices, zones, administered)
        stale = superseded(loads, priced)
        for reason in sorted(set(stale.values())):
            warn(f"{path} was skipped. {reason}")
        for load in (each for each in loads if each.day not in stale):
            seen.add(fingerprint)
            known = priced.get(load.day, DayReadings(day=load.day))
            priced[load.day] = known.with_load(load.but(load_id=str(path)))
    return [load for day in priced.values() for load in day.loads]


def _show(result: "Payouts", as_json: bool) -> None:
    first_gaps = {each.path: each for each in reversed(result.missing)}
    for path, count in Counter(each.path for each in result.missing).items():
        gap = first_gaps[path]
        hours = "1 hour is" if count == 1 else f"{count:,} hours are"
        warn(
            f"{path}: {hours} missing a price and left unsettled, from {gap.date} hour {gap.hour}."
        )
    document = result.model_dump(mode="json")
    document["payouts"] = list(map(with_plain_path, document["payouts"]))
    if as_json:
        print_json(document)
    else:
        print_payouts(f"Payouts from {result.start} to {result.end}", document["payouts"])
        print(f"Total: {document['total']}")
