"""Which MW a holder can offer for sale, and when the bids service consents to an assignment.

Settlement counts each holder's saleable MW by month, and names the rounds for which that count
holds. From then until those rounds' auctions complete, settlement asks before it lets any of the MW
be assigned. This service alone knows the offers, so it decides both questions, one at a time:

- An offer is accepted if, in each month of its round, all the holder's offers fit within the count.
- An assignment gets consent if the offers still fit within the count that it leaves.

A cleared round's sales take the place of its offers. They stop counting when a new count no longer
names the round, because settlement has then cut them from the holding.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tr_bids.domain.windows import Window
from tr_shared.events.bids import AssignmentAnswered, BidAccepted
from tr_shared.events.clearing import RightsAwarded
from tr_shared.events.resale import SaleableRights
from tr_shared.products import Product


class HolderRights(NamedTuple):
    """One participant's saleable rights, as far as some products are concerned."""

    counted: SaleableRights | None = None
    committed: Mapping[tuple[str, str], int] = {}
    """By round and product, the MW that are on offer or have been sold."""

    def saleable_mw(self, product: str, round_: str) -> int:
        """The MW held for a round's whole period, before any offers."""
        return min(self._by_month(product, round_).values(), default=0)

    def free_mw(self, product: str, round_: str) -> int:
        """The same, less what is offered or sold in other rounds."""
        rounds = self.counted.rounds if self.counted else {}
        elsewhere = [other for other in rounds if other != round_]
        return min(
            (
                mw
                - sum(self.committed.get((o, product), 0) for o in elsewhere if month in rounds[o])
                for month, mw in self._by_month(product, round_).items()
            ),
            default=0,
        )

    def own_mw(self, product: Product, round_: str) -> int:
        """The MW of any product that the participant holds in all of this product's hours."""
        peak_mw = min(self.saleable_mw(part, round_) for part in product.parts)
        return self.saleable_mw(product.path, round_) + peak_mw

    def is_short(self, product: str, round_: str) -> bool:
        mw = self.committed.get((round_, product), 0)
        return mw > 0 and mw > self.free_mw(product, round_)

    def _by_month(self, product: str, round_: str) -> dict[str, int]:
        if self.counted is None:
            return {}
        held = self.counted.mw.get(product, {})
        return {month: held.get(month, 0) for month in self.counted.rounds.get(round_, ())}


NO_RIGHTS = HolderRights()


def holder_rights(
    counted: SaleableRights,
    windows: Mapping[str, Window],
    standing: Iterable[BidAccepted],
    results: Iterable[RightsAwarded],
) -> HolderRights:
    """`standing` and `results` are the participant's bids and sales in the count's rounds."""
    sales = {each.round: each.sales or () for each in results}
    committed = {
        (each.round, each.bid.path): sum(step.mw for step in each.bid.sell_steps)
        for each in standing
        if each.round not in sales and windows[each.round].stopped != "cancelled"
    }
    committed |= {(round_, each.path): each.mw for round_, own in sales.items() for each in own}
    return HolderRights(counted, committed)


def answer(counted: SaleableRights, rights: HolderRights) -> AssignmentAnswered | None:
    """The answer to the request that came with a count, if one did."""
    if (request := counted.request) is None:
        return None
    return AssignmentAnswered(
        participant=counted.participant,
        assignment=request.assignment,
        consented=not any(rights.is_short(request.path, round_) for round_ in counted.rounds),
    )


def sale_keys(result: RightsAwarded) -> list[str]:
    return [] if result.sales is None else [f"{result.round}/{result.participant}"]
