"""From a write to a live subscriber, when idle. The write and the stream are on two replicas."""

import asyncio
import time
from contextlib import aclosing

from benchmarks.bench import Bench, Figure, percentile
from tests.support import processes
from trmarket.client import AsyncClient

EVENTS = 200


async def measure(bench: Bench) -> list[Figure]:
    async with bench.venue(1) as venue:
        settings = processes.sandbox_environment(bench.folder, database_url=venue.database_url)
        replica, market = (
            processes.Server(bench.folder / "replica.log", "bids", **settings),
            venue.market,
        )
        async with (
            processes.started(replica),
            AsyncClient(replica.url, market.operator.key) as client,
        ):
            p99s = []
            async with aclosing(client.follow_events("bids", type="BidAccepted")) as events:
                for _ in range(bench.repeats):
                    delays = []
                    for _ in range(EVENTS):
                        await asyncio.sleep(0.02)
                        sent = time.perf_counter()
                        bidding = asyncio.create_task(venue.traders[0].bid("ON-NY", (1, 1)))
                        await anext(events)
                        delays.append((time.perf_counter() - sent) * 1000)
                        await bidding
                    p99s.append(percentile(delays, 0.99))
    return [Figure("p99 from sending a bid to its live event", p99s, "ms", at_most=50)]
