"""The benchmarks use the product's inner parts, so a change there can break them unnoticed."""

from importlib import import_module

import pytest

from benchmarks import history
from benchmarks.__main__ import NAMES
from benchmarks.bench import Bench
from tests.support import databases


@pytest.mark.parametrize("name", NAMES)
def test_each_benchmark_can_be_loaded(name):
    assert callable(import_module(f"benchmarks.{name}").measure)


async def test_the_history_benchmark_grows_a_log_of_accepted_bids(cluster, tmp_path):
    bench = Bench(cluster, tmp_path, repeats=1)
    async with bench.venue(participants=2) as venue:
        await history.grow(bench, venue, 50)
    query = "SELECT DISTINCT type FROM bids.events WHERE position BETWEEN 41 AND 50"
    assert [row[0] for row in await databases.sql(venue.database_url, query)] == ["BidAccepted"]
