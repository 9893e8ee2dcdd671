"""Bids from wrk, which is far faster than any server that it is pointed at here."""

import asyncio
import shutil
import uuid
from dataclasses import dataclass
from pathlib import Path

from benchmarks.bench import PATHS, Bench, Venue
from tests.support.market import ROUND


@dataclass(frozen=True)
class Load:
    accepted: int
    per_second: float
    p99_ms: float
    longest_ms: float


async def bid_at(bench: Bench, venue: Venue, url: str, seconds: int, connections: int = 64) -> Load:
    if shutil.which("wrk") is None:
        raise SystemExit("This benchmark needs wrk: apt-get install wrk")
    keys = bench.folder / "keys.txt"
    keys.write_text("".join(f"{each.participant} {each.key}\n" for each in venue.traders))
    wrk = await asyncio.create_subprocess_exec(
        *("wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout", "30s"),
        *("-s", Path(__file__).with_name("bids.lua"), url),
        *("--", keys, ROUND, ",".join(PATHS), uuid.uuid4().hex),
        stdout=asyncio.subprocess.PIPE,
    )
    output = (await wrk.communicate())[0].decode()
    count, microseconds, p99, longest, failed = map(int, output.partition("RESULT")[2].split())
    if failed:
        raise RuntimeError(f"{failed} of {count} bids at {url} were not accepted")
    return Load(count, count / microseconds * 1e6, p99 / 1000, longest / 1000)
