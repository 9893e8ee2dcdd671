"""From a commit to a live subscriber, when idle. The write and the stream are on two replicas."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import aclosing
from datetime import UTC, datetime, timedelta

from benchmarks.bench import Bench, Figure, Venue, percentile
from tests.support import processes
from trmarket.client import AsyncClient
from trmarket.client.models import CloudEvent

EVENTS = 300


async def _p99_ms(venue: Venue, events: AsyncIterator[CloudEvent]) -> float:
    """Timed from the event's stamp, which is taken as its transaction begins."""
    moved = (await venue.market.events("clearing", "ClockMoved"))[-1]
    offset, delays = timedelta(microseconds=moved["data"]["clock_offset_microseconds"]), []
    for _ in range(EVENTS):
        await asyncio.sleep(0.02)
        bidding = asyncio.create_task(venue.traders[0].bid("ON-NY", (1, 1)))
        stamp = (await anext(events)).time - offset
        delays.append((datetime.now(UTC) - stamp) / timedelta(milliseconds=1))
        await bidding
    return percentile(delays, 0.99)


async def measure(bench: Bench) -> list[Figure]:
    async with bench.venue(1) as venue:
        settings = processes.sandbox_environment(bench.folder, database_url=venue.database_url)
        replica = processes.Server(bench.folder / "replica.log", "bids", **settings)
        async with (
            processes.started(replica),
            AsyncClient(replica.url, venue.market.operator.key) as client,
            aclosing(client.follow_events("bids", type="BidAccepted")) as events,
        ):
            p99s = [await _p99_ms(venue, events) for _ in range(bench.repeats)]
    return [Figure("p99 from commit to a live subscriber", p99s, "ms", at_most=50)]
