"""What rights cost, against what they went on to pay."""

from collections.abc import Sequence
from datetime import date

from tr_settlement.domain.holdings import Holding
from tr_settlement.domain.payouts import Earnings
from tr_settlement.domain.purchases import Purchase
from tr_settlement.domain.rates import DayRates
from tr_shared.auctions import auction_of
from tr_shared.events.clearing import AuctionCompleted, RightsAwarded
from tr_shared.events.settlement import AssignmentKind
from tr_shared.models import Model
from tr_shared.money import ZERO, Money, total


class Sale(Model):
    """A path's public result in one round."""

    path: str
    auction: str
    round: str
    mw: int
    price: Money


class SaleReturn(Sale):
    start: date
    end: date
    paid_per_mw: Money
    """So far."""
    days_settled: int
    """Days with a price in every hour."""
    days: int


class HoldingReturn(Model):
    holding: str
    auction: str
    path: str
    kind: AssignmentKind
    mw: int
    start: date
    end: date
    cost: Money
    """Zero for what was received by assignment: the market does not know its price."""
    payouts: Money
    """So far, leaving out those assigned to others."""
    net: Money


def sale_keys(event: RightsAwarded) -> list[str]:
    return [f"{award.path}/{event.round}" for award in event.awards]


def sold(key: str, sale: Sale | None, event: RightsAwarded) -> Sale:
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
    cost = ZERO
    if purchase and holding.holding.startswith(purchase.auction):
        cost = total(line.amount for line in purchase.lines if line.path == holding.path)
    payouts = total(earnings.by_path(holding.positions()).values())
    return HoldingReturn.of(holding, cost=cost, payouts=payouts, net=payouts - cost)
