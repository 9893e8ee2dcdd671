"""The commands for limits that several paths share."""

from typing import Annotated

import typer

from trmarket._cli.desk import Desk, reads, writes
from trmarket._cli.options import pairs

_COLUMNS = ("limit", "mw", "shares")


@writes
def define_limit(
    desk: Desk,
    name: Annotated[str, typer.Argument(help="Such as West.")],
    mw: Annotated[int, typer.Argument(help="The most that the shares times the MW held can be.")],
    share: Annotated[
        list[str], typer.Option(metavar="PATH=SHARE", help="From 0 to 1. One for each path.")
    ],
) -> None:
    """Define or replace a shared limit, for every round that has not opened."""
    body = {"mw": mw, "shares": pairs("--share", share, "ON-NY=0.4")}
    desk.show(desk.write(desk.client.define_shared_limit, name, body), "Defined", *_COLUMNS)


@writes
def withdraw_limit(desk: Desk, name: str) -> None:
    """Withdraw a shared limit from every round that has not opened."""
    desk.show(desk.write(desk.client.withdraw_shared_limit, name), "Withdrawn", "limit")


@reads
def shared_limits(desk: Desk) -> None:
    """List the shared limits in force."""
    desk.show_list("Shared limits", desk.client.list_shared_limits(), *_COLUMNS)
