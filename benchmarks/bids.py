"""The closing-minute rush: accepted bids a second over HTTP, beside three baselines."""

import asyncio
import os
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from benchmarks.baselines import event_sourcing, textbook
from benchmarks.bench import PARTICIPANTS, PATHS, Bench, Figure, ratios
from benchmarks.load import bid_at
from tests.support import databases, processes
from tests.support.market import ROUND
from tests.support.replicas import until

SECONDS = 8


@asynccontextmanager
async def _baseline(module: str, database_url: str = "") -> AsyncIterator[str]:
    """One uvicorn process with uvloop and httptools, as trmarket has."""
    port = processes.free_port()
    server = await asyncio.create_subprocess_exec(
        *(sys.executable, "-m", "uvicorn", f"benchmarks.baselines.{module}:app"),
        *("--port", str(port), "--log-level", "warning"),
        env=os.environ | {"BASELINE_DATABASE_URL": database_url},
    )

    async def listening() -> bool:
        with suppress(OSError):
            (await asyncio.open_connection("127.0.0.1", port))[1].close()
            return True
        return False

    try:
        await until(listening)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.terminate()
        await server.wait()


async def measure(bench: Bench) -> list[Figure]:
    textbook_url, library_url = await bench.new_database(), await bench.new_database()
    async with (
        bench.venue() as venue,
        _baseline("textbook", textbook_url) as usual_url,
        _baseline("empty") as empty_url,
    ):
        keys = {trader.participant: trader.key for trader in venue.traders}
        await textbook.prepare(textbook_url, keys, ROUND, PATHS)
        warm_up = [await bid_at(bench, venue, url, 2) for url in (venue.server.url, usual_url)]
        ours, usual, empty, library = [], [], [], []
        for _ in range(bench.repeats):
            ours.append(await bid_at(bench, venue, venue.server.url, SECONDS))
            usual.append(await bid_at(bench, venue, usual_url, SECONDS))
            empty.append((await bid_at(bench, venue, empty_url, SECONDS)).per_second)
            rates = (
                event_sourcing.saves_per_second(library_url, PARTICIPANTS, threads, SECONDS / 2)
                for threads in (1, 4)
            )
            library.append(max(rates))
    await _check_stored(venue.database_url, sum(each.accepted for each in (warm_up[0], *ours)))

    rate, usual_rate = [each.per_second for each in ours], [each.per_second for each in usual]
    p99, usual_p99 = [each.p99_ms for each in ours], [each.p99_ms for each in usual]
    return [
        Figure("Bids accepted over HTTP", rate, "/s"),
        Figure("Textbook route", usual_rate, "/s"),
        Figure("`eventsourcing`, no HTTP", library, "/s"),
        Figure("Empty route", empty, "/s"),
        Figure("Against the textbook route", ratios(rate, usual_rate), "x", at_least=3),
        Figure("Against `eventsourcing`", ratios(rate, library), "x", at_least=2),
        Figure(
            "Share of the empty route", [100 * r for r in ratios(rate, empty)], "%", at_least=35
        ),
        Figure("p99 of a bid", p99, "ms"),
        Figure("p99 against the textbook route's", ratios(p99, usual_p99), "x", at_most=1),
    ]


async def _check_stored(url: str, acknowledged: int) -> None:
    [[stored]] = await databases.sql(
        url, "SELECT count(*) FROM bids.events WHERE type = 'BidAccepted'"
    )
    audit = processes.run("audit", database_url=url)
    if stored < acknowledged or audit.returncode:
        raise RuntimeError(
            f"{stored} of {acknowledged} bids are stored.\n{audit.stdout}{audit.stderr}"
        )
    print(f"The audit passed on the {stored:,} bids that this left behind.", file=sys.stderr)
