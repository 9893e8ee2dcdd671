"""The rulebook's amendments and the zones, which every service keeps in its market row."""

from collections.abc import Mapping
from datetime import date
from typing import TypeVar

from tr_shared.events.clearing import RulebookAmended
from tr_shared.models import Page
from tr_shared.paths import Zone
from tr_shared.rulebook import Rulebook
from tr_shared.store.view import View

T = TypeVar("T")


async def rulebook(view: View, on: date | None) -> Rulebook:
    return view.market.rulebook(on or view.today)


async def amendments(view: View, cursor: str | None, limit: int) -> Page[RulebookAmended]:
    numbered = {f"{number:06}": each for number, each in enumerate(view.market.amendments)}
    return _page(numbered, cursor, limit)


async def zones(view: View, cursor: str | None, limit: int) -> Page[Zone]:
    return _page(view.market.zones, cursor, limit)


def _page(rows: Mapping[str, T], cursor: str | None, limit: int) -> Page[T]:
    keys = sorted(key for key in rows if key >= (cursor or ""))
    return Page(items=[rows[key] for key in keys[:limit]], next=next(iter(keys[limit:]), None))
