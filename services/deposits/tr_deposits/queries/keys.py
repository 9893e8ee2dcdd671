"""API keys, without their secrets."""

from tr_deposits.schemas import Key
from tr_shared.models import Page
from tr_shared.store.directory import KEYS
from tr_shared.store.view import View


async def keys(view: View, participant: str | None, cursor: str | None, limit: int) -> Page[Key]:
    return (await view.page(KEYS, cursor, limit, participant=participant)).map(Key.of)
