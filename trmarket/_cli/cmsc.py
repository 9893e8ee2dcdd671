"""`trmarket cmsc`: check congestion management settlement credits."""

from pathlib import Path
from typing import Annotated

import typer

from trmarket._cli.files import read
from trmarket._cli.output import JsonFlag, print_json, print_table

_COLUMNS = (
    "A table with id, kind, market_price, schedule_mw, dispatch_mw, actual_mw, price and "
    "mw; optionally minutes (60) and replacement (yes or no). Kind is generator, importer, load or "
    "exporter. Rows with one id are the steps of one curve, each with its own MW."
)


def cmsc(
    transactions: Annotated[Path, typer.Argument(help=_COLUMNS, readable=False)],
    as_json: JsonFlag = False,
) -> None:
    """Work out congestion management settlement credits, with and without replacement prices."""
    from tr_settlement.domain.cmsc import credits_for
    from tr_settlement.files.cmsc import read_transactions
    from tr_shared.rulebook import Rulebook

    result = credits_for(read(transactions, read_transactions), Rulebook())
    document = result.model_dump(mode="json")
    if as_json:
        print_json(document)
    else:
        print_table("Credits", document["credits"])
        print(f"Total: {document['total']}")
