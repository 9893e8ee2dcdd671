"""Running a command that works on the market's databases rather than through its API."""

from collections.abc import Callable, Coroutine
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from tr_shared.refusal import Refusal

if TYPE_CHECKING:
    from tr_shared.settings import Settings

T = TypeVar("T")


def on_databases(
    data_dir: Path | None,
    work: Callable[["Settings"], Coroutine[Any, Any, T]],
    *,
    create: bool = False,
) -> T:
    import asyncio

    from tr_shared import settings
    from tr_shared.store import database
    from trmarket._host import storage

    with storage.located(settings.from_environment(), data_dir, create=create) as located:
        try:
            return asyncio.run(work(located))
        except Exception as error:
            if database.sqlstate(error) or database.is_outage(error):
                cause = getattr(error, "orig", error)
                raise Refusal("database", f"The database could not be used: {cause}") from None
            raise
