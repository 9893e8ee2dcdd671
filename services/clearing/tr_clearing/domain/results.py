"""The events that publish a round's result, and the rule for when an auction is complete."""

from tr_clearing.domain.auction_clearing import COUPLED_PATHS, Clearing, round_terms
from tr_clearing.domain.auctions import Auction
from tr_clearing.domain.calendar import Calendar
from tr_shared.events.certificates import RoundTerms
from tr_shared.events.clearing import AuctionCompleted, RightsAwarded, RoundCleared, RoundOffered
from tr_shared.market import Market
from tr_shared.money import total
from tr_shared.purchase_dates import PurchaseDates


def terms_of(auction: Auction, offered: RoundOffered) -> RoundTerms:
    """The terms under which a round clears: its offers, its rulebook and the auction's options."""
    coupled = COUPLED_PATHS if auction.coupling else ()
    return round_terms(
        offered.offers,
        offered.rulebook,
        coupled=coupled,
        tie_break=auction.tie_break,
        limits=offered.limits,
        resale=offered.resale,
        uncongested_price=auction.uncongested_price,
    )


def cleared(round_: str, root: str, terms: RoundTerms, clearing: Clearing) -> RoundCleared:
    return RoundCleared(
        round=round_,
        terms=terms,
        results=clearing.results,
        root=root,
        certificate=clearing.certificate,
        awards=dict(clearing.awards),
        sales=dict(clearing.sales),
    )


def clearing_of(event: RoundCleared) -> Clearing:
    return Clearing(event.results, event.awards, event.certificate, event.sales)


def awarded(event: RoundCleared, participant: str) -> RightsAwarded:
    """One bidder's private result: its awards in the round, their total cost, and its sales."""
    awards = event.awards[participant]
    amount = total(award.amount for award in awards)
    return RightsAwarded(
        round=event.round,
        participant=participant,
        awards=awards,
        amount=amount,
        sales=event.sales.get(participant),
    )


def billing(auction: Auction, market: Market) -> PurchaseDates:
    """An auction's invoice and payment dates. An amendment made after bidding opened is ignored."""
    if auction.completed:
        return PurchaseDates.of(auction.completed)
    if first := auction.first_offered:
        market = market.as_amended_before(first.opens_at)
    return Calendar.of(market).purchase_dates(auction.trading_day)


def completion(auction: Auction, market: Market) -> AuctionCompleted | None:
    """The event that completes an auction once every round is cleared or cancelled.

    The event fixes the trading day, and the invoice and payment dates. It also records the hold and
    forfeit shares of the rulebook under which bidding opened. Returns None if a round is not over,
    or if the auction is already complete.
    """
    if auction.current is not None or auction.completed is not None:
        return None
    first = auction.first_offered
    rulebook = first.offered.rulebook if first and first.offered else None
    return AuctionCompleted.of(
        billing(auction, market),
        auction=auction.auction,
        start=auction.start,
        end=auction.end,
        opened_at=auction.rounds[0].opens_at,
        deposits_due=auction.rounds[-1].deposits_due,
        letter_hold_share=rulebook.letter_hold_share if rulebook else None,
        forfeit_share=rulebook.forfeit_share if rulebook else None,
    )
