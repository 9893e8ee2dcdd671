"""The events that publish a round's result, and the rule for when an auction is complete."""

from tr_clearing.domain.auction_clearing import COUPLED_PATHS, Clearing, round_terms
from tr_clearing.domain.auctions import Auction
from tr_clearing.domain.calendar import Calendar
from tr_shared.events.certificates import RoundTerms
from tr_shared.events.clearing import AuctionCompleted, RightsAwarded, RoundCleared, RoundOffered
from tr_shared.money import total


def terms_of(auction: Auction, offered: RoundOffered) -> RoundTerms:
    """The terms under which a round clears: its offers, its rulebook and the auction's options."""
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
    """One bidder's private result: its awards in the round, and their total cost."""
    awards = event.awards[participant]
    amount = total(award.amount for award in awards)
    return RightsAwarded(round=event.round, participant=participant, awards=awards, amount=amount)


def completion(auction: Auction, calendar: Calendar) -> AuctionCompleted | None:
    """The event that completes an auction once every round is cleared or cancelled.

    The event fixes the trading day, and the invoice and payment dates. Returns None if a round is
    not over, or if the auction is already complete.
    """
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
