"""A participant's limit, exposure and saleable rights."""

from collections.abc import Collection, Iterable
from datetime import date
from operator import attrgetter

from tr_bids.domain import backing
from tr_bids.domain.exposure import Bidder
from tr_bids.domain.resale import NO_RIGHTS, HolderRights, holder_rights
from tr_bids.queries.windows import unsealed
from tr_bids.schemas import Exposure, OverLimit, RoundExposure
from tr_bids.tables import BIDDERS, BIDS, SALEABLE_RIGHTS, SALES, WINDOWS, bid_key
from tr_shared.models import Page
from tr_shared.money import ZERO
from tr_shared.store.view import View


async def bidder(view: View, participant: str) -> Bidder:
    return await view.get(BIDDERS, participant) or Bidder(participant=participant)


async def deposits_due(view: View, rounds: Iterable[str]) -> dict[str, date]:
    windows = await view.get_many(WINDOWS, rounds)
    return {round_: window.deposits_due for round_, window in windows.items()}


async def exposure(view: View, participant: str) -> Exposure:
    found = await bidder(view, participant)
    windows = await view.get_many(WINDOWS, found.rounds_at_stake)
    windows |= {each.round: each for each in await unsealed(view)}
    due = {name: each.deposits_due for name, each in windows.items()}
    rounds = [
        RoundExposure(
            round=each.round,
            phase=each.phase(view.now),
            bids=found.bids.get(each.round, ZERO),
            awards=found.awards.get(each.round, ZERO),
            limit=found.limit(each.round, each.deposits_due),
            headroom=found.room(each.round, due).headroom,
        )
        for each in sorted(windows.values(), key=lambda each: (each.opens_at, each.round))
    ]
    return Exposure.of(found, exposure=found.exposure, rounds=rounds)


async def over_limit(view: View, cursor: str | None, limit: int) -> Page[OverLimit]:
    """Neither unsealed bids nor a participant's own limit may show here, even indirectly."""
    bidders, found = await view.find(BIDDERS), {}
    at_stake = await view.get_many(WINDOWS, {r for each in bidders for r in each.rounds_at_stake})
    sealed = {name: each.deposits_due for name, each in at_stake.items() if each.seal}
    for each in bidders:
        stakes = {name: stake for name, stake in each.stakes.items() if name in sealed}
        rooms = [backing.least_room(each.limits, stakes, sealed, name) for name in stakes]
        if (room := min(rooms, key=attrgetter("headroom"), default=None)) and room.headroom < 0:
            found[each.participant] = OverLimit(participant=each.participant, **room._asdict())
    return Page.from_keyed(found, cursor, limit)


async def rights(view: View, participant: str, products: Collection[str]) -> HolderRights:
    if (counted := await view.get(SALEABLE_RIGHTS, participant)) is None:
        return NO_RIGHTS
    rounds = counted.rounds
    keys = (bid_key(round_, participant, product) for round_ in rounds for product in products)
    standing = await view.get_many(BIDS, keys)
    results = await view.get_many(SALES, (f"{round_}/{participant}" for round_ in rounds))
    windows = await view.get_many(WINDOWS, rounds)
    return holder_rights(counted, windows, standing.values(), results.values())
