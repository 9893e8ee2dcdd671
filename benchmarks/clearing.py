"""Clearing a large book, exact check included, against GLOP with one variable per step.

The baseline also has a total for each product. Both sides start from the same bids, and both times
include building the model.
"""

import random
import time
import tracemalloc
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from ortools.linear_solver import pywraplp

from benchmarks.bench import ABOUT_TENFOLD, Bench, Figure, peak_megabytes, ratios
from tr_clearing.domain.auction_clearing import clear, round_terms
from tr_clearing.domain.auction_clearing.limits import limits_of
from tr_shared.events.bids import Bid, Step
from tr_shared.events.certificates import FreeLimit, RoundTerms
from tr_shared.events.clearing import RoundOffer
from tr_shared.market_time import EST
from tr_shared.money import CENT
from tr_shared.paths import DEFAULT_ZONES, paths_of
from tr_shared.products import TIMES_OF_USE, Product
from tr_shared.rulebook import Rulebook

PATHS = paths_of([zone.name for zone in DEFAULT_ZONES])
STEPS_PER_BID = 20
SHARED_LIMITS = 46
"""With 26 offer limits and 4 coupling limits, that makes 76 in each set of hours."""


class Book(NamedTuple):
    terms: RoundTerms
    bids: list[Bid]


def generate_book(steps: int = 100_000, seed: int = 1, offered_mw: int = 1000) -> Book:
    """Bids of 20 steps on 26 paths. Each path offers from a tenth of `offered_mw` to all of it."""
    chance = random.Random(seed)
    offers = [
        RoundOffer(path=path, mw=chance.randint(offered_mw // 10, offered_mw), reserve_price=CENT)
        for path in PATHS
    ]
    return Book(round_terms(offers, Rulebook()), _bids(chance, steps, list(map(Product, PATHS))))


def generate_large_book(offered_mw: int, steps: int = 300_000, paths_per_limit: int = 8) -> Book:
    """78 products, with resale. Every tenth firm sells, and shared limits cut into the offers."""
    chance = random.Random(offered_mw)
    mw = {path: chance.randint(offered_mw // 2, offered_mw) for path in PATHS}
    products = [Product.of(path, hours) for path in PATHS for hours in TIMES_OF_USE]
    limits = []
    for number in range(SHARED_LIMITS):
        paths = chance.sample(PATHS, paths_per_limit)
        shares = {path: Decimal(chance.randint(1, 10_000)) / 10_000 for path in paths}
        free = sum(share * mw[path] for path, share in shares.items()) * chance.randint(75, 95)
        limits.append(FreeLimit(limit=f"L{number}", mw=free // 100, shares=shares))
    offers = [RoundOffer(path=each, mw=mw[each.path], reserve_price=CENT) for each in products]
    bids = [
        bid.but(side="sell", steps=(), sell_steps=bid.steps[::-1])
        if bid.participant.endswith("0")
        else bid
        for bid in _bids(chance, steps, products)
    ]
    return Book(round_terms(offers, Rulebook(), limits=limits, resale=True), bids)


def _bids(chance: random.Random, steps: int, products: list[Product]) -> list[Bid]:
    opens = datetime(2025, 8, 6, 9, tzinfo=EST)
    bids = []
    for number, first in enumerate(range(0, steps, STEPS_PER_BID)):
        firm, place = divmod(number, len(products))
        top = 500_000 if products[place].time_of_use == "all" else 250_000
        prices = chance.sample(range(1, top), min(STEPS_PER_BID, steps - first))
        bids.append(
            Bid(
                participant=f"FIRM{firm:05}",
                path=products[place],
                time_of_use=products[place].time_of_use,
                steps=tuple(
                    Step(price=Decimal(cents) * CENT, mw=chance.randint(1, 5))
                    for cents in sorted(prices, reverse=True)
                ),
                submitted_at=opens + timedelta(seconds=chance.randrange(100_000)),
                sequence=place + 1,
                salt="",
            )
        )
    return bids


def time_clearing(book: Book) -> float:
    """Seconds to solve, price, award and check."""
    started = time.perf_counter()
    clear(book.terms, book.bids)
    return time.perf_counter() - started


def time_baseline(book: Book) -> float:
    """Seconds for the plain model to give each path's total, with no prices, awards or check."""
    started = time.perf_counter()
    solve_with_one_variable_per_step(book)
    return time.perf_counter() - started


def solve_with_one_variable_per_step(book: Book) -> dict[str, float]:
    """Sets coefficients directly, which is much faster than OR-Tools' expression syntax.

    The dual simplex is the faster method. With sellers, GLOP's default can take a minute or more.
    """
    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetSolverSpecificParametersAsString("use_dual_simplex: true")
    objective = solver.Objective()
    objective.SetMaximization()
    totals, sums = {}, {}
    for offer in book.terms.offers:
        totals[offer.path] = solver.NumVar(-solver.infinity(), solver.infinity(), "")
        sums[offer.path] = solver.Constraint(0, 0)
        sums[offer.path].SetCoefficient(totals[offer.path], -1)
    for limit in limits_of(book.terms):
        row = solver.Constraint(-solver.infinity(), float(limit.mw))
        for product, load in limit.loads.items():
            row.SetCoefficient(totals[product], float(load))
    for bid in book.bids:
        row, sign = sums[bid.path], 1 if bid.steps else -1
        for step in bid.steps or bid.sell_steps:
            accepted = solver.NumVar(0, step.mw, "")
            objective.SetCoefficient(accepted, sign * float(step.price))
            row.SetCoefficient(accepted, sign)
    if solver.Solve() != solver.OPTIMAL:
        raise RuntimeError("GLOP found no optimum for the baseline")
    return {name: total.solution_value() for name, total in totals.items()}


async def measure(bench: Bench) -> list[Figure]:
    book, small = generate_book(), generate_book(10_000)
    time_clearing(small)  # The solver is imported on first use.
    figures = _beside_baseline(bench, "100,000 steps on 26 paths", book, 4)
    tenfold = [time_clearing(book) / time_clearing(small) for _ in range(bench.repeats)]
    figures += [
        Figure("Time for 10 times the steps", tenfold, "x", at_most=ABOUT_TENFOLD),
        Figure(
            "Memory for 10 times the steps",
            [_peak(book) / _peak(small)],
            "x",
            at_most=ABOUT_TENFOLD,
        ),
        *_beside_baseline(
            bench, "The same, nearly all winning", generate_book(offered_mw=100_000), 1
        ),
    ]
    for name, offered_mw in (("few", 1000), ("most", 40_000)):
        large = generate_large_book(offered_mw)
        figures += _beside_baseline(
            bench, f"300,000 steps on 78 products, {name} winning", large, 2
        )
    return [
        *figures,
        Figure("Peak memory, baselines included", [peak_megabytes()], "MB", at_most=1000),
    ]


def _beside_baseline(bench: Bench, name: str, book: Book, target: int) -> list[Figure]:
    runs = [(time_clearing(book), time_baseline(book)) for _ in range(bench.repeats)]
    ours, plain = zip(*runs, strict=True)
    won_mw = sum(result.sold_mw for result in clear(book.terms, book.bids).results)
    bid_mw = sum(step.mw for bid in book.bids for step in bid.steps)
    return [
        Figure(f"{name}, check included", ours, "s"),
        Figure("Of the MW bid, those that won", [100 * won_mw / bid_mw], "%"),
        Figure("GLOP with one variable per step", plain, "s"),
        Figure("Faster than that by", ratios(plain, ours), "x", at_least=target),
    ]


def _peak(book: Book) -> int:
    tracemalloc.start()
    clear(book.terms, book.bids)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak
