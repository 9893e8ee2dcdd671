"""The `eventsourcing` library saving one event per command to Postgres, with no HTTP or checks."""

import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qs, urlsplit

from eventsourcing.application import Application
from eventsourcing.domain import Aggregate, event

_STEPS = [["500.75", 5], ["480.50", 10], ["460.25", 20]]


class Bidder(Aggregate):
    def __init__(self) -> None:
        self.bids: dict[str, list[list[object]]] = {}

    @event("BidAccepted")
    def bid(self, path: str, steps: list[list[object]]) -> None:
        self.bids[path] = steps


def saves_per_second(url: str, participants: int, threads: int, seconds: float) -> float:
    """Aggregates stay in memory, so that no command pays for reading one back."""
    parts = urlsplit(url)
    application = Application(
        env={
            "PERSISTENCE_MODULE": "eventsourcing.postgres",
            "POSTGRES_DBNAME": parts.path.lstrip("/"),
            "POSTGRES_HOST": parse_qs(parts.query)["host"][0],
            "POSTGRES_USER": parts.username or "",
            "POSTGRES_PASSWORD": "unused",
            "POSTGRES_POOL_SIZE": str(threads),
        }
    )
    bidders = [Bidder() for _ in range(participants)]
    application.save(*bidders)
    start = time.perf_counter()

    def work(own: list[Bidder]) -> int:
        saved = 0
        while time.perf_counter() - start < seconds:
            bidder = own[saved % len(own)]
            bidder.bid("ON-NY", _STEPS)
            application.save(bidder)
            saved += 1
        return saved

    with ThreadPoolExecutor(threads) as pool:
        saved = sum(pool.map(work, [bidders[n::threads] for n in range(threads)]))
    rate = saved / (time.perf_counter() - start)
    application.close()
    return rate
