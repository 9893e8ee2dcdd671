"""Real Postgres for tests: one embedded cluster, and a fresh database for each market."""

import os
import shutil
import tempfile
import uuid
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path

import asyncpg

from tr_shared.events.base import SERVICES
from tr_shared.settings import Settings
from tr_shared.store import migrations
from trmarket._host import postgres, services

POSTGRES_BIN = Path(folder) if (folder := os.environ.get("TRMARKET_POSTGRES_BIN")) else None
"""It is read at import, because each test runs without the developer's settings."""


@contextmanager
def reachable_folder():
    """Unlike `tmp_path`, one that Postgres can reach when the tests run as root."""
    folder = Path(tempfile.mkdtemp(prefix="trmarket-test-", dir="/tmp"))
    folder.chmod(0o711)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def new_cluster():
    with reachable_folder() as folder, postgres.running(folder, POSTGRES_BIN) as cluster:
        yield cluster


async def sql(url, statement, *arguments):
    connection = await asyncpg.connect(url)
    try:
        return await connection.fetch(statement, *arguments)
    finally:
        await connection.close()


async def create_database(cluster, template="template1", name=None):
    name = name or f"test_{uuid.uuid4().hex}"
    await sql(cluster.url(), f"CREATE DATABASE {name} TEMPLATE {template}")
    return name


async def create_migrated_template(cluster):
    name = await create_database(cluster)
    settings = Settings(database_url=cluster.url(name))
    for service in SERVICES:
        await migrations.prepare(settings, services.load(service).schema, migrate=True)
    return name


@asynccontextmanager
async def copy_of(cluster, template):
    name = await create_database(cluster, template)
    try:
        yield cluster.url(name)
    finally:
        await sql(cluster.url(), f"DROP DATABASE {name} WITH (FORCE)")
