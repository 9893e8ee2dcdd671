"""`trmarket demo`."""

import sys
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tr_shared.refusal import Invalid, Refusal
from trmarket._cli.databases import run_on
from trmarket._cli.output import JsonFlag, print_json, print_payouts, print_table, with_plain_path

if TYPE_CHECKING:
    from tr_shared.settings import Settings
    from trmarket._demo.outcome import Outcome
    from trmarket._demo.prices import Prices


def demo(
    more_prices: Annotated[list[Path] | None, typer.Argument(hidden=True, metavar="")] = None,
    prices: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE...", help="Price files. Without any, prices are generated."),
    ] = None,
    year: Annotated[bool, typer.Option("--year", help="Play twelve months, not one.")] = False,
    port: Annotated[
        int | None,
        typer.Option(
            min=0, max=65535, help="By default 8000, or with --exit a free one. 0 takes a free one."
        ),
    ] = None,
    data_dir: Annotated[
        Path | None, typer.Option(help="Keep the market in this new folder, not a temporary one.")
    ] = None,
    exit_: Annotated[bool, typer.Option("--exit", help="Stop, rather than keep serving.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Start a sandbox, play a market through the HTTP API, and say what happened."""
    from tr_shared import logs, settings
    from trmarket._demo import play
    from trmarket._demo.prices import choose
    from trmarket._host import process, storage

    if more_prices and not prices:
        raise Invalid("bad_argument", f"Give price files after --prices: {more_prices[0]}")
    chosen = choose([*(prices or ()), *(more_prices or ())], year=year)
    show = _Show(chosen, (0 if exit_ else 8000) if port is None else port, not exit_, as_json)
    sandbox = settings.from_environment(sandbox=True, clock_start=play.clock_start(chosen))
    logs.configure("error")
    with ExitStack() as stack:
        if data_dir:
            sandbox = storage.embedded_only(sandbox)
        else:
            data_dir = Path(
                stack.enter_context(tempfile.TemporaryDirectory("", "trmarket-demo-", "/tmp"))
            )
            data_dir.chmod(0o711)
        sandbox = stack.enter_context(storage.located(sandbox, data_dir, create=True))
        run_on(sandbox, _require_unused)
        process.run_until_stopped(show.run(sandbox))


async def _require_unused(settings: "Settings") -> None:
    """Before anything starts, so that the demo can never touch a market that is there."""
    from tr_shared.store.migrations import stored_version
    from trmarket._records.snapshot import connected

    async with connected(settings) as connections:
        for name, connection in connections.items():
            if await connection.run_sync(stored_version, name):
                detail = (
                    "There is a market here already. Use `trmarket serve`, or a new --data-dir."
                )
                raise Refusal("not_empty", detail)


@dataclass(frozen=True)
class _Show:
    prices: "Prices"
    port: int
    keep_serving: bool
    as_json: bool

    async def run(self, settings: "Settings") -> None:
        import asyncio

        import httpx

        from tr_shared.events.base import SERVICES
        from trmarket._demo import play
        from trmarket._host import server
        from trmarket.client import AsyncClient

        async with server.hosting(settings, SERVICES, port=self.port) as host:
            key = str(await host.first_operator_key())
            source = "generated too" if self.prices.generated else "from your files"
            self._print(f"The firms, bids and flows are generated. The prices are {source}.\n")
            direct = httpx.AsyncClient(timeout=300, trust_env=False)
            async with AsyncClient(host.url, key, retry_seconds=300, http=direct) as operator:
                stage, outcome = await play.play(operator, self.prices, self._say)
                if self.keep_serving:
                    await play.open_a_window(stage)
            self._report(outcome, host.url, {"operator": key, **stage.keys})
            if self.keep_serving:
                await asyncio.Event().wait()

    def _say(self, moment: datetime, text: str) -> None:
        self._print(f"{moment:%Y-%m-%d %H:%M}  {text}")

    def _print(self, line: str) -> None:
        print(line, file=sys.stderr if self.as_json else sys.stdout, flush=True)

    def _report(self, outcome: "Outcome", url: str, keys: dict[str, str]) -> None:
        document = outcome.model_dump(mode="json")
        for table in ("holdings", "payouts"):
            document[table] = list(map(with_plain_path, document[table]))
        if self.as_json:
            print_json(document | {"url": url, "keys": keys})
        else:
            print()
            print_payouts(f"Payouts from {outcome.start} to {outcome.end}", document["payouts"])
            print(f"Total: {document['total']}. Hours oversold: {outcome.oversold_hours}.\n")
            print_table("Money across all services", [document["money"]])
            print_table("Keys", [{"for": name, "key": key} for name, key in keys.items()])
            if self.keep_serving:
                print(f"The console is at {url}/ - sign in with a key. Ctrl-C stops the market.")
        sys.stdout.flush()
        if not outcome.is_sound:
            print("trmarket: the money does not balance, or an hour is oversold.", file=sys.stderr)
            raise typer.Exit(1)
