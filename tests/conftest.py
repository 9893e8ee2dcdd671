import asyncio
import os
from pathlib import Path

import pytest

from tests.support import databases
from tests.support.market import hosted_market, sandbox_settings
from tests.support.played import play_month
from tr_shared import logs

logs.configure("info")

REFERENCE = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def reference():
    """The folder of IESO's published data, which is kept beside the project and not in it."""
    if not (REFERENCE / "data").is_dir():
        message = "IESO's published data is not in ../shared/data"
        if os.environ.get("CI"):
            pytest.fail(message)
        pytest.skip(message)
    return REFERENCE / "data"


@pytest.fixture(scope="session")
def cluster():
    with databases.new_cluster() as cluster:
        yield cluster


@pytest.fixture(scope="session")
def template(cluster):
    return asyncio.run(databases.create_migrated_template(cluster))


@pytest.fixture
async def database_url(cluster, template):
    """An empty database with the four schemas."""
    async with databases.copy_of(cluster, template) as url:
        yield url


@pytest.fixture
def settings(database_url, tmp_path):
    return sandbox_settings(database_url, tmp_path)


@pytest.fixture
async def market(settings):
    async with hosted_market(settings) as market:
        yield market


@pytest.fixture
def data_dir():
    with databases.reachable_folder() as folder:
        yield folder / "market data"


@pytest.fixture(scope="session")
def played(cluster, template):
    return asyncio.run(play_month(cluster, template))


@pytest.fixture
async def played_settings(cluster, played):
    """For a copy of the demo's market, in which ST_20251201-R1 is open."""
    async with databases.copy_of(cluster, played.database) as url:
        yield sandbox_settings(url, cluster.data_dir)


@pytest.fixture
async def played_market(played, played_settings):
    async with hosted_market(played_settings, played.keys["operator"]) as market:
        yield market


@pytest.fixture(autouse=True)
def own_environment(monkeypatch):
    """No test may reach a market that the developer's shell is set up for."""
    for name in [name for name in os.environ if name.startswith("TRMARKET_")]:
        monkeypatch.delenv(name)
