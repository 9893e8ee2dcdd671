"""`trmarket clear`: clear a round from files, as the market would."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from tr_shared.refusal import Invalid
from trmarket._cli.files import read
from trmarket._cli.output import JsonFlag, print_json, print_table, warn

_OFFERS = "A table with path and mw; optionally reserve_price ($0.01)."
_BIDS = "One row per step: participant, path, price and mw; optionally submitted_at."
_WARNINGS_SHOWN = 20


def clear(
    offers: Annotated[Path, typer.Option(help=_OFFERS, readable=False)],
    bids: Annotated[Path, typer.Option(help=_BIDS, readable=False)],
    no_coupling: Annotated[
        bool, typer.Option("--no-coupling", help="Clear Michigan and New York separately.")
    ] = False,
    tie_break: Annotated[
        Literal["pro-rata", "largest-remainder", "equal-share"],
        typer.Option(help="How steps tied at the margin share the last MW."),
    ] = "pro-rata",
    zone: Annotated[
        list[str] | None, typer.Option(help="A zone besides the usual ones. Can be repeated.")
    ] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Say why each step won or lost, and what set prices.")
    ] = False,
    as_json: JsonFlag = False,
) -> None:
    """Clear one auction round: who wins which rights, and at what price."""
    from tr_clearing.domain import auction_clearing as auction
    from tr_clearing.files.bids import cautions, read_bids, read_offers
    from tr_shared.paths import DEFAULT_ZONES
    from tr_shared.rulebook import Rulebook

    rulebook = Rulebook()
    zones = {each.name for each in DEFAULT_ZONES} | set(map(_zone_name, zone or ()))
    offered = read(offers, read_offers, zones, rulebook)
    book = read(bids, read_bids, offered, zones)
    coupled = () if no_coupling else auction.COUPLED_PATHS
    terms = auction.round_terms(offered, rulebook, coupled=coupled, tie_break=tie_break)
    for path, blocker in auction.blocked_paths(terms).items():
        warn(f"{path} can sell nothing, because it is coupled with {blocker}, which offers 0 MW")
    _warn_of_some(list(cautions(book, offered, rulebook)))

    clearing = auction.clear(terms, book)
    document = {
        "paths": [result.model_dump(mode="json") for result in clearing.results],
        "awards": [
            {"participant": participant, **award.model_dump(mode="json")}
            for participant, awards in clearing.awards.items()
            for award in awards
        ],
    }
    if explain:
        document["explanations"] = [
            {"participant": participant, **explanation.model_dump(mode="json")}
            for participant, explanations in auction.explain_all(terms, book, clearing).items()
            for explanation in explanations
        ]
    if as_json:
        print_json(document)
        return
    print_table("Paths", document["paths"])
    print_table("Awards", document["awards"])
    if explain:
        _print_explanations(document["explanations"])


def _zone_name(text: str) -> str:
    from pydantic import TypeAdapter, ValidationError

    from tr_shared.paths import ZoneName

    try:
        return TypeAdapter[str](ZoneName).validate_python(text.strip())
    except ValidationError:
        raise Invalid(
            "bad_option", f"--zone needs 2 to 12 letters or digits, not {text!r}"
        ) from None


def _warn_of_some(warnings: Sequence[str]) -> None:
    for warning in warnings[:_WARNINGS_SHOWN]:
        warn(warning)
    if len(warnings) > _WARNINGS_SHOWN:
        warn(f"and {len(warnings) - _WARNINGS_SHOWN:,} more like these")


def _print_explanations(explanations: Sequence[dict[str, Any]]) -> None:
    prices = {each["path"]: each["price_detail"] for each in explanations}
    print_table("Prices", [{"path": path, "why": prices[path]} for path in sorted(prices)])
    steps = [
        {
            "participant": each["participant"],
            "path": each["path"],
            "price": step["price"],
            "mw": step["mw"],
            "awarded_mw": step["awarded_mw"],
            "why": step["detail"],
        }
        for each in explanations
        for step in each["steps"]
    ]
    print_table("Steps", steps)
