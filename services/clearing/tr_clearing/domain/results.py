"""From a sealed book to the events that publish its result, and to the auction's completion."""

from tr_clearing.domain.auction_clearing import COUPLED_PATHS, Clearing, round_terms
from tr_clearing.domain.auctions import Auction
from tr_clearing.domain.calendar import Calendar
from tr_shared.events.certificates import RoundTerms
from tr_shared.events.clearing import AuctionCompleted, RightsAwarded, RoundCleared, RoundOffered
from tr_shared.money import total


def terms_of(auction: Auction, offered: RoundOffered) -> RoundTerms:
    coupled = COUPLED_PATHS if auction.coupling else ()
    return round_terms(
        offered.offers, offered.rulebook, coupled=coupled, tie_break=auction.tie_break
    )


def cleared(round_: str, root: str, terms: RoundTerms, clearing: Clearing) -> RoundCleared:
    return RoundCleared(
        round=round_,
        terms=terms,
        results=clearing.results,
        root=root,
        certificate=clearing.certificate,
        awards=dict(clearing.awards),
    )


def clearing_of(event: RoundCleared) -> Clearing:
    return Clearing(event.results, event.awards, event.certificate)


def awarded(event: RoundCleared, participant: str) -> RightsAwarded:
    awards = event.awards[participant]
    amount = total(award.amount for award in awards)
    return RightsAwarded(round=event.round, participant=participant, awards=awards, amount=amount)


def completion(auction: Auction, calendar: Calendar) -> AuctionCompleted | None:
    if auction.current is not None or auction.completed is not None:
        return None
    return AuctionCompleted.of(
        calendar.purchase_dates(auction.trading_day),
        auction=auction.auction,
        start=auction.start,
        end=auction.end,
        opened_at=auction.rounds[0].opens_at,
        deposits_due=auction.rounds[-1].deposits_due,
    )
