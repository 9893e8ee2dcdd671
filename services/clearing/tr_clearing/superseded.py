"""Rules of earlier editions. Only the audit uses them, to judge the events of those editions."""

from tr_clearing.domain import offers, results
from tr_clearing.domain.auctions import Auction, Round
from tr_clearing.domain.quantities import Supply
from tr_shared.events.clearing import AuctionCompleted, RoundOffered
from tr_shared.market import Market


def offer(supply: Supply, auction: Auction, round_: Round) -> RoundOffered:
    """In the first edition, a revision of a round's offers never lowered a reserve price."""
    offered = offers.offer(supply, auction, round_)
    kept = (
        each.but(reserve_price=round_.reserve_prices.get(each.path, each.reserve_price))
        for each in offered.offers
    )
    return offered.but(offers=tuple(kept))


def completion(auction: Auction, market: Market) -> AuctionCompleted | None:
    """In the first edition, a completion did not record the hold and forfeit shares."""
    completed = results.completion(auction, market)
    return completed and completed.but(letter_hold_share=None, forfeit_share=None)
