"""Connections to Postgres, and telling an outage from a fault."""

import re
from typing import Any

import asyncpg
from sqlalchemy import exc
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

from tr_shared.refusal import Invalid
from tr_shared.settings import Settings

CONNECT_SECONDS = 2
STATEMENT_SECONDS = 30

_SERVING = {
    "lock_timeout": "20s",
    "idle_in_transaction_session_timeout": "60s",
    # Event filters range from one row in a million to all of them, so no one plan fits.
    "plan_cache_mode": "force_custom_plan",
}
# SQLSTATE prefixes: connection, resources, shutdown, lock timeout, standby, idle timeout.
_OUTAGES = ("08", "53", "57", "55P03", "25006", "25P03")
_HOSTS = re.compile(r"(\w+://(?:[^/?]*@)?)([^/?]*)(.*)")
_LAST_TO_WORK: dict[str, str] = {}
"""For each URL, the order of its hosts that last gave a connection."""


def url_for(settings: Settings, service: str) -> str:
    url = settings.url_of(service)
    if url is None or not url.startswith(("postgresql", "postgres:")):
        raise Invalid(
            "bad_database_url",
            f"Set TRMARKET_DATABASE_URL or TRMARKET_{service.upper()}_DATABASE_URL "
            "to a URL that starts with postgresql://.",
        )
    return re.sub(r"^postgresql\+\w+:", "postgresql:", url)


async def connect(url: str, *, patient: bool = False) -> "asyncpg.Connection[Any]":
    """`patient` lifts the timeouts, for migrations, audits and backups.

    asyncpg tries a URL's hosts in order under one timeout, so a dead machine that never answers
    would hide the standby listed after it. Hence each host gets a turn at being first.
    """
    untried = _host_orders(_LAST_TO_WORK.get(url, url))
    while True:
        order = untried.pop(0)
        try:
            connection = await _open(order, patient)
        except TimeoutError:
            if not untried:
                raise
        else:
            _LAST_TO_WORK[url] = order
            return connection


def _host_orders(url: str) -> list[str]:
    match = _HOSTS.fullmatch(url)
    if match is None:
        return [url]
    before, hosts, after = match[1], match[2].split(","), match[3]
    return [before + ",".join(hosts[n:] + hosts[:n]) + after for n in range(len(hosts))]


async def _open(url: str, patient: bool) -> "asyncpg.Connection[Any]":
    return await asyncpg.connect(
        url,
        timeout=CONNECT_SECONDS * (5 if patient else 1),
        command_timeout=None if patient else STATEMENT_SECONDS,
        server_settings={"application_name": "trmarket", "synchronous_commit": "on", "jit": "off"}
        | ({} if patient else _SERVING),
    )


def engine(url: str, size: int, *, patient: bool = False, snapshots: bool = False) -> AsyncEngine:
    """A pool. With `snapshots`, all statements of a transaction see one moment."""
    return create_async_engine(
        "postgresql+asyncpg://",
        async_creator=lambda: connect(url, patient=patient),  # asyncpg reads multi-host URLs.
        pool_size=size,
        max_overflow=0,
        pool_timeout=3,
        isolation_level="REPEATABLE READ" if snapshots else "READ COMMITTED",
        hide_parameters=True,  # They may be sealed bids.
    )


def sqlstate(error: BaseException) -> str:
    cause = error.orig if isinstance(error, exc.DBAPIError) else error
    return getattr(cause, "sqlstate", None) or ""


def is_outage(error: BaseException) -> bool:
    """Whether the database is away or overloaded, so that the same work may succeed later."""
    if isinstance(error, exc.DBAPIError) and error.connection_invalidated:
        return True
    lost = (
        OSError,
        exc.TimeoutError,
        exc.InterfaceError,
        asyncpg.InterfaceError,
        asyncpg.InternalClientError,
    )
    # SQLAlchemy wraps the driver's error twice, in classes that no longer say what happened.
    driver = error.orig.__cause__ if isinstance(error, exc.DBAPIError) and error.orig else None
    if isinstance(driver, asyncpg.InternalClientError):
        return True
    return isinstance(error, lost) or sqlstate(error).startswith(_OUTAGES)
