"""The rulebook's amendments and the zones, which every service keeps in its market row."""

from datetime import date

from tr_shared.events.clearing import RulebookAmended
from tr_shared.models import Page
from tr_shared.paths import Zone
from tr_shared.rulebook import Rulebook
from tr_shared.store.view import View


async def rulebook(view: View, on: date | None) -> Rulebook:
    return view.market.rulebook(on or view.today)


async def amendments(view: View, cursor: str | None, limit: int) -> Page[RulebookAmended]:
    numbered = {f"{number:06}": each for number, each in enumerate(view.market.amendments)}
    return Page.from_keyed(numbered, cursor, limit)


async def zones(view: View, cursor: str | None, limit: int) -> Page[Zone]:
    return Page.from_keyed(view.market.zones, cursor, limit)
