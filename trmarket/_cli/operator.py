"""The operator's daily work, on a running market."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from tr_shared.refusal import Invalid
from trmarket._cli.output import JsonFlag, print_json, print_table, warn
from trmarket._cli.remote import LOCAL, Key, Once, Url, market, show

Amount = Annotated[str, typer.Argument(help="Dollars, such as 1250.50.")]
Reference = Annotated[str | None, typer.Option(help="The bank's reference.")]


class FileKind(StrEnum):
    PRICES = "prices"
    FLOWS = "flows"
    CAPABILITY = "capability"
    OUTAGES = "outages"


def announce(
    auction: Annotated[str, typer.Argument(help="Such as ST_20250901.")],
    opens: Annotated[list[str], typer.Option(metavar="DAY", help="One for each round.")],
    offer: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=MW", help="Without any, each path offers its quantity by rule."),
    ] = None,
    coupling: Annotated[bool, typer.Option(help="Couple Michigan and New York.")] = True,
    tie_break: Annotated[str | None, typer.Option(help="By default, the rulebook's.")] = None,
    url: Url = LOCAL,
    key: Key = None,
    as_json: JsonFlag = False,
) -> None:
    """Announce an auction."""
    offers: dict[str, int] = {}
    for each in offer or ():
        path, _, mw = each.upper().partition("=")
        if not mw.isdecimal() or path in offers:
            raise Invalid("bad_offer", f"--offer takes each path once, as ON-NY=100, not {each}.")
        offers[path] = int(mw)
    terms = {"offers": offers or None, "coupling": coupling, "tie_break": tie_break}
    with market(url, key) as client:
        found = client.announce_auction({"auction": auction, "opens": opens, **terms})
    for caution in found.warnings:
        warn(caution.detail)
    show(found, as_json, auction, found.rounds, "round", "deposits_due", "opens_at", "closes_at")


def deposit(
    participant: str,
    amount: Amount,
    letter_from: Annotated[
        str | None, typer.Option(metavar="BANK", help="It is a letter of credit, not cash.")
    ] = None,
    received_on: Annotated[
        str | None, typer.Option(metavar="DAY", help="By default, today.")
    ] = None,
    reference: Reference = None,
    return_excess: Annotated[
        bool, typer.Option("--return-excess", help="Pay back what the auction leaves.")
    ] = False,
    once: Once = None,
    url: Url = LOCAL,
    key: Key = None,
    as_json: JsonFlag = False,
) -> None:
    """Record a deposit."""
    body = {
        "kind": "letter" if letter_from else "cash",
        "amount": amount,
        "bank": letter_from,
        "received_on": received_on,
        "reference": reference,
        "return_excess": return_excess,
    }
    with market(url, key, once) as client:
        found = client.record_deposit(participant, body)
    if found.too_late_for:
        warn(f"It is too late for {', '.join(found.too_late_for)}.")
    show(found, as_json, "Recorded", [found], "participant", "deposit_id", "kind", "amount")


def payment(
    participant: str,
    invoice: Annotated[str, typer.Argument(help="An auction's name, or a month of payouts.")],
    amount: Amount,
    value_date: Annotated[
        str | None, typer.Option(metavar="DAY", help="By default, today.")
    ] = None,
    reference: Reference = None,
    once: Once = None,
    url: Url = LOCAL,
    key: Key = None,
    as_json: JsonFlag = False,
) -> None:
    """Record a payment against an invoice."""
    body = {"amount": amount, "value_date": value_date, "reference": reference}
    with market(url, key, once) as client:
        found = client.record_payment(participant, invoice, body)
    show(found, as_json, "Recorded", [found], "participant", "invoice", "amount", "owed", "status")


def load(
    kind: FileKind,
    files: list[Path],
    administered: Annotated[
        bool, typer.Option("--administered", help="These prices replace the market's.")
    ] = False,
    again: Annotated[bool, typer.Option("--again", help="Even if loaded before.")] = False,
    url: Url = LOCAL,
    key: Key = None,
    as_json: JsonFlag = False,
) -> None:
    """Load files in the order given. Each is all or nothing, and a repeat changes nothing."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, SpinnerColumn

    from tr_shared.files import Source

    if administered and kind is not FileKind.PRICES:
        raise Invalid("bad_argument", "Only prices can be administered.")
    for file in files:
        Source.open(file)  # A name that is wrong should stop the first load, not the last.
    columns = (SpinnerColumn(), *Progress.get_default_columns(), MofNCompleteColumn())
    progress, loaded = Progress(*columns, console=Console(stderr=True), transient=True), []
    with market(url, key) as client, progress:
        for number, file in enumerate(progress.track(files, description="Loading"), 1):
            options = {"again": again} | ({"administered": True} if administered else {})
            result = getattr(client, f"load_{kind}")(file, **options).model_dump(mode="json")
            progress.console.print(
                f"{number} of {len(files)}: {file}", markup=False, highlight=False
            )
            for message in result.get("warnings", ()):
                warn(f"{file}: {message}")
            loaded.append({"file": str(file), **result})
    if as_json:
        print_json({"files": loaded})
    else:
        print_table("Loaded", [{k: v for k, v in row.items() if k != "warnings"} for row in loaded])


def outage(
    path: str,
    start: Annotated[str, typer.Option(metavar="TIME", help="EST, unless it has an offset.")],
    end: Annotated[str | None, typer.Option(metavar="TIME", help="Without it, still out.")] = None,
    reason: str | None = None,
    once: Once = None,
    url: Url = LOCAL,
    key: Key = None,
    as_json: JsonFlag = False,
) -> None:
    """Record an outage that takes a path's capability to zero."""
    with market(url, key, once) as client:
        found = client.record_outage({"path": path, "start": start, "end": end, "reason": reason})
    show(found, as_json, "Recorded", [found], "outage", "path", "start", "end")


def clock(
    to: Annotated[str | None, typer.Argument(metavar="[TIME]", help="Where to move it.")] = None,
    url: Url = LOCAL,
    key: Key = None,
    as_json: JsonFlag = False,
) -> None:
    """Show market time, or move a sandbox's clock forward and wait for all that falls due."""
    with market(url, key) as client:
        if to is not None:
            client.move_clock({"to": to})
            client.wait_until_idle()
        found = client.get_clock()
    show(found, as_json, "Market time", [found], "now", "sandbox")
