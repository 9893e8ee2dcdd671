"""Clearing a large book, exact check included, against GLOP with one variable per step.

Both sides start from the same bids, and both times include building the model.
"""

import random
import time
import tracemalloc
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from ortools.linear_solver import pywraplp

from benchmarks.bench import ABOUT_TENFOLD, Bench, Figure, ratios
from tr_clearing.domain.auction_clearing import clear, round_terms
from tr_clearing.domain.auction_clearing.limits import limits_of
from tr_shared.events.bids import Bid, Step
from tr_shared.events.certificates import RoundTerms
from tr_shared.events.clearing import RoundOffer
from tr_shared.market_time import EST
from tr_shared.money import CENT
from tr_shared.paths import DEFAULT_ZONES, paths_of
from tr_shared.rulebook import Rulebook

STEPS_PER_BID = 20


class Book(NamedTuple):
    terms: RoundTerms
    bids: list[Bid]


def generate_book(steps: int = 100_000, seed: int = 1, offered_mw: int = 1000) -> Book:
    """Bids of 20 steps on 26 paths. Each path offers from a tenth of `offered_mw` to all of it."""
    chance = random.Random(seed)
    paths = paths_of([zone.name for zone in DEFAULT_ZONES])
    offers = [
        RoundOffer(path=path, mw=chance.randint(offered_mw // 10, offered_mw), reserve_price=CENT)
        for path in paths
    ]
    opens = datetime(2025, 8, 6, 9, tzinfo=EST)
    bids = []
    for number, first in enumerate(range(0, steps, STEPS_PER_BID)):
        firm, path = divmod(number, len(paths))
        prices = chance.sample(range(1, 500_000), min(STEPS_PER_BID, steps - first))
        bids.append(
            Bid(
                participant=f"FIRM{firm:05}",
                path=paths[path],
                steps=tuple(
                    Step(price=Decimal(cents) * CENT, mw=chance.randint(1, 5))
                    for cents in sorted(prices, reverse=True)
                ),
                submitted_at=opens + timedelta(seconds=chance.randrange(100_000)),
                sequence=path + 1,
                salt="",
            )
        )
    return Book(round_terms(offers, Rulebook()), bids)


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
    """Sets coefficients directly, which is much faster than OR-Tools' expression syntax."""
    solver = pywraplp.Solver.CreateSolver("GLOP")
    objective = solver.Objective()
    objective.SetMaximization()
    rows: dict[str, list[tuple[pywraplp.Constraint, float]]] = {}
    offer_rows = {}
    for limit in limits_of(book.terms):
        row = solver.Constraint(-solver.infinity(), limit.mw)
        if limit.kind == "offer":
            offer_rows[limit.path] = row
        for path, load in limit.loads.items():
            rows.setdefault(path, []).append((row, float(load)))
    for bid in book.bids:
        for step in bid.steps:
            accepted = solver.NumVar(0, step.mw, "")
            objective.SetCoefficient(accepted, float(step.price))
            for row, coefficient in rows[bid.path]:
                row.SetCoefficient(accepted, coefficient)
    if solver.Solve() != solver.OPTIMAL:
        raise RuntimeError("GLOP found no optimum for the baseline")
    activities = solver.ComputeConstraintActivities()
    return {path: activities[row.index()] for path, row in offer_rows.items()}


async def measure(bench: Bench) -> list[Figure]:
    book, small, thin = generate_book(), generate_book(10_000), generate_book(offered_mw=100_000)
    time_clearing(small)  # The solver is imported on first use.
    runs = [
        (
            time_clearing(book),
            time_baseline(book),
            time_clearing(small),
            time_clearing(thin),
            time_baseline(thin),
        )
        for _ in range(bench.repeats)
    ]
    ours, plain, tenth, thin_ours, thin_plain = zip(*runs, strict=True)
    return [
        Figure("Clearing 100,000 steps, check included", ours, "s"),
        Figure("GLOP with one variable per step", plain, "s"),
        Figure("Faster than that by", ratios(plain, ours), "x", at_least=4),
        Figure("The same when nearly every step wins", ratios(thin_plain, thin_ours), "x"),
        Figure("Time for 10 times the steps", ratios(ours, tenth), "x", at_most=ABOUT_TENFOLD),
        Figure(
            "Memory for 10 times the steps",
            [_peak(book) / _peak(small)],
            "x",
            at_most=ABOUT_TENFOLD,
        ),
    ]


def _peak(book: Book) -> int:
    tracemalloc.start()
    clear(book.terms, book.bids)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak
