"""Database URLs as managed providers hand them out, and PgBouncer in transaction mode."""

import asyncio
import os
import shutil
from urllib.parse import quote

import pytest

from tests.deploy.compose import is_listening, spare_port
from tests.deploy.programs import program, succeed
from tests.deploy.servers import Postgres, pgbouncer
from tests.support.commands import trmarket
from tests.support.databases import reachable_folder, sql
from tests.support.market import AFTER_CLOSE, IN_WINDOW, ROUND, hosted_market, sandbox_settings
from tests.support.processes import run
from tests.support.replicas import until
from tr_shared.settings import Settings
from tr_shared.store import database, database_url

SECRET = "hunter2"


@pytest.fixture(scope="module")
def postgres():
    """With TLS, under a certificate that is its own authority."""
    with reachable_folder() as folder:
        pem = folder / "server.pem"
        succeed(
            *(program("openssl"), "req", "-x509", "-newkey", "rsa:2048", "-nodes"),
            *("-subj", "/CN=db", "-addext", "subjectAltName=IP:127.0.0.1"),
            *("-keyout", pem, "-out", pem),
        )
        if os.geteuid() == 0:
            shutil.chown(pem, "nobody")
        tls = ["--ssl=on", f"--ssl_cert_file={pem}", f"--ssl_key_file={pem}"]
        server = Postgres(folder, spare_port(), options=tls)
        server.create()
        server.certificate = pem
        try:
            yield server
        finally:
            server.crash()


async def session(url, query):
    connection = await database.connect(database_url.url_for(Settings(database_url=url), "bids"))
    try:
        return await connection.fetchval(query)
    finally:
        await connection.close()


IS_ENCRYPTED = "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()"


@pytest.mark.parametrize(
    ("options", "query", "expected"),
    [
        ("sslmode=require&channel_binding=prefer&gssencmode=disable", IS_ENCRYPTED, True),
        ("ssl=true", IS_ENCRYPTED, True),
        ("ssl=require&connect_timeout=10&pgbouncer=true", IS_ENCRYPTED, True),
        ("sslrootcert=/missing.pem", IS_ENCRYPTED, True),
        ("ssl=false", IS_ENCRYPTED, False),
        ("sslrootcert=system", IS_ENCRYPTED, True),
        ("ssl=true&sslmode=verify-full&sslrootcert=system", IS_ENCRYPTED, True),
        ("keepalives=1&keepalives_idle=31", "SHOW tcp_keepalives_idle", "31"),
        ("options=-c%20work_mem%3D9MB", "SHOW work_mem", "9MB"),
        ("synchronous_commit=off", "SHOW synchronous_commit", "on"),
    ],
)
async def test_an_option_has_its_effect(postgres, monkeypatch, options, query, expected):
    monkeypatch.setenv("SSL_CERT_FILE", str(postgres.certificate))
    assert await session(f"{postgres.url()}?{options}", query) == expected


async def test_hosts_and_passwords_are_read_in_each_of_their_forms(postgres):
    password, closed = "p@[ss]/?#word", spare_port()
    await sql(postgres.url(), f"""CREATE ROLE "me@server" LOGIN PASSWORD '{password}'""")
    login = f"me@server:{quote(password, safe='@[]')}"
    for url in (
        f"postgres://{login}@127.0.0.1:{closed},{postgres.host}/postgres",
        f"postgresql+psycopg://{login}@/postgres"
        f"?host=127.0.0.1,127.0.0.1&port={closed},{postgres.port}",
        f"postgresql://{postgres.host}?user=me@server&dbname=postgres"
        f"&password={quote(password, safe='@')}",
    ):
        assert await session(url, "SELECT current_user") == "me@server"


async def test_a_url_that_cannot_work_stops_a_command_with_one_line(postgres):
    await sql(postgres.url(), "CREATE DATABASE latin TEMPLATE template0 ENCODING LATIN1")
    await sql(postgres.url(), f"CREATE ROLE guest LOGIN PASSWORD '{SECRET}'")
    good, at = postgres.url(), f"@{postgres.host}/postgres"
    for url, cause in {
        f"{good}?sslmode=require&channel_binding=require": "channel_binding can only be",
        f"{good}?gssencmode=require": "gssencmode can only be",
        f"{good}?connect_timeout=soon": "connect_timeout must be a whole number",
        f"{good}?sslmode=require&sslrootcert=system": "needs sslmode=verify-full",
        f"{good}?sslrootcert=system": "certificate verify failed",
        f"{good}?sslmode=verify-ca&sslrootcert=/missing.pem": "/missing.pem, cannot be read",
        f"{good}?ssl=true&sslmode=disable": "contradict",
        f"{good}?sslmode=always": "`sslmode` parameter must be one of",
        f"{good}?schema=public": 'unrecognized configuration parameter "schema"',
        postgres.url("absent"): 'database "absent" does not exist',
        postgres.url("latin"): "its encoding is LATIN1",
        f"postgresql://postgres:{SECRET}{at}": "password authentication failed",
        f"postgresql://guest:{SECRET}{at}": "permission denied",
        **{f"postgresql://postgres:{SECRET}{sign}{SECRET}{at}": "%2F" for sign in "/?#"},
        f"postgresql://postgres:12?{SECRET}={SECRET}{at}": "%3F",
        f"postgresql://postgres:a@{SECRET}?b=c{at}": "%3F",
        f"postgresql://postgres:a@{SECRET}/b{at}": "%2F",
        f"postgresql://postgres:a@{postgres.host}/b@elsewhere": "at the URL's host: password",
        f"postgresql://postgres;{SECRET}:a{at}": "failed for the URL's user",
        f"postgresql://{postgres.host}/postgres?user=postgres?password={SECRET}": "out of place",
        f"{good}&password={SECRET}": "out of place",
        f"{good}?target_session_attrs=readwrite": "such as read-write",
        f"{good}?sslmode=verify-ca&sslrootcert={__file__}": "holds no certificate",
        f"postgresql://postgres:{SECRET}/postgres": "name:port",
    }.items():
        finished = await trmarket("migrate", "bids", database_url=url)
        assert (finished.code, finished.err.count("\n")) == (2, 1), (url, finished.err)
        assert cause in finished.err and SECRET not in finished.err, (url, finished.err)


async def test_serve_stops_on_a_wrong_url_even_of_a_log_that_it_only_follows(postgres, tmp_path):
    await sql(postgres.url(), "CREATE DATABASE served")
    settings = {"database_url": postgres.url("served"), "signing_key_file": tmp_path / "key"}
    finished = await asyncio.to_thread(
        run,
        "serve",
        "bids",
        "--port",
        spare_port(),
        **settings,
        clearing_database_url=postgres.url("absent"),
    )
    cause = f'Cannot connect to Postgres at {postgres.host}: database "absent" does not exist.'
    assert finished.returncode == 2 and "Traceback" not in finished.stderr
    assert finished.stderr.splitlines()[-1] == f"trmarket: {cause}"


async def test_fsync_off_needs_the_operators_word(postgres):
    await sql(postgres.url(), "CREATE DATABASE elsewhere")
    url = postgres.url("elsewhere")
    await postgres.set("fsync", "off")
    try:
        refused = await trmarket("migrate", "bids", database_url=url)
        allowed = await trmarket("migrate", "bids", database_url=url, durable_without_fsync=True)
    finally:
        await postgres.set("fsync", "on")
    assert refused.code == 2 and "TRMARKET_DURABLE_WITHOUT_FSYNC" in refused.err
    assert allowed.code == 0


async def test_an_auction_runs_through_pgbouncer_in_transaction_mode(postgres, tmp_path):
    await sql(postgres.url(), "CREATE DATABASE pooled")
    await sql(postgres.url(), "ALTER DATABASE pooled SET synchronous_commit = off")
    with pgbouncer(postgres, port := spare_port(), ["pooled"]) as pooler:
        await until(lambda: is_listening(port))
        url = postgres.url("pooled", hosts=pooler)
        async with hosted_market(sandbox_settings(url, tmp_path)) as market:
            traders = [await market.join(name, cash=1000) for name in "AB"]
            await market.announce({"ON-NY": 10})
            await market.move_clock(IN_WINDOW)
            await asyncio.gather(traders[0].bid("ON-NY", (8, 9)), traders[1].bid("ON-NY", (8, 5)))
            await market.move_clock(AFTER_CLOSE)
            awards = await market.events("clearing", "RightsAwarded", auction=ROUND[:-3])
            assert [each["data"]["amount"] for each in awards] == ["40.00", "10.00"]

            async def durability(tx):
                return (await tx.connection.exec_driver_sql("SHOW synchronous_commit")).scalar()

            assert await market.host.replicas["bids"].store.writer.execute(durability, None) == "on"
            # Nothing was left behind in the sessions, which other programs may share.
            left = (
                "SELECT current_setting('synchronous_commit'), count(*) FROM pg_prepared_statements"
            )
            connection = await database.connect(url)
            for _ in range(12):
                assert tuple(await connection.fetchrow(left)) == ("off", 0)
            await connection.close()
        assert (await trmarket("audit", database_url=url)).code == 0
        assert (await trmarket("backup", tmp_path / "backup", database_url=url)).code == 0
        for wrong in (url.replace("sesame", SECRET), f"{url}?work_mem=9MB", f"{url}2"):
            with pytest.raises(database.Unusable):
                await database.connect(wrong)
