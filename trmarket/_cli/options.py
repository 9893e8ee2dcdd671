"""Options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from tr_shared.refusal import Invalid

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


class TimeOfUseOption(StrEnum):
    ALL = "all"
    ON_PEAK = "on-peak"
    OFF_PEAK = "off-peak"


UncongestedPriceOption = Annotated[
    Literal["lowest-bid", "reserve"],
    typer.Option(help="What a product costs if it loads no full limit."),
]


def pairs(option: str, given: list[str], example: str) -> dict[str, Any]:
    pairs: dict[str, Any] = {}
    for each in given:
        name, _, value = each.partition("=")
        if not value or name.upper() in pairs:
            detail = f"{option} takes each name once, as {example}, not {each}."
            raise Invalid("bad_argument", detail)
        pairs[name.upper()] = value
    return pairs
