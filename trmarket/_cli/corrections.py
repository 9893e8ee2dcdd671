"""The operator's commands that correct auctions, payments, loaded files and statements."""

from datetime import date
from typing import TYPE_CHECKING, Annotated, Any

import typer

from tr_shared.refusal import Invalid
from trmarket._cli.desk import Desk, Reason, reads, writes
from trmarket._cli.operator import InvoiceName, TimesOfUse, print_dollars_by_path
from trmarket._cli.options import pairs
from trmarket._cli.output import print_json, print_table

if TYPE_CHECKING:
    from tr_shared.models import Model

_LOAD = ("load_id", "kind", "name", "start", "end", "withdrawn")


@writes
def correct_auction(
    desk: Desk,
    auction: str,
    reason: Annotated[str, typer.Option(help="Why. It is published.")],
    reserve: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=PRICE", help="Other paths keep theirs. PATH=none removes one."),
    ] = None,
    coupling: Annotated[bool | None, typer.Option(help="Couple Michigan and New York.")] = None,
    tie_break: Annotated[
        str | None, typer.Option(help="A method, or `none` for the rulebook's.")
    ] = None,
    round_share: Annotated[
        list[str] | None, typer.Option(metavar="SHARE", help="One for each round, such as 0.25.")
    ] = None,
    time_of_use: TimesOfUse = None,
    resale: Annotated[bool | None, typer.Option(help="Let holders offer their rights.")] = None,
    uncongested_price: Annotated[str | None, typer.Option(help="lowest-bid or reserve.")] = None,
) -> None:
    """Correct an auction's terms, for the rounds that have not opened."""
    given = {
        "coupling": coupling,
        "tie_break": tie_break,
        "round_shares": round_share or None,
        "times_of_use": time_of_use or None,
        "resale": resale,
        "uncongested_price": uncongested_price,
    }
    terms: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    if tie_break and tie_break.lower() == "none":
        terms["tie_break"] = None
    if reserve:
        changes = pairs("--reserve", reserve, "ON-NY=5.00")
        prices = desk.client.get_auction(auction).reserve_prices | changes
        terms["reserve_prices"] = {k: v for k, v in prices.items() if str(v).lower() != "none"}
    if not terms:
        detail = "Give --reserve, --[no-]coupling, --tie-break, --round-share or another term."
        raise Invalid("bad_argument", detail)
    found = desk.write(desk.client.correct_auction, auction, terms | {"reason": reason})
    also = (name for name in ("times_of_use", "resale", "uncongested_price") if name in terms)
    desk.show(found, "Terms", "auction", "reserve_prices", "coupling", "tie_break", *also)


@reads
def payments(desk: Desk, participant: str, invoice: InvoiceName) -> None:
    """List an invoice's payments, with the numbers by which to reverse them."""
    found = desk.client.get_invoice(participant, invoice).model_dump(mode="json")
    rows = [{"number": number, **each} for number, each in enumerate(found["payments"], 1)]
    if desk.as_json:
        print_json({"items": rows})
    else:
        print_table(f"Payments of {invoice}, on which {found['owed']} is owed", rows)


@writes
def reverse_payment(
    desk: Desk,
    participant: str,
    invoice: InvoiceName,
    number: Annotated[int, typer.Argument(help="As `trmarket payments` lists it.")],
    reason: Reason,
) -> None:
    """Take back a payment that was recorded wrongly or bounced."""
    body = {"reason": reason}
    found = desk.write(desk.client.reverse_payment, participant, invoice, number, body)
    desk.show(found, "Reversed", "participant", "invoice", "amount", "owed", "status", "due_on")


@reads
def loads(desk: Desk) -> None:
    """List the files that were loaded, oldest first."""
    desk.show_list("Loads", desk.client.list_loads(), *_LOAD, "loaded_at")


@writes
def withdraw_load(
    desk: Desk,
    load_id: Annotated[str, typer.Argument(help="As `trmarket loads` lists it.")],
    reason: Reason,
) -> None:
    """Take back a loaded file. Its days are settled again from the loads that stand."""
    found = desk.write(desk.client.withdraw_load, load_id, {"reason": reason})
    _show_with_dollars(desk, found, "Withdrawn", *_LOAD)


@writes
def correct_day(
    desk: Desk,
    day: Annotated[date, typer.Argument(parser=date.fromisoformat, help="Such as 2025-09-01.")],
    reason: Reason,
    through: Annotated[
        str | None, typer.Option(metavar="DAY", help="Correct the days up to this one too.")
    ] = None,
    method: Annotated[str | None, typer.Option(help="The payout method.")] = None,
    price_cap: Annotated[str | None, typer.Option(metavar="PRICE")] = None,
    location: Annotated[
        list[str] | None, typer.Option(metavar="ZONE=LOCATION", help="A zone's pricing location.")
    ] = None,
) -> None:
    """Settle days again under the method, price cap or pricing locations they should have had."""
    if not (method or price_cap or location):
        raise Invalid("bad_argument", "Give --method, --price-cap or --location.")
    body = {
        "through": through,
        "method": method,
        "price_cap": price_cap,
        "locations": pairs("--location", location or [], "NY=NY.ROSETON_NYSI"),
        "reason": reason,
    }
    found = desk.write(desk.client.correct_day_terms, day, body)
    _show_with_dollars(desk, found, "Corrected", "days")


@writes
def withdraw_ruling(desk: Desk, participant: str, disagreement: str, reason: Reason) -> None:
    """Open a notice of disagreement again, and take back the ruling's adjustment."""
    found = desk.write(desk.client.withdraw_ruling, participant, disagreement, {"reason": reason})
    desk.show(found, "Open again", "participant", "disagreement", "statement", "status")


@writes
def withdraw_credit(desk: Desk, participant: str, credit: str, reason: Reason) -> None:
    """Take back a congestion management settlement credit."""
    found = desk.write(desk.client.withdraw_credit, participant, credit, {"reason": reason})
    desk.show(found, "Withdrawn", "participant", "credit", "trading_day", "amount")


def _show_with_dollars(desk: Desk, answer: "Model", title: str, *columns: str) -> None:
    desk.show(answer, title, *columns)
    if not desk.as_json:
        print_dollars_by_path([answer.model_dump(mode="json")])
