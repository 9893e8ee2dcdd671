"""A market that an earlier release recorded, put back into a database as that release left it."""

import gzip
import json
from contextlib import asynccontextmanager
from functools import cached_property
from pathlib import Path

import asyncpg

from tests.support import databases
from tests.support.market import Caller, hosted_market, sandbox_settings
from tests.upgrade import record

MARKETS = Path(__file__).with_name("markets")


class ReleasedMarket:
    def __init__(self, name):
        self.folder = MARKETS / name
        self.backup = self.folder / "backup"

    @cached_property
    def facts(self):
        return json.loads(gzip.decompress((self.folder / "facts.json.gz").read_bytes()))

    def caller(self, market, who):
        return Caller(market, self.facts["keys"][who], who.split()[0])

    @asynccontextmanager
    async def empty_database(self, cluster):
        """Its clock reads the moment of the recording, or the open window would long have shut."""
        async with databases.copy_of(cluster, "template1") as url:
            [[name, behind]] = await databases.sql(
                url,
                "SELECT current_database(), (now() - $1::text::timestamptz)::text",
                self.facts["recorded_at"],
            )
            await databases.sql(url, "CREATE SCHEMA past")
            for clock in ("now", "clock_timestamp"):
                await databases.sql(
                    url,
                    f"CREATE FUNCTION past.{clock}() RETURNS timestamptz"
                    f" RETURN pg_catalog.{clock}() - interval '{behind}'",
                )
            await databases.sql(url, f"ALTER DATABASE {name} SET search_path = past, pg_catalog")
            yield url

    @asynccontextmanager
    async def database(self, cluster):
        """Made with plain SQL, so that today's migrations meet exactly what the release left."""
        manifest = json.loads((self.backup / "manifest.json").read_text())
        schema = gzip.decompress((self.folder / "schema.sql.gz").read_bytes()).decode()
        async with self.empty_database(cluster) as url:
            connection = await asyncpg.connect(url)
            await connection.execute(schema)
            for service, part in manifest["services"].items():
                version = f"INSERT INTO {service}.alembic_version VALUES ($1)"
                await connection.execute(version, part["schema_version"])
                for table in part["tables"]:
                    with gzip.open(self.backup / f"{service}.{table}.csv.gz") as rows:
                        await connection.copy_to_table(
                            table, schema_name=service, source=rows, format="csv", header=True
                        )
            await connection.close()
            yield url

    def served(self, url, folder, **settings):
        """By today's code."""
        record.write_signing_key(folder)
        return hosted_market(
            sandbox_settings(url, folder, **settings), self.facts["keys"]["operator"]
        )

    async def changed_answers(self, market):
        """Each place where today's answer differs from the release's. New fields may appear."""
        return [
            change
            for who, answers in self.facts["answers"].items()
            for path, before in answers.items()
            for change in _changes(
                f"{who} {path}", before, await record.answer(self.caller(market, who), path)
            )
        ]


def _changes(place, before, now):
    if isinstance(before, dict) and isinstance(now, dict) and before.keys() <= now.keys():
        for name, value in before.items():
            yield from _changes(f"{place}.{name}", value, now[name])
    elif isinstance(before, list) and isinstance(now, list) and len(before) == len(now):
        for index, pair in enumerate(zip(before, now, strict=True)):
            yield from _changes(f"{place}[{index}]", *pair)
    elif before != now:
        yield f"{place} was {str(before)[:200]}, and is {str(now)[:200]}"
