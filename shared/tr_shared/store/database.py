"""Connecting to Postgres, and telling a database outage from other errors."""

import re
import ssl
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal
from weakref import WeakKeyDictionary

import asyncpg
import sqlalchemy as sa
from sqlalchemy import exc
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine
from sqlalchemy.pool import ConnectionPoolEntry

from tr_shared.store import database_url
from tr_shared.store.database_url import DatabaseUrl

CONNECT_SECONDS = 2
STATEMENT_SECONDS = 30
SERVICE_SESSION = "trmarket"
"""The `application_name` of a serving replica's sessions."""
LONG_SESSION = "trmarket long work"
"""The `application_name` of a session that may hold a lock for long without being frozen."""

_SETTINGS = {
    "synchronous_commit": "on",
    "client_min_messages": "warning",  # Only a warning tells that a commit was not replicated.
    "jit": "off",
}
_SERVICE_SETTINGS = {
    "lock_timeout": "20s",
    "idle_in_transaction_session_timeout": "60s",
    # An event filter may match one row in a million or every row, so each query needs its own plan.
    "plan_cache_mode": "force_custom_plan",
}
_LOCK_TIMEOUT, _READ_ONLY = "55P03", "25006"
# In order: connection failed, out of resources, shut down or cancelled, lock timeout, write sent to
# a standby, and idle transaction timeout.
_OUTAGE_SQLSTATES = ("08", "53", "57", _LOCK_TIMEOUT, _READ_ONLY, "25P03")
# PgBouncer gives these the SQLSTATE of a failed connection, and asyncpg the last one no SQLSTATE.
_LASTING_REFUSALS = re.compile(
    "unsupported startup parameter|no such database|no such user|authentication failed"
    "|rejected SSL upgrade"
)
# If the colon of a URL is mistyped, the password becomes part of the user's name.
_QUOTED_USER = re.compile(r'(?:user|role) ".*?"(?=[, ]|$)')
_SET = (
    "SELECT count(set_config(name, value, {local}))"
    " FROM unnest($1::text[], $2::text[]) AS wanted (name, value)"
)
# A pooler makes up the process id that it gives to its client. Its sessions are shared, so
# settings are applied to the session only if the id is the real one.
_GREETING = (
    "SELECT pg_backend_pid() <> $3, pg_postmaster_start_time(), current_setting('server_encoding'),"
    f" ({_SET.format(local='false')} WHERE pg_backend_pid() = $3)"
)

Connection = asyncpg.Connection
Isolation = Literal["AUTOCOMMIT", "READ COMMITTED", "REPEATABLE READ"]
"""The first spares a read two round trips. With the last, a transaction sees one snapshot."""


class Unreachable(OSError):
    """No connection could be opened, and the message says why in one line."""


class Unusable(Unreachable):
    """Waiting will not help, because the URL or the database is wrong."""


@dataclass
class _Server:
    """What this process has learnt about the server at one URL."""

    first_host: int = 0
    is_pooled: bool = False
    connections: WeakKeyDictionary["Connection[Any]", object] = field(
        default_factory=WeakKeyDictionary
    )
    """For each, when its server was started, which tells one server from another."""

    def answered(self, started_at: object) -> None:
        """If another server now answers, drop the connections to the one that it replaced.

        A frozen server closes nothing, so they would each wait out their statement's timeout, and
        a migration would wait for ever.
        """
        for stale in [each for each, at in self.connections.items() if at != started_at]:
            del self.connections[stale]
            stale.terminate()


@cache
def _server(_url: str) -> _Server:
    return _Server()


def is_pooled(url: str) -> bool:
    """Whether the last connection to this URL went through a pooler, such as PgBouncer."""
    return _server(url).is_pooled


def drop_connections(url: str) -> None:
    """For a server that has stopped answering, so that no request goes on waiting for it."""
    _server(url).answered(started_at=None)


async def connect(url: str, *, long_running: bool = False) -> "Connection[Any]":
    """Open one connection, or raise `Unreachable`. A URL may list several hosts.

    asyncpg tries the hosts in order under a single timeout, so a dead machine that never answers
    would hide the standby listed after it. After a timeout, this function therefore tries again
    with the next host first.

    `long_running` removes the statement, lock and idle timeouts, and waits longer for a lone
    host. It is for migrations, rebuilds, audits and backups.
    """
    parsed, server = database_url.parse(url), _server(url)
    hosts = len(parsed.hosts) or 1
    untried = [(server.first_host + step) % hosts for step in range(hosts)]
    while True:
        first_host = untried.pop(0)
        try:
            connection = await _open(parsed, first_host, server, long_running)
        except Exception as error:
            if not untried or not isinstance(error, TimeoutError):
                raise _explained(error, parsed) from None
        else:
            server.first_host = first_host
            return connection


async def _open(
    url: DatabaseUrl, first_host: int, server: _Server, long_running: bool
) -> "Connection[Any]":
    is_patient = long_running and len(url.hosts) <= 1
    seconds = url.connect_seconds or CONNECT_SECONDS * (5 if is_patient else 1)
    expects_pooler = server.is_pooled
    connection = await asyncpg.connect(
        url.for_asyncpg(first_host),
        timeout=seconds,
        command_timeout=None if long_running else STATEMENT_SECONDS,
        # A prepared statement would be left behind in a session that the pooler gives to others.
        statement_cache_size=0 if expects_pooler else 100,
        server_settings={"application_name": LONG_SESSION if long_running else SERVICE_SESSION},
    )
    try:
        settings = _settings(long_running) | url.session_settings
        greeting = await connection.prepare(_GREETING, name="", timeout=seconds)
        arguments = list(settings), list(settings.values()), connection.get_server_pid()
        [[server.is_pooled, started_at, encoding, _]] = await greeting.fetch(
            *arguments, timeout=seconds
        )
        if encoding not in ("UTF8", "SQL_ASCII"):
            raise Unusable(f"its encoding is {encoding}. Create the database with ENCODING UTF8")
    except BaseException:
        connection.terminate()
        raise
    if server.is_pooled and not expects_pooler:
        connection.terminate()
        return await _open(url, first_host, server, long_running)
    server.connections[connection] = started_at
    if not long_running:
        server.answered(started_at)
    return connection


def _settings(long_running: bool) -> dict[str, str]:
    return _SETTINGS | ({} if long_running else _SERVICE_SETTINGS)


def _explained(error: Exception, url: DatabaseUrl) -> Unreachable:
    cause = " ".join(str(error).split()).rstrip(".") or "it closed the connection"
    cause = _QUOTED_USER.sub("the URL's user", cause)
    if isinstance(error, TimeoutError):
        cause = "it did not answer in time"
    if isinstance(error, asyncpg.TargetServerAttributeNotMatched):
        cause = "no host takes writes, or is of the kind that target_session_attrs asks for"
    if "root.crt" in cause:
        cause = "no authority is given to check its certificate. Add sslrootcert=system, or a file"
    if "NO_CERTIFICATE" in cause:
        cause = "the file of sslrootcert or sslcrl holds no certificate in PEM"
    if "target_session_attrs is expected" in cause:
        cause = "target_session_attrs is not one of libpq's values, such as read-write"
    is_lasting = (
        isinstance(error, Unusable | ValueError | ssl.SSLCertVerificationError)
        or (isinstance(error, ssl.SSLError) and not isinstance(error, ssl.SSLEOFError))
        or _LASTING_REFUSALS.search(cause)
        or not is_outage(error)
    )
    kind = Unusable if is_lasting else Unreachable
    return kind(f"Cannot connect to Postgres at {url.place}: {cause}.")


def engine(
    url: str, size: int, *, long_running: bool = False, isolation: Isolation = "READ COMMITTED"
) -> AsyncEngine:
    """A pool of `size` connections."""
    pool = create_async_engine(
        "postgresql+asyncpg://",
        async_creator=lambda: connect(url, long_running=long_running),
        pool_size=size,
        max_overflow=0,
        pool_timeout=3,
        isolation_level=isolation,
        hide_parameters=True,  # Parameters may hold secret bids, so keep them out of errors.
    )
    settings = _settings(long_running)

    def set_for_transaction(connection: sa.Connection) -> None:
        if is_pooled(url) and isolation != "AUTOCOMMIT":
            arguments = tuple(settings), tuple(settings.values())
            connection.exec_driver_sql(_SET.format(local="true"), arguments)

    sa.event.listen(pool.sync_engine, "begin", set_for_transaction)
    sa.event.listen(pool.sync_engine, "checkout", _replace_if_closed)
    sa.event.listen(pool.sync_engine, "handle_error", _leave_a_standby)
    return pool


def _replace_if_closed(_adapter: object, entry: ConnectionPoolEntry, _proxy: object) -> None:
    if entry.driver_connection is None or entry.driver_connection.is_closed():
        raise exc.DisconnectionError


def _leave_a_standby(context: ExceptionContext) -> None:
    """A host name that led to a standby may lead to the primary next time."""
    if sqlstate(context.original_exception) == _READ_ONLY:
        context.is_disconnect = True


def sqlstate(error: BaseException) -> str:
    cause = error.orig if isinstance(error, exc.DBAPIError) else error
    return getattr(cause, "sqlstate", None) or ""


def cause_of(error: BaseException) -> str:
    """One line for the operator about a failure of the database."""
    if sqlstate(error) == _LOCK_TIMEOUT:
        return (
            "Another session holds the write lock. It may be a commit that waits for the "
            "synchronous standby, a rebuild or a migration."
        )
    if isinstance(error, TimeoutError):
        return "Postgres did not answer in time."
    return " ".join(str(getattr(error, "orig", error)).split()) or type(error).__name__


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
