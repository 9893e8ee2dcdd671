"""Reading the files that a command is given, and telling the user what was not used in them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Concatenate, ParamSpec, TypeVar

from tr_shared.refusal import Refusal
from trmarket._cli.output import warn

if TYPE_CHECKING:
    from rich.progress import Progress

    from tr_shared.files import Source

P = ParamSpec("P")
T = TypeVar("T")


def read(
    file: "Path | Source",
    reader: "Callable[Concatenate[Source, P], T]",
    *args: P.args,
    **kwargs: P.kwargs,
) -> T:
    """Read a file with `reader`, and print the warnings. An archive gets a progress bar."""
    from tr_shared.files import Source

    source = Source.open(file) if isinstance(file, Path) else file
    refused = ""
    try:
        with progress_bar() as progress:
            return reader(tracked(source, progress), *args, **kwargs)
    except Refusal as refusal:
        refused = refusal.detail
        raise
    finally:
        for sentence in (each for each in source.warnings if each not in refused):
            warn(f"{source.name}: {sentence}")


def tracked(source: "Source", progress: "Progress") -> "Source":
    return replace(source, track=partial(progress.track, description="Reading"))


@contextmanager
def progress_bar() -> Iterator["Progress"]:
    """Bars on standard error, which show only in a terminal and go when the work is done."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, SpinnerColumn

    columns = (SpinnerColumn(), *Progress.get_default_columns(), MofNCompleteColumn())
    console = Console(stderr=True)
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        yield bar
