"""A participant's limit and exposure."""

from tr_bids.domain.exposure import Bidder
from tr_bids.schemas import Exposure, RoundExposure
from tr_bids.tables import BIDDERS, WINDOWS
from tr_shared.money import ZERO
from tr_shared.store.view import View


async def bidder(view: View, participant: str) -> Bidder:
    return await view.get(BIDDERS, participant) or Bidder(participant=participant)


async def exposure(view: View, participant: str) -> Exposure:
    found = await bidder(view, participant)
    rounds = []
    for each in sorted(await view.find(WINDOWS), key=lambda each: each.opens_at):
        bids, awards = found.bids.get(each.round, ZERO), found.awards.get(each.round, ZERO)
        if bids or awards or each.stopped in (None, "suspended"):
            limit = found.limit(each.deposits_due)
            rounds.append(
                RoundExposure(
                    round=each.round,
                    phase=each.phase(view.now),
                    bids=bids,
                    awards=awards,
                    limit=limit,
                    headroom=limit - found.exposure,
                )
            )
    return Exposure.of(found, exposure=found.exposure, rounds=rounds)
