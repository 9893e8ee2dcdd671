"""A command prints readable tables or, with `--json`, one JSON document and nothing else."""

import json
import sys
from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import typer

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON document instead.")]


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2))


def with_plain_path(row: Mapping[str, Any]) -> dict[str, Any]:
    """A calculator's row has the path alone, with any time of use beside it."""
    return {**row, "path": row["path"].partition(".")[0]}


def print_payouts(title: str, rows: Sequence[Mapping[str, Any]]) -> None:
    """The time of use has a column only if some right is for peak hours."""
    if any("time_of_use" in row for row in rows):
        rows = [
            dict.fromkeys(("participant", "path", "time_of_use"), "all") | dict(row) for row in rows
        ]
    print_table(title, rows)


def print_table(title: str, rows: Sequence[Mapping[str, Any]]) -> None:
    """Print JSON-ready rows under their keys. Text is never read as markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if not rows:
        print(f"{title}: none")
        return
    table = Table(title=Text(title, "bold"), title_justify="left", box=box.SIMPLE_HEAD)
    for name in rows[0]:
        numeric = all(_is_number(row[name]) for row in rows if row[name] is not None)
        heading = name.replace("_", " ").replace("mw", "MW")
        table.add_column(heading, justify="right" if numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(_text(cell)) for cell in row.values()))
    Console(width=None if sys.stdout.isatty() else 200).print(table)


def print_counts(title: str, events: dict[str, int], as_json: bool) -> None:
    if as_json:
        print_json({"events": events})
    else:
        print_table(title, [{"service": name, "events": count} for name, count in events.items()])


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _text(cell: object) -> str:
    if isinstance(cell, dict):
        return _text([f"{name}={value}" for name, value in cell.items()])
    if isinstance(cell, list):
        return ", ".join(map(str, cell)) or "-"
    return "-" if cell is None else str(cell)


def _is_number(cell: object) -> bool:
    return str(cell).lstrip("-").replace(".", "", 1).isdigit()
