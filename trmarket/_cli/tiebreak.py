"""`trmarket tiebreak`: share the last capacity among offers tied in a Capacity Auction."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Any

import typer

from tr_shared.refusal import Invalid
from trmarket._cli.files import read
from trmarket._cli.output import JsonFlag, print_json, print_table, warn

_COLUMNS = (
    "A table with offer, mw, type (full or partial) and submitted_at; "
    "optionally cleared_mw and limit."
)
_LIMIT = "The MW left for the offers whose limit column says NAME. Can be repeated."


def tiebreak(
    offers: Annotated[Path, typer.Argument(help=_COLUMNS, readable=False)],
    capacity: Annotated[str, typer.Option(metavar="MW", help="The MW left for all tied offers.")],
    limit: Annotated[list[str] | None, typer.Option(metavar="NAME=MW", help=_LIMIT)] = None,
    as_json: JsonFlag = False,
) -> None:
    """Break a Capacity Auction tie, showing each step."""
    from tr_clearing.domain.capacity_tie_break import CapacityTie, break_tie
    from tr_clearing.files.capacity_offers import read_capacity_offers

    capacity_mw, limits = _megawatts("--capacity", capacity), _limits(limit or ())
    tied = read(offers, read_capacity_offers, limits)
    for name in sorted(set(limits) - {offer.limit for offer in tied}):
        warn(f"no offer is under the limit {name}, so it changes nothing")
    result = break_tie(CapacityTie(capacity_mw=capacity_mw, limits=limits, offers=tuple(tied)))
    document = result.model_dump(mode="json")
    if as_json:
        print_json(document)
        return
    print_table("Allotments", [_allotment_row(each) for each in document["allotments"]])
    print_table("Sharings", [_sharing_row(each) for each in document["sharings"]])
    print(f"Unallotted: {document['unallotted_mw']} MW")


def _megawatts(option: str, text: str) -> Decimal:
    from pydantic import TypeAdapter, ValidationError

    from tr_clearing.domain.capacity_tie_break import Capacity
    from tr_shared import bounds

    try:
        return TypeAdapter[Decimal](Capacity).validate_python(text.strip())
    except ValidationError:
        rule = f"MW from 0 to {bounds.MEGAWATTS} with at most one decimal, such as 40.5"
        raise Invalid("bad_option", f"{option} needs {rule}, not {text!r}") from None


def _limits(options: Sequence[str]) -> dict[str, Decimal]:
    from tr_clearing.domain.capacity_tie_break import MAX_LIMITS
    from tr_shared import bounds

    if len(options) > MAX_LIMITS:
        raise Invalid("bad_option", f"--limit can be given at most {MAX_LIMITS} times")
    limits: dict[str, Decimal] = {}
    for option in options:
        words, _, mw = option.rpartition("=")
        name = " ".join(words.split())
        if not (0 < len(name) <= bounds.TEXT_CHARACTERS and name.isprintable()):
            raise Invalid("bad_option", f"--limit needs NAME=MW, such as NY=12.5, not {option!r}")
        if name.casefold() in map(str.casefold, limits):
            raise Invalid("bad_option", f"--limit {name} is given twice")
        limits[name] = _megawatts(f"--limit {name}", mw)
    return limits


def _allotment_row(allotment: dict[str, Any]) -> dict[str, Any]:
    return {
        "offer": allotment["offer"],
        **dict(zip(("equal", "proportional", "by_time"), allotment["steps"], strict=True)),
        "mw": allotment["mw"],
        "outcome": allotment["outcome"].replace("_", " ").replace("mw", "MW"),
    }


def _sharing_row(sharing: dict[str, Any]) -> dict[str, Any]:
    return {
        "within": sharing["limit"] or "capacity",
        "mw": sharing["capacity_mw"],
        "equal_share": sharing["equal_share_mw"],
        "left_after_each_step": ", ".join(sharing["left_mw"]),
        "dropped": ", ".join(sharing["dropped"]) or None,
        "result": f"put aside: exceeds {sharing['exceeded']}" if sharing["exceeded"] else "stands",
    }
