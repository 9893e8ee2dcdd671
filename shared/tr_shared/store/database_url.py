"""Reading a database URL as Postgres's own tools and managed providers write it.

asyncpg knows only some of libpq's options. The others are translated here, or refused if they ask
for something that cannot be given. No message repeats any part of a URL's user or password.
"""

import os
import re
import ssl
from dataclasses import dataclass
from urllib.parse import parse_qsl, quote, unquote, urlencode

import certifi

from tr_shared.refusal import Invalid
from tr_shared.settings import Settings

_URL = re.compile(
    r"postgres(?:ql)?(?:\+\w+)?://(?:(?P<login>[^/?#]*)@)?(?P<hosts>[^/?#@]*)"
    r"(?P<database>/[^?#]*)?(?:\?(?P<query>[^#]*))?"
)
_HOST = re.compile(r"(?:\[[\w:.%]+\]|[^\s:\[\]]+)(?::(?P<port>[0-9]{0,5}))?")
_ENCODE_SPECIALS = "In a password, write / as %2F, ? as %3F and # as %23."
_MAY_HOLD_AT_SIGN = ("user", "password", "dbname", "options", "application_name", "sslpassword")
_SSL_WORDS = {"true": "require", "1": "require", "false": "disable", "0": "disable"}
_UNSUPPORTED = {
    "channel_binding": "Use sslmode=verify-full&sslrootcert=system, which also proves the server.",
    "gssencmode": "Use sslmode=verify-full to encrypt the connection with TLS.",
}
"""libpq's options that asyncpg lacks, with advice. A URL may allow them, but not require them."""
_KEEPALIVES = {
    "keepalives_idle": "tcp_keepalives_idle",
    "keepalives_interval": "tcp_keepalives_interval",
    "keepalives_count": "tcp_keepalives_count",
    "tcp_user_timeout": "tcp_user_timeout",
}
"""libpq's TCP options, and the settings that make the server's end of the socket do the same."""
_WITHOUT_EFFECT = ("pgbouncer", "fallback_application_name", "application_name")
"""A pooler is detected without being told, and replicas know each other's sessions by name."""


@dataclass(frozen=True, repr=False)
class DatabaseUrl:
    login: str
    hosts: tuple[str, ...]
    """Empty if the options or the environment name the host."""
    database: str
    options: dict[str, str]
    session_settings: dict[str, str]
    connect_seconds: int | None

    def for_asyncpg(self, first_host: int) -> str:
        hosts = ",".join(self.hosts[first_host:] + self.hosts[:first_host])
        return f"postgresql://{self.login}{hosts}{self.database}?{urlencode(self.options)}"

    @property
    def place(self) -> str:
        """Where the database is, for messages."""
        if "@" in self.database:  # What was read as the host may be the middle of a password.
            return "the URL's host"
        hosts = unquote(", ".join(self.hosts)) or self.options.get("host")
        return hosts or os.environ.get("PGHOST") or "this machine"


def url_for(settings: Settings, service: str) -> str:
    """The URL of a service's database. A URL that cannot work is refused by its variable's name."""
    own = f"TRMARKET_{service.upper()}_DATABASE_URL"
    url = settings.url_of(service)
    if url is None or not re.match(r"postgres(ql)?(\+\w+)?://", url):
        detail = f"Set TRMARKET_DATABASE_URL or {own} to a URL that starts with postgresql://."
        raise Invalid("bad_database_url", detail)
    try:
        parse(url)
    except ValueError as error:
        name = "TRMARKET_DATABASE_URL" if url == settings.database_url else own
        raise Invalid("bad_database_url", f"{name}: {error}") from None
    return url


def parse(url: str) -> DatabaseUrl:
    """Raises `ValueError`, with a sentence for the operator."""
    parts = _URL.fullmatch(url.strip())
    if parts is None:
        raise ValueError(f"This is not a URL of Postgres. {_ENCODE_SPECIALS}")
    try:
        options = dict(parse_qsl(parts["query"] or "", strict_parsing=True))
    except ValueError:
        raise ValueError(f"Each option must be name=value. {_ENCODE_SPECIALS}") from None
    if _has_stray_at_sign(parts):
        raise ValueError(f"The user and password seem to run into the host. {_ENCODE_SPECIALS}")
    if _has_stray_password(parts["database"] or "", options):
        raise ValueError(
            "The password is out of place. Start the options with ?, and join them with &."
        )
    hosts = _hosts(parts["hosts"], options)
    if len(hosts) > 1 or (not hosts and "," in os.environ.get("PGHOST", "")):
        wanted = os.environ.get("PGTARGETSESSIONATTRS", "read-write")
        options.setdefault("target_session_attrs", wanted)
    _refuse_unsupported(options)
    _translate_tls(options)
    for name in _WITHOUT_EFFECT:
        options.pop(name, None)
    keepalives = {setting: _take_number(options, name) for name, setting in _KEEPALIVES.items()}
    if _take_number(options, "keepalives") == 0:
        keepalives = {"tcp_user_timeout": keepalives["tcp_user_timeout"]}
    return DatabaseUrl(
        login=quote(parts["login"], safe="%:") + "@" if parts["login"] else "",
        hosts=hosts,
        database=parts["database"] or "",
        connect_seconds=_take_number(options, "connect_timeout"),
        session_settings={name: str(value) for name, value in keepalives.items() if value},
        options=options,
    )


def _has_stray_at_sign(parts: re.Match[str]) -> bool:
    """A / or ? in a password pushes the @ that ends it into the database's name or the options."""
    database = parts["database"] or ""
    if "@" in database and (not parts["login"] or database.count("/") > 1):
        return True
    written = (each.partition("=") for each in (parts["query"] or "").split("&"))
    return any("@" in name + value and name not in _MAY_HOLD_AT_SIGN for name, _, value in written)


def _has_stray_password(database: str, options: dict[str, str]) -> bool:
    """A mistyped ? or & makes `password=` part of a name, which an error would then repeat."""
    names = [database, *(value for name, value in options.items() if "password" not in name)]
    return any("password=" in each for each in names)


def _hosts(authority: str, options: dict[str, str]) -> tuple[str, ...]:
    """The hosts with their ports, whether they stand before the database or among the options."""
    hosts = [each.strip() for each in authority.split(",")] if authority else []
    if not hosts and "," in options.get("host", ""):
        names = options.pop("host").split(",")
        hosts = [quote(name, safe="[]:") for name in names]
        if ports := options.pop("port", ""):
            numbers = ports.split(",") if "," in ports else [ports] * len(names)
            if len(numbers) != len(names):
                raise ValueError("Give one port, or one port for each host.")
            hosts = [f"{host}:{port}" for host, port in zip(hosts, numbers, strict=True)]
    for host in hosts:
        if (match := _HOST.fullmatch(host)) is None or int(match["port"] or 0) > 65535:
            raise ValueError(f"Write each host as name or name:port. {_ENCODE_SPECIALS}")
    return tuple(hosts)


def _refuse_unsupported(options: dict[str, str]) -> None:
    for name, advice in _UNSUPPORTED.items():
        if options.pop(name, "prefer") not in ("prefer", "disable"):
            raise ValueError(f"{name} can only be prefer or disable, so take it out. {advice}")


def _translate_tls(options: dict[str, str]) -> None:
    if word := options.pop("ssl", "").lower():
        asked = _SSL_WORDS.get(word, word)
        mode = options.setdefault("sslmode", asked)
        if mode != asked and not (asked == "require" and mode.startswith("verify")):
            raise ValueError("ssl and sslmode contradict each other. Give only sslmode.")
    if options.get("sslrootcert", os.environ.get("PGSSLROOTCERT")) == "system":
        # Anyone can get a certificate from a public authority, so its name must be checked too.
        if options.setdefault("sslmode", "verify-full") != "verify-full":
            raise ValueError("sslrootcert=system needs sslmode=verify-full.")
        options["sslrootcert"] = ssl.get_default_verify_paths().cafile or certifi.where()
    mode = options.get("sslmode", os.environ.get("PGSSLMODE", "prefer"))
    used = [] if mode == "disable" else ["sslcert", "sslkey"]
    used += [] if mode in ("disable", "allow", "prefer") else ["sslrootcert", "sslcrl"]
    for name in used:
        if name in options and not os.access(options[name], os.R_OK):
            raise ValueError(f"The file of {name}, {options[name]}, cannot be read.")


def _take_number(options: dict[str, str], name: str) -> int | None:
    text = options.pop(name, None)
    if text is not None and not re.fullmatch("[0-9]{1,9}", text):
        raise ValueError(f"{name} must be a whole number.")
    return None if text is None else int(text)
