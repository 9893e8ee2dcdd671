import asyncio
import os
from pathlib import Path

import pytest

from tests.support import databases
from tests.support.market import hosted_market, sandbox_settings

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
    name = await databases.create_database(cluster, template)
    yield cluster.url(name)
    await databases.sql(cluster.url(), f"DROP DATABASE {name} WITH (FORCE)")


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
