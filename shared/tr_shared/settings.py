"""Settings of a running process, read from `TRMARKET_*` environment variables."""

from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from tr_shared.market_time import Moment
from tr_shared.refusal import Invalid


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="TRMARKET_", env_ignore_empty=True, frozen=True)

    database_url: str | None = Field(default=None, repr=False)
    bids_database_url: str | None = Field(default=None, repr=False)
    clearing_database_url: str | None = Field(default=None, repr=False)
    deposits_database_url: str | None = Field(default=None, repr=False)
    settlement_database_url: str | None = Field(default=None, repr=False)
    migrate: bool = True
    sandbox: bool = False
    clock_start: Moment | None = None
    signing_key_file: Path | None = None
    print_first_key: bool = True
    webhook_hosts: str = ""
    requests_per_second: float = Field(default=100, gt=0)
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    def url_of(self, service: str) -> str | None:
        """The URL of the database that holds a service's schema. Its own setting comes first."""
        return getattr(self, f"{service}_database_url") or self.database_url


def from_environment(**flags: Any) -> Settings:
    """Read the settings. A command-line flag overrides the environment, unless the flag is None."""
    given = {name: value for name, value in flags.items() if value is not None}
    try:
        return Settings(**given)
    except ValidationError as error:
        name, cause = str(error.errors()[0]["loc"][0]), error.errors()[0]["msg"]
        source = f"--{name.replace('_', '-')}" if name in given else f"TRMARKET_{name.upper()}"
        raise Invalid("bad_setting", f"{source}: {cause}") from None
