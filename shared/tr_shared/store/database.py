"""Connecting to Postgres, and telling a database outage from other errors."""

import re
from typing import Any

import asyncpg
from sqlalchemy import exc
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

from tr_shared.refusal import Invalid
from tr_shared.settings import Settings

CONNECT_SECONDS = 2
STATEMENT_SECONDS = 30

_SERVICE_SETTINGS = {
    "lock_timeout": "20s",
    "idle_in_transaction_session_timeout": "60s",
    # An event filter may match one row in a million or every row, so each query needs its own plan.
    "plan_cache_mode": "force_custom_plan",
}
# In order: connection failed, out of resources, shut down or cancelled, lock timeout, write sent to
# a standby, and idle transaction timeout.
_OUTAGE_SQLSTATES = ("08", "53", "57", "55P03", "25006", "25P03")
_HOSTS = re.compile(r"(\w+://(?:[^/?]*@)?)([^/?]*)(.*)")
_WORKING_HOST_ORDER: dict[str, str] = {}
"""For each URL, the same URL with its hosts in the order that last gave a connection."""


def url_for(settings: Settings, service: str) -> str:
    url = settings.url_of(service)
    if url is None or not url.startswith(("postgresql", "postgres:")):
        raise Invalid(
            "bad_database_url",
            f"Set TRMARKET_DATABASE_URL or TRMARKET_{service.upper()}_DATABASE_URL "
            "to a URL that starts with postgresql://.",
        )
    return re.sub(r"^postgresql\+\w+:", "postgresql:", url)


async def connect(url: str, *, long_running: bool = False) -> "asyncpg.Connection[Any]":
    """Open one connection. A URL may list several hosts.

    asyncpg tries the hosts in order under a single timeout, so a dead machine that never answers
    would hide the standby listed after it. After a timeout, this function therefore tries again
    with the next host first.

    `long_running` removes the statement, lock and idle timeouts, and waits longer to connect. It is
    for migrations, rebuilds, audits and backups.
    """
    untried = _host_orders(_WORKING_HOST_ORDER.get(url, url))
    while True:
        order = untried.pop(0)
        try:
            connection = await _open(order, long_running)
        except TimeoutError:
            if not untried:
                raise
        else:
            _WORKING_HOST_ORDER[url] = order
            return connection


def _host_orders(url: str) -> list[str]:
    match = _HOSTS.fullmatch(url)
    if match is None:
        return [url]
    before, hosts, after = match[1], match[2].split(","), match[3]
    return [before + ",".join(hosts[n:] + hosts[:n]) + after for n in range(len(hosts))]


async def _open(url: str, long_running: bool) -> "asyncpg.Connection[Any]":
    return await asyncpg.connect(
        url,
        timeout=CONNECT_SECONDS * (5 if long_running else 1),
        command_timeout=None if long_running else STATEMENT_SECONDS,
        server_settings={"application_name": "trmarket", "synchronous_commit": "on", "jit": "off"}
        | ({} if long_running else _SERVICE_SETTINGS),
    )


def engine(
    url: str, size: int, *, long_running: bool = False, snapshots: bool = False
) -> AsyncEngine:
    """A pool of `size` connections.

    With `snapshots`, all statements of a transaction see the database as it was at one moment.
    """
    return create_async_engine(
        "postgresql+asyncpg://",
        # Let asyncpg parse the URL itself, since the URL may list several hosts.
        async_creator=lambda: connect(url, long_running=long_running),
        pool_size=size,
        max_overflow=0,
        pool_timeout=3,
        isolation_level="REPEATABLE READ" if snapshots else "READ COMMITTED",
        hide_parameters=True,  # Parameters may hold secret bids, so keep them out of errors.
    )


def sqlstate(error: BaseException) -> str:
    cause = error.orig if isinstance(error, exc.DBAPIError) else error
    return getattr(cause, "sqlstate", None) or ""


def is_outage(error: BaseException) -> bool:
    """Whether the database is unreachable or overloaded, so that a retry may succeed."""
    if isinstance(error, exc.DBAPIError) and error.connection_invalidated:
        return True
    lost = (
        OSError,
        exc.TimeoutError,
        exc.InterfaceError,
        asyncpg.InterfaceError,
        asyncpg.InternalClientError,
    )
    # SQLAlchemy wraps asyncpg's error twice, and the wrappers' classes do not show the cause.
    driver = error.orig.__cause__ if isinstance(error, exc.DBAPIError) and error.orig else None
    if isinstance(driver, asyncpg.InternalClientError):
        return True
    return isinstance(error, lost) or sqlstate(error).startswith(_OUTAGE_SQLSTATES)
