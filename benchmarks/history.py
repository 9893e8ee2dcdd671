"""A log of 1,000,000 events: rebuilding from it, and what it costs a running service."""

import asyncio
import json
import random
import statistics
import sys
import time
from collections.abc import Awaitable, Callable
from functools import partial

import asyncpg

from benchmarks.bench import ABOUT_TENFOLD, PATHS, Bench, Figure, Venue, peak_megabytes, ratios
from benchmarks.load import bid_at
from tests.support import databases
from tests.support.market import ROUND, sandbox_settings
from tr_bids.commands import bids
from tr_bids.domain.submissions import PathBid
from tr_bids.files.portfolio import Submission
from tr_shared.settings import Settings
from tr_shared.store.answers import Attempt
from tr_shared.store.transaction import Origin, new_id
from tr_shared.store.writer import Job
from trmarket._host import server
from trmarket._records.rebuild import rebuild_service

FEW, SOME, MANY = 10_000, 100_000, 1_000_000
NOISE = 1.2
"""What "no more" allows for, since repeats of the same work differ by about this much."""


async def grow(bench: Bench, venue: Venue, events: int) -> None:
    """Real bids, signed, chained and with stored answers, but without the cost of HTTP."""
    chance = random.Random(events)
    steps = [
        [{"price": price - 20 * n, "mw": 5 << n} for n in range(3)] for price in range(100, 900)
    ]
    async with server.hosting(sandbox_settings(venue.database_url, bench.folder), ["bids"]) as host:
        store = host.replicas["bids"].store

        def job() -> Job:
            entry = bids.Entry(chance.choice(venue.traders).participant, ROUND, None)
            bid = PathBid(path=chance.choice(PATHS), steps=chance.choice(steps))
            command = partial(bids.submit, entry=entry, submission=Submission([bid]))
            return Job(
                command,
                Origin("benchmark", new_id()),
                Attempt(new_id(), ""),
                bids.rows_needed(entry, [bid.path]),
            )

        while (left := events - (await store.progress()).end.position) > 0:
            await asyncio.gather(*(store.writer.submit(job()) for _ in range(min(left, 1000))))
    await databases.sql(venue.database_url, "VACUUM ANALYZE")
    await venue.market.settle()


async def _seconds(work: Callable[[], Awaitable[object]]) -> float:
    started = time.perf_counter()
    await work()
    return time.perf_counter() - started


async def _in_own_process(side: str, url: str) -> tuple[float, float]:
    """Seconds, and peak memory in MB."""
    child = await asyncio.create_subprocess_exec(
        sys.executable, "-m", __name__, side, url, stdout=asyncio.subprocess.PIPE
    )
    seconds, megabytes = map(float, (await child.communicate())[0].split())
    return seconds, megabytes


async def _read_and_decode(url: str) -> None:
    connection, after = await asyncpg.connect(url), 0
    query = "SELECT * FROM bids.events WHERE position > $1 ORDER BY position LIMIT 1000"
    while rows := await connection.fetch(query, after):
        for row in rows:
            json.loads(row["data"])
        after = rows[-1]["position"]


async def _running_costs(bench: Bench, venue: Venue) -> tuple[float, float, float]:
    """Seconds for a bid, for pages of events, and for a restart."""

    async def pages() -> None:
        await venue.market.operator.get("bids/events", cursor=5000)
        await venue.market.operator.get("bids/events", type="BidAccepted", newest_first=True)
        await venue.market.operator.get("bids/events", type="WindowScheduled")
        await venue.traders[0].get("bids/events", limit=20, newest_first=True)

    restart = await _seconds(venue.server.start)
    await bid_at(bench, venue, venue.server.url, 1, connections=1)
    bid = 1 / (await bid_at(bench, venue, venue.server.url, 2, connections=1)).per_second
    page = statistics.median([await _seconds(pages) for _ in range(20)])
    await venue.server.stop()
    return bid, page, restart


async def measure(bench: Bench) -> list[Figure]:
    async with bench.venue() as short, bench.venue() as long:
        await grow(bench, short, FEW)
        await grow(bench, long, SOME)
        some_seconds, some_memory = await _in_own_process("rebuild", long.database_url)
        await grow(bench, long, MANY)
        await asyncio.gather(short.server.stop(), long.server.stop())
        replays = [
            (
                *await _in_own_process("rebuild", long.database_url),
                (await _in_own_process("read", long.database_url))[0],
            )
            for _ in range(bench.repeats)
        ]
        costs = [
            ratios(await _running_costs(bench, long), await _running_costs(bench, short))
            for _ in range(bench.repeats)
        ]
    rebuild, memory, read = zip(*replays, strict=True)
    bid, page, restart = zip(*costs, strict=True)
    return [
        Figure("Rebuild of 1,000,000 events", rebuild, "s"),
        Figure("Reading and JSON-decoding them", read, "s"),
        Figure("Rebuild against that", ratios(rebuild, read), "x", at_most=5),
        Figure("Its peak memory", memory, "MB"),
        Figure(
            "Memory against 100,000 events", [m / some_memory for m in memory], "x", at_most=NOISE
        ),
        Figure(
            "Time against 100,000 events",
            [s / some_seconds for s in rebuild],
            "x",
            at_most=ABOUT_TENFOLD,
        ),
        Figure("A bid, with 1,000,000 events against 10,000", bid, "x", at_most=NOISE),
        Figure("Pages of events, likewise", page, "x", at_most=NOISE),
        Figure("A restart, likewise", restart, "x", at_most=NOISE),
    ]


if __name__ == "__main__":
    import tr_bids.service  # noqa: F401 - loaded before the clock starts

    side, url = sys.argv[1:]
    sides = {
        "read": partial(_read_and_decode, url),
        "rebuild": partial(rebuild_service, Settings(database_url=url), "bids"),
    }
    seconds = asyncio.run(_seconds(sides[side]))
    print(seconds, peak_megabytes())
