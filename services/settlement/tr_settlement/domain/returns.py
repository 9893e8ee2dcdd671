"""Reports that compare what rights cost with what the rights have paid so far.

The public report compares each round's clearing price on a path with what one MW has earned. A
participant's own report compares the cost of each of its holdings with that holding's payouts.
"""

from collections.abc import Sequence
from datetime import date

from tr_settlement.domain.holdings import Holding
from tr_settlement.domain.payouts import Earnings
from tr_settlement.domain.purchases import Purchase
from tr_settlement.domain.rates import DayRates
from tr_shared.auctions import auction_of
from tr_shared.events.clearing import AuctionCompleted, RightsAwarded
from tr_shared.events.settlement import AssignmentKind
from tr_shared.money import ZERO, Money, total
from tr_shared.products import OfProduct


class Sale(OfProduct):
    """A path's public result in one round."""

    path: str
    auction: str
    round: str
    mw: int
    """The MW awarded to all winners together."""
    price: Money
    """The clearing price of one MW."""


class SaleReturn(Sale):
    start: date
    end: date
    paid_per_mw: Money
    """What one MW has earned so far, from `start` to `end`."""
    days_settled: int
    """How many days of the period have every hour settled."""
    days: int
    """How many days the period has."""


class HoldingReturn(OfProduct):
    holding: str
    auction: str
    path: str
    kind: AssignmentKind
    mw: int
    start: date
    end: date
    cost: Money
    """Zero for a holding received by assignment, because the market does not know its price."""
    payouts: Money
    """What the holding has paid so far, leaving out the payouts that were assigned to others."""
    net: Money
    """The payouts less the cost."""


def sale_keys(event: RightsAwarded) -> list[str]:
    return [f"{award.path}/{event.round}" for award in event.awards]


def evolve_sale(key: str, sale: Sale | None, event: RightsAwarded) -> Sale:
    """Add one winner's MW to the total that a round sold on a path."""
    award = next(each for each in event.awards if each.path == key.partition("/")[0])
    mw = award.mw + (sale.mw if sale else 0)
    return Sale.of(award, auction=auction_of(event.round), round=event.round, mw=mw)


def sale_return(sale: Sale, auction: AuctionCompleted, rates: Sequence[DayRates]) -> SaleReturn:
    within = [each for each in rates if auction.start <= each.day <= auction.end]
    return SaleReturn.of(
        sale,
        start=auction.start,
        end=auction.end,
        paid_per_mw=total(each.rate(sale.path) for each in within),
        days_settled=sum(not each.missing_hours(sale.path) for each in within),
        days=(auction.end - auction.start).days + 1,
    )


def holding_return(
    holding: Holding, purchase: Purchase | None, earnings: Earnings
) -> HoldingReturn:
    """Compare a holding's cost with its payouts so far.

    A bought holding costs what the participant paid for that path in all the auction's rounds, even
    if some MW were later assigned away.
    """
    cost = ZERO
    if purchase and holding.is_bought:
        cost = total(line.amount for line in purchase.lines if line.path == holding.path)
    payouts = total(earnings.by_path(holding.positions()).values())
    return HoldingReturn.of(holding, cost=cost, payouts=payouts, net=payouts - cost)
