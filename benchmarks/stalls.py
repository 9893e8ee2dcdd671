"""The longest that one bidder waits in `trmarket serve` while something large goes on."""

import asyncio
import json
import time
from collections.abc import Awaitable
from http import HTTPStatus

from benchmarks.bench import PATHS, Bench, Figure, Venue
from benchmarks.settlement import END, START, generate_prices
from tests.support.market import AFTER_CLOSE, Caller, Market

LONG_TERM = "LT_20251001"
_FAULTY_ROWS = b"path,price,mw\n" + b"ON-NY,x,y\n" * 200_000


async def longest_wait(venue: Venue, work: Awaitable[object]) -> tuple[float, float]:
    """In ms, with the seconds that the work took. The bidder waits for none of its writes."""
    market, trader = venue.market, venue.traders[0]
    apart = Market(market.http, market.urls, None)
    bidder, waits = Caller(apart, trader.key, trader.participant), []
    working, began = asyncio.ensure_future(work), time.perf_counter()
    while not working.done():
        started = time.perf_counter()
        await bidder.bid("ON-NY", (1, 1), round_=f"{LONG_TERM}-R1")
        waits.append(time.perf_counter() - started)
    await working
    return max(waits) * 1000, time.perf_counter() - began


def _portfolio(steps: list[dict[str, int]]) -> bytes:
    bids = [{"path": "ON-NY", "steps": steps}] * 500
    return json.dumps({"bids": bids}, separators=(",", ":")).encode()


async def _run(bench: Bench, prices: bytes) -> list[tuple[float, float]]:
    async with bench.venue() as venue:
        market, operator = venue.market, venue.market.operator
        await market.announce(dict.fromkeys(PATHS, 100), LONG_TERM, ["2025-08-13", "2025-08-19"])
        await venue.fill_book(steps_each=500)
        await market.move_clock(AFTER_CLOSE)

        async def report() -> None:
            period = {"start": str(START), "end": str(END), "format": "csv"}
            (
                await operator.request("GET", "settlement/reports/hourly", **period)
            ).raise_for_status()

        async def refusal(route: str, body: bytes) -> None:
            careless, as_json = venue.traders[1], {"Content-Type": "application/json"}
            url = f"{careless.in_round(f'{LONG_TERM}-R1')}/{route}"
            answer = await careless.request("POST", url, content=body, headers=as_json)
            if answer.status_code != HTTPStatus.UNPROCESSABLE_ENTITY:
                raise RuntimeError(f"{route} answered {answer.status_code}: {answer.text[:200]}")

        steps = [{"price": price, "mw": 1} for price in range(1, 193)]
        return [
            await longest_wait(venue, refusal("portfolio", _portfolio([{}] * 192))),
            await longest_wait(venue, refusal("portfolio", _portfolio(steps))),
            await longest_wait(venue, refusal("portfolio/file", _FAULTY_ROWS)),
            await longest_wait(venue, operator.post("settlement/prices", content=prices)),
            await longest_wait(venue, report()),
        ]


async def measure(bench: Bench) -> list[Figure]:
    prices = generate_prices().content
    runs = [await _run(bench, prices) for _ in range(bench.repeats)]
    works = (
        "refusing 96,000 malformed steps",
        "rejecting 96,000 steps by the rules",
        "refusing a file of 200,000 faulty rows",
        "loading a year of prices",
        "a year's hourly report",
    )
    figures = []
    for work, samples in zip(works, zip(*runs, strict=True), strict=True):
        waits, seconds = zip(*samples, strict=True)
        figures += [
            Figure(f"Longest wait for a bid during {work}", waits, "ms"),
            Figure("... which meanwhile takes", seconds, "s"),
        ]
    return figures
