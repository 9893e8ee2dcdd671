"""Options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

DataDir = Annotated[
    Path | None,
    typer.Option(help="The folder of the embedded Postgres and of the signing key."),
]
Port = Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")]


class ServiceName(StrEnum):
    BIDS = "bids"
    CLEARING = "clearing"
    DEPOSITS = "deposits"
    SETTLEMENT = "settlement"


ServiceArgument = Annotated[ServiceName | None, typer.Argument(help="By default, all four.")]


def chosen_services(service: ServiceName | None) -> list[str]:
    return [each.value for each in ([service] if service else ServiceName)]
