"""Settings of a running process, read from `TRMARKET_*` environment variables."""

import re
import ssl
from pathlib import Path
from typing import Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import Field, ValidationError, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from tr_shared import plain_words
from tr_shared.market_time import Moment
from tr_shared.models import Email
from tr_shared.refusal import Invalid

_SMTP_URL = r"smtps?://([^\s/?#@:\[\]]+:[^\s/?#@\[\]]+@)?([\w.-]+|\[[0-9a-f:]+\])(:[0-9]{1,5})?/?"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="TRMARKET_", env_ignore_empty=True, frozen=True)

    database_url: str | None = Field(default=None, repr=False)
    bids_database_url: str | None = Field(default=None, repr=False)
    clearing_database_url: str | None = Field(default=None, repr=False)
    deposits_database_url: str | None = Field(default=None, repr=False)
    settlement_database_url: str | None = Field(default=None, repr=False)
    postgres_bin: Path | None = None
    durable_without_fsync: bool = False
    migrate: bool = True
    sandbox: bool = False
    clock_start: Moment | None = None
    signing_key_file: Path | None = None
    print_first_key: bool = True
    webhook_hosts: str = ""
    webhook_ca_file: Path | None = None
    requests_per_second: float = Field(default=100, gt=0)
    cors_origins: str = ""
    public_url: str | None = None
    oidc_issuer: str | None = None
    oidc_client_id: str | None = None
    oidc_client_secret: str | None = Field(default=None, repr=False)
    oidc_ca_file: Path | None = None
    session_minutes: int = Field(default=480, ge=1, le=1440)
    smtp_url: str | None = Field(default=None, repr=False)
    smtp_ca_file: Path | None = None
    mail_from: Email | None = None
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("public_url", "oidc_issuer")
    @classmethod
    def _is_web_address(cls, url: str | None) -> str | None:
        if url is not None and not re.fullmatch(r"https?://[^\s/?#@]+(/[^\s?#]*)?", url):
            raise ValueError("write an address that starts with https://, and has no query")
        return url

    @field_validator("cors_origins")
    @classmethod
    def _are_origins(cls, text: str) -> str:
        """A browser sends an origin in lower case, and with no slash at its end."""
        origins = [each.strip().lower().rstrip("/") for each in text.split(",") if each.strip()]
        if not all(re.fullmatch(r"\*|https?://[^\s/?#@*]+", each) for each in origins):
            raise ValueError("write origins such as https://grafana.example, separated by commas")
        return ",".join(origins)

    @field_validator("smtp_url")
    @classmethod
    def _is_mail_server(cls, url: str | None) -> str | None:
        if url is not None and (not re.fullmatch(_SMTP_URL, url) or urlsplit(url).port == 0):
            raise ValueError(
                "write it as smtp://user:password@host:587 or smtps://host:465, with any "
                "special character in the user or password percent-encoded"
            )
        return url

    @model_validator(mode="after")
    def _has_whole_provider(self) -> Self:
        if (self.oidc_issuer or self.oidc_client_id or self.oidc_client_secret) and not (
            self.oidc_issuer and self.oidc_client_id
        ):
            detail = "Single sign-on needs both TRMARKET_OIDC_ISSUER and TRMARKET_OIDC_CLIENT_ID."
            raise Invalid("bad_setting", detail)
        return self

    def url_of(self, service: str) -> str | None:
        """The URL of the database that holds a service's schema. Its own setting comes first."""
        return getattr(self, f"{service}_database_url") or self.database_url

    def check_ca_files(self) -> None:
        """Refuse a file of certificate authorities that cannot be used. Only serving needs them."""
        for name in ("webhook_ca_file", "oidc_ca_file", "smtp_ca_file"):
            ca_file = getattr(self, name)
            try:
                also_trusting(ca_file, ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT))
            except OSError as error:
                is_read = isinstance(error, ssl.SSLError)
                cause = "It is not a PEM file of certificates" if is_read else error.strerror
                detail = f"TRMARKET_{name.upper()}: cannot read {ca_file}: {cause}."
                raise Invalid("bad_setting", detail) from None


def also_trusting(ca_file: Path | None, context: ssl.SSLContext) -> ssl.SSLContext:
    """Add a file's certificate authorities to those that a TLS context trusts already."""
    if ca_file:
        context.load_verify_locations(ca_file)
    return context


def from_environment(**flags: Any) -> Settings:
    """Read the settings. A command-line flag overrides the environment, unless the flag is None."""
    given = {name: value for name, value in flags.items() if value is not None}
    try:
        return Settings(**given)
    except ValidationError as error:
        name, cause = str(error.errors()[0]["loc"][0]), plain_words.cause(error.errors()[0])
        source = f"--{name.replace('_', '-')}" if name in given else f"TRMARKET_{name.upper()}"
        raise Invalid("bad_setting", f"{source}: {cause}") from None
