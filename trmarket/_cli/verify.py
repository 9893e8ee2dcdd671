"""`trmarket verify`."""

from pathlib import Path
from typing import Annotated

import typer

from trmarket._cli.output import JsonFlag, print_json


def verify(
    receipt: Annotated[Path, typer.Argument(help="One receipt, as JSON.")],
    proof: Annotated[Path, typer.Argument(help="The bid's proof, fetched after sealing.")],
    public_key: Annotated[
        list[str], typer.Option(help="The market's published key, in hex. May be repeated.")
    ],
    root: Annotated[
        str | None, typer.Option(help="The book root in the round's published results.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Check offline that a bid was in the book that cleared. Exits 1 if that is not shown."""
    from tr_bids.domain.receipts import Proof, Receipt, inclusion_faults
    from trmarket._records.folders import read_document

    held = read_document(receipt, Receipt, "a receipt")
    shown = read_document(proof, Proof, "a proof")
    faults = list(inclusion_faults(held, shown, [key.lower() for key in public_key]))
    if root is not None and root.lower() != shown.seal.root:
        faults.append("The proof is for another book than the one that cleared.")
    if as_json:
        print_json({"verified": not faults, "root": shown.seal.root, "faults": faults})
    elif faults:
        print("Not verified.", *faults)
    else:
        bid = held.bid
        print(f"Verified: {bid.participant}'s bid on {bid.path} is in the book of {held.round}.")
        print(f"Book root: {shown.seal.root}")
    raise typer.Exit(1 if faults else 0)
