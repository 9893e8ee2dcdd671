"""Settling and storing a year, against Postgres COPY of the rows that it stores.

The clock runs from parsed prices to the commit: prices, hourly rates, each holder's monthly
payouts, the ledger and their events. Statements come later, on their own dates, and are not in it.
"""

import random
import statistics
import tempfile
import time
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import asyncpg

from benchmarks.bench import (
    ABOUT_TENFOLD,
    PARTICIPANTS,
    PATHS,
    Bench,
    Figure,
    peak_megabytes,
    ratios,
)
from tests.support.market import sandbox_settings
from tr_settlement import tables
from tr_settlement.commands.readings import Upload, load_prices
from tr_settlement.files.prices import read_prices
from tr_shared.events.base import SERVICES
from tr_shared.events.settlement import RightsIssued
from tr_shared.files import Source
from tr_shared.market_time import HOURS, days
from tr_shared.money import ZERO
from tr_shared.paths import DEFAULT_ZONES
from tr_shared.store.transaction import Origin
from trmarket._host import process, server

START, END = date(2025, 10, 1), date(2026, 9, 30)
_ORIGIN = Origin("system", "benchmark")
_WRITTEN = (
    *(tables.FILES, tables.PRICES, tables.HOURLY_RATES, tables.DAILY_RATES),
    *(tables.ACCRUALS, tables.LEDGER),
)


class Timing(NamedTuple):
    read_seconds: float
    settle_seconds: float
    copy_seconds: float
    rows: int
    stored_megabytes: float


def generate_prices(seed: int = 1) -> Source:
    """Every zone is congested, one way or the other, in a third of its hours."""
    chance = random.Random(seed)
    lines = ["DeliveryDate,IntertiePLName,LMPComponent," + ",".join(f"HE{hour}" for hour in HOURS)]
    for day in days(START, END):
        for zone in DEFAULT_ZONES:
            prices = (
                f"{chance.gauss(0, 40):.2f}" if chance.random() < 1 / 3 else "0" for _ in HOURS
            )
            lines.append(f"{day},{zone.location}:LMP,External Congestion Price,{','.join(prices)}")
    return Source("generated prices", "\n".join(lines).encode())


def generate_rights(holders: int, seed: int = 1) -> list[RightsIssued]:
    chance = random.Random(seed)
    return [
        RightsIssued(
            participant=f"P{number:04}",
            auction=f"LT_{START:%Y%m%d}",
            start=START,
            end=END,
            mw={path: chance.randint(1, 50) for path in PATHS},
            amount=ZERO,
            month="2025-08",
        )
        for number in range(holders)
    ]


async def run_once(database_url: str, holders: int = PARTICIPANTS) -> Timing:
    """On an empty database, through the service's own write path."""
    source, rights = generate_prices(), generate_rights(holders)
    with tempfile.TemporaryDirectory() as folder:
        async with server.hosting(sandbox_settings(database_url, Path(folder)), SERVICES) as host:
            process.favour_requests()  # As `trmarket serve` does.
            store = host.replicas["settlement"].store
            await store.writer.execute(lambda tx: tx.emit(*rights), _ORIGIN)
            seeded, _ = await store.progress()
            started = time.perf_counter()
            loads = read_prices(source, {zone.name: zone for zone in DEFAULT_ZONES})
            read = time.perf_counter()
            command = partial(load_prices, upload=Upload.of(source, "prices"), loads=loads)
            await store.writer.execute(command, _ORIGIN)
            settled = time.perf_counter()
    return Timing(read - started, settled - read, *await _copy(database_url, seeded))


async def measure(bench: Bench) -> list[Figure]:
    runs = [await run_once(await bench.new_database()) for _ in range(bench.repeats)]
    reads, settles, copies, _, stored = zip(*runs, strict=True)
    peak = peak_megabytes()
    tenfold = await run_once(await bench.new_database(), 10 * PARTICIPANTS)
    slower, larger = tenfold.settle_seconds / statistics.median(settles), peak_megabytes() / peak
    return [
        Figure("Reading a year of prices", reads, "s"),
        Figure(f"Settling and storing that year for {PARTICIPANTS} holders", settles, "s"),
        Figure("COPY of the rows it stores", copies, "s"),
        Figure("Settlement against COPY", ratios(settles, copies), "x", at_most=5),
        Figure("Stored for the year", stored, "MB", at_most=500),
        Figure("Peak memory of this process", [peak], "MB", at_most=500),
        Figure("Time for 10 times the holders", [slower], "x", at_most=ABOUT_TENFOLD),
        Figure("Memory for 10 times the holders", [larger], "x", at_most=ABOUT_TENFOLD),
    ]


async def _copy(database_url: str, after: int) -> tuple[float, int, float]:
    """Into tables with the same indexes, in one durable transaction."""
    connection = await asyncpg.connect(database_url)
    try:
        rows: dict[str, Any] = {}
        for name in ("events", *(table.name for table in _WRITTEN)):
            where = f"WHERE position > {after}" if name == "events" else ""
            rows[name] = await connection.fetch(f"SELECT * FROM settlement.{name} {where}")
            await connection.execute(
                f"CREATE TABLE copy_{name} (LIKE settlement.{name} INCLUDING ALL)"
            )
        started = time.perf_counter()
        async with connection.transaction():
            for name, records in rows.items():
                await connection.copy_records_to_table(f"copy_{name}", records=records)
        seconds = time.perf_counter() - started
        size = "SELECT pg_total_relation_size($1::text::regclass)"
        stored = sum([await connection.fetchval(size, f"settlement.{name}") for name in rows])
        return seconds, sum(map(len, rows.values())), stored / 2**20
    finally:
        await connection.close()
