"""The `trmarket` command. Each command imports what it needs when it runs, so help is instant."""

import io
import sys

import typer

from tr_shared.refusal import Refusal
from trmarket._cli import audit, upkeep
from trmarket._cli.clear import clear
from trmarket._cli.cmsc import cmsc
from trmarket._cli.payout import payout
from trmarket._cli.schedule import schedule
from trmarket._cli.serve import serve
from trmarket._cli.tiebreak import tiebreak
from trmarket._cli.verify import verify

app = typer.Typer(
    help="Run or use a market for electricity transmission rights.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
app.command()(serve)
for command in (
    audit.audit,
    audit.export,
    verify,
    upkeep.migrate,
    upkeep.rebuild,
    upkeep.backup,
    upkeep.restore,
    upkeep.operator_key,
):
    app.command()(command)
app.command()(clear)
app.command()(payout)
app.command()(schedule)
app.command()(tiebreak)
app.command()(cmsc)


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Names may not fit the locale.
    try:
        app(prog_name="trmarket")
    except Refusal as refusal:
        print(f"trmarket: {refusal.detail}", file=sys.stderr)
        sys.exit(2)
