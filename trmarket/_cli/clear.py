"""`trmarket clear`: clear a round from files, as the market would."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from tr_shared.refusal import Invalid
from trmarket._cli.files import read
from trmarket._cli.options import TimeOfUseOption, UncongestedPriceOption
from trmarket._cli.output import JsonFlag, print_json, print_table, warn, with_plain_path

if TYPE_CHECKING:
    from tr_shared.events.certificates import RoundTerms
    from tr_shared.products import OfProduct

_OFFERS = "A table with path and mw; optionally reserve_price ($0.01) and time_of_use."
_BIDS = (
    "One row per step: participant, path, price and mw; optionally side, time_of_use, submitted_at."
)
_LIMITS = "One row per shared limit and path: limit, mw, path and share."
_TIMES_OF_USE = (
    "A product that the round sells. Can be repeated. By default `all`, and both peak products too "
    "if the files name either."
)
_WARNINGS_SHOWN = 20


def clear(
    offers: Annotated[Path, typer.Option(help=_OFFERS, readable=False)],
    bids: Annotated[Path, typer.Option(help=_BIDS, readable=False)],
    limits: Annotated[Path | None, typer.Option(help=_LIMITS, readable=False)] = None,
    no_coupling: Annotated[
        bool, typer.Option("--no-coupling", help="Clear Michigan and New York separately.")
    ] = False,
    tie_break: Annotated[
        Literal["pro-rata", "largest-remainder", "equal-share"],
        typer.Option(help="How steps tied at the margin share the last MW."),
    ] = "pro-rata",
    time_of_use: Annotated[list[TimeOfUseOption] | None, typer.Option(help=_TIMES_OF_USE)] = None,
    uncongested_price: UncongestedPriceOption = "lowest-bid",
    skip_zero_bids: Annotated[
        bool,
        typer.Option("--skip-zero-bids", help="Leave out bids to buy at $0.00, and name them."),
    ] = False,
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
    from tr_clearing.files.bids import cautions, read_bids
    from tr_clearing.files.offers import on_sale, read_limits, read_offers
    from tr_shared.paths import DEFAULT_ZONES
    from tr_shared.products import TIMES_OF_USE, Product
    from tr_shared.rulebook import Rulebook

    rulebook = Rulebook()
    zones = {each.name for each in DEFAULT_ZONES} | set(map(_zone_name, zone or ()))
    rows = read(offers, read_offers, zones, rulebook)
    offered = on_sale(
        rows, [each for each in TIMES_OF_USE if each in (time_of_use or TIMES_OF_USE)]
    )
    book = read(bids, read_bids, offered, zones, skip_zero_bids)
    named = {each.path for each in rows} | {each.path for each in book}
    if not time_of_use and all(Product(name).time_of_use == "all" for name in named):
        offered = rows
    paths = {each.product.path for each in rows}
    terms = auction.round_terms(
        offered,
        rulebook,
        coupled=() if no_coupling else auction.COUPLED_PATHS,
        tie_break=tie_break,
        limits=read(limits, read_limits, paths, zones) if limits else (),
        resale=any(bid.sell_steps for bid in book),
        uncongested_price=uncongested_price,
    )
    _warn_of_some([*_blocked(terms), *cautions(book, offered, rulebook)])

    clearing = auction.clear(terms, book)
    document = {
        "paths": [_row(result) for result in clearing.results],
        "awards": _by_participant(clearing.awards),
        "sales": _by_participant(clearing.sales),
    }
    if explain:
        document["explanations"] = _by_participant(auction.explain_all(terms, book, clearing))
        document["sale_explanations"] = _by_participant(
            auction.explain_sales(terms, book, clearing)
        )
    if as_json:
        print_json(document)
    else:
        _print(document, terms.resale)


def _blocked(terms: "RoundTerms") -> Iterator[str]:
    from tr_clearing.domain.auction_clearing import blocked_paths

    nothing = "no new MW" if terms.resale else "nothing"
    for path, other in blocked_paths(terms).items():
        yield f"{path} can sell {nothing}, because it is coupled with {other}, which offers 0 MW"
    for path, limit in blocked_paths(terms, "shared").items():
        yield f"{path} can sell {nothing}, because the limit {limit} is 0 MW"


def _row(model: "OfProduct") -> dict[str, Any]:
    row = with_plain_path(model.model_dump(mode="json"))
    return {"path": row["path"], "time_of_use": model.time_of_use} | row


def _by_participant(models: Mapping[str, Sequence["OfProduct"]]) -> list[dict[str, Any]]:
    return [{"participant": name, **_row(each)} for name, own in models.items() for each in own]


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


def _print(document: Mapping[str, Sequence[dict[str, Any]]], resale: bool) -> None:
    has_peak_products = any(row["time_of_use"] != "all" for row in document["paths"])

    def table(title: str, rows: Iterable[dict[str, Any]]) -> None:
        hidden = () if has_peak_products else ("time_of_use",)
        print_table(title, [{k: v for k, v in row.items() if k not in hidden} for row in rows])

    table(
        "Paths",
        (
            row | {"resold_mw": row.get("resold_mw", 0)} if resale else row
            for row in document["paths"]
        ),
    )
    table("Awards", document["awards"])
    if resale:
        table("Sales", document["sales"])
    if "explanations" not in document:
        return
    bought, sold = document["explanations"], document["sale_explanations"]
    why = {(each["path"], each["time_of_use"]): each["price_detail"] for each in (*bought, *sold)}
    products = ((row["path"], row["time_of_use"]) for row in document["paths"])
    table(
        "Prices",
        ({"path": at[0], "time_of_use": at[1], "why": why[at]} for at in products if at in why),
    )
    table("Steps", _steps(bought, "awarded_mw"))
    if resale:
        table("Steps to sell", _steps(sold, "sold_mw"))


def _steps(explanations: Iterable[dict[str, Any]], traded: str) -> Iterator[dict[str, Any]]:
    for each in explanations:
        whose = {name: each[name] for name in ("participant", "path", "time_of_use")}
        for step in each["steps"]:
            figures = {name: step[name] for name in ("price", "mw", traded)}
            yield whose | figures | {"why": step["detail"]}
