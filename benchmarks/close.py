"""From the close of a window to published results and new limits, in a new process each time."""

import time

from benchmarks.bench import ABOUT_TENFOLD, PARTICIPANTS, Bench, Figure, ratios
from tests.support.market import AFTER_CLOSE, ROUND


async def _close(bench: Bench, participants: int) -> float:
    async with bench.venue(participants) as venue:
        market = venue.market
        await venue.fill_book(steps_each=100)
        await market.settle()
        started = time.perf_counter()
        await market.operator.post("clearing/clock/move", {"to": AFTER_CLOSE})
        # Each service in the order that the news reaches it: sealed, cleared, deducted, limited.
        for name in ("bids", "clearing", "deposits", "bids"):
            market.saw(name, (await market.operator.get(f"{name}/status", idle=True))["position"])
        seconds = time.perf_counter() - started
        state = (await market.public.get(f"clearing/rounds/{ROUND}"))["state"]
        unreleased = (await venue.traders[-1].exposure())["exposure"]
        if (state, unreleased) != ("cleared", "0.00"):
            raise RuntimeError(f"the round is {state}, and {unreleased} is still exposed")
        return seconds


async def measure(bench: Bench) -> list[Figure]:
    runs = [
        (await _close(bench, PARTICIPANTS), await _close(bench, PARTICIPANTS // 10))
        for _ in range(bench.repeats)
    ]
    full, tenth = zip(*runs, strict=True)
    return [
        Figure("Close to results and new limits, 20,000 steps", full, "s", at_most=1),
        Figure(
            "Time for 10 times the bidders and steps",
            ratios(full, tenth),
            "x",
            at_most=ABOUT_TENFOLD,
        ),
    ]
