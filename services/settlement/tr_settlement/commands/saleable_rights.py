"""Telling the bids service which rights can be offered for sale."""

from collections.abc import Iterable

from tr_settlement.domain import resale
from tr_settlement.tables import HOLDINGS, RESALE_AUCTIONS, SALEABLE_RIGHTS
from tr_shared.events.resale import ConsentRequest
from tr_shared.store.transaction import Transaction


async def recount(
    tx: Transaction,
    participants: Iterable[str],
    *,
    request: ConsentRequest | None = None,
    after_freeze: bool = False,
) -> None:
    """Call this after any change to holdings. It does nothing unless resale is under way."""
    auctions = [each for each in await tx.find(RESALE_AUCTIONS) if each.rounds]
    for participant in participants if auctions else ():
        held = await tx.find(HOLDINGS, participant=participant)
        counted = resale.count(participant, held, auctions)
        if request or resale.is_news(counted, await tx.get(SALEABLE_RIGHTS, participant)):
            await tx.emit(counted.but(request=request, after_freeze=after_freeze))
