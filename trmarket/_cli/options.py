"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

DataDir = Annotated[
    Path | None,
    typer.Option(help="The folder of the embedded Postgres and of the signing key."),
]
Port = Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")]
