"""Finding a market's databases: those that the environment names, or else the embedded one."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tr_shared.events.base import SERVICES
from tr_shared.refusal import Invalid
from tr_shared.settings import Settings
from trmarket._host import postgres

_log = logging.getLogger(__name__)
"""Unlike `logs.logger`, it writes to standard error in commands that set up no logging."""


def is_external(settings: Settings) -> bool:
    return any(settings.url_of(name) for name in SERVICES)


def embedded_only(settings: Settings) -> Settings:
    """For a command whose `--data-dir` outranks the environment."""
    urls = ["database_url", *(f"{name}_database_url" for name in SERVICES)]
    return settings.model_copy(update=dict.fromkeys(urls))


@contextmanager
def located(settings: Settings, data_dir: Path | None, *, create: bool) -> Iterator[Settings]:
    """The settings, with a database that is running and a place for the signing key."""
    folder = (data_dir or postgres.default_data_dir()).resolve()
    key_file = settings.signing_key_file or folder / "signing-key.pem"
    settings = settings.model_copy(update={"signing_key_file": key_file})
    if is_external(settings):
        if settings.postgres_bin:
            _log.warning("TRMARKET_POSTGRES_BIN is not used, because a database URL is set.")
        yield settings
        return
    if not create and not postgres.Cluster(folder).pgdata.exists():
        raise Invalid("no_market", f"There is no market in {folder}. Give its --data-dir.")
    with postgres.running(folder, settings.postgres_bin) as cluster:
        yield settings.model_copy(update={"database_url": cluster.url()})
