"""How many MW each round offers, and when the operator can override an auction's quantity.

`quantities` decides the MW that a whole auction offers on each path. This module divides those MW
among the rounds: each round offers its share, rounded down, and the last round offers all that is
left.

For example, an auction of 110 MW with shares of 25% and 75% offers 27 MW in its first round. If
that round sells 20 MW, the second round offers 90 MW.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from math import floor

from pydantic import Field

from tr_clearing.domain import shared_limits
from tr_clearing.domain.auctions import Auction, Round
from tr_clearing.domain.quantities import Supply, quantities, room_mw
from tr_shared.events.certificates import FreeLimit
from tr_shared.events.clearing import (
    OfferOverridden,
    Quantity,
    ReportedLimit,
    ReportedOffer,
    RoundOffer,
    RoundOffered,
)
from tr_shared.market_time import day_of
from tr_shared.models import Megawatts, Reason
from tr_shared.products import Product
from tr_shared.refusal import Refusal
from tr_shared.rulebook import Rulebook


class NewOverride(Reason):
    mw: Megawatts | None = Field(examples=[100])
    """The MW to offer over all of the auction's rounds. Null removes the override, so that the
    rules give the quantity again.
    """


def offer(supply: Supply, auction: Auction, round_: Round) -> RoundOffered:
    """The MW and reserve price of each product, as of now, for a round that has not opened.

    The round uses the rulebook in force on the day that it opens. A path's reserve price is the one
    in the announcement, or else the rulebook's. Once a path has been offered in the round, a
    revision can change its MW and lower its reserve price, but cannot raise that price.
    """
    rulebook, index = _rulebook(supply, round_), auction.rounds.index(round_)
    totals = quantities(supply, auction, rulebook)
    held = supply.held(auction) if auction.resale else Counter[str]()
    reported = _divided(supply, auction, totals)
    offers = (
        RoundOffer(
            path=each.path,
            mw=each.round_mw[index],
            reserve_price=_reserve_price(auction, round_, each.product.path, rulebook),
            held_mw=held[each.path],
        )
        for each in reported
    )
    limits = limits_outlook(supply, auction, reported)
    return RoundOffered(
        round=round_.round,
        offers=tuple(offers),
        rulebook=rulebook,
        delayed=any(_delays(earlier, round_) for earlier in auction.rounds[:index]),
        quantities=totals,
        limits=tuple(FreeLimit.of(each, mw=each.round_mw[index]) for each in limits),
        resale=auction.resale,
    )


def outlook(supply: Supply, auction: Auction) -> tuple[ReportedOffer, ...]:
    """The auction's quantity of each product, with each round's part of it.

    While any round is yet to open, the quantities are worked out afresh. After that, they are the
    quantities recorded with the last round that was offered.
    """
    if to_open := [each for each in auction.rounds if each.is_yet_to_open(supply.now)]:
        totals = quantities(supply, auction, _rulebook(supply, to_open[0]))
    else:
        offered = [each.offered for each in auction.rounds if each.offered]
        totals = offered[-1].quantities if offered else ()
    return _divided(supply, auction, totals)


def limits_outlook(
    supply: Supply, auction: Auction, offers: Iterable[ReportedOffer]
) -> tuple[ReportedLimit, ...]:
    """Each round's part of the shared limits. Empty once no round is yet to open."""
    if not any(each.is_yet_to_open(supply.now) for each in auction.rounds):
        return ()
    return shared_limits.outlook(supply, auction, (each.product.path for each in offers))


def override(supply: Supply, auction: Auction, path: str, wanted: NewOverride) -> OfferOverridden:
    """Set or remove the operator's override of an auction's quantity on one path.

    - At least one round must be yet to open.
    - The override must pass `check_override`.
    - The override covers all rounds, so it cannot be less than the MW that earlier rounds have sold
      or opened to bids.
    """
    if not any(each.is_yet_to_open(supply.now) for each in auction.rounds):
        detail = f"An offer changes only until its window opens, and {auction.auction} has no "
        raise Refusal("window_opened", f"{detail}round still to open.")
    check_override(supply, auction, path, wanted.mw)
    earlier_rounds = (each for each in auction.rounds if not each.is_yet_to_open(supply.now))
    by_round = [each.sold_or_offered_mw() for each in earlier_rounds]
    taken = max(sum(each[part] for each in by_round) for part in Product(path).parts)
    if wanted.mw is not None and wanted.mw < taken:
        raise Refusal(
            "below_earlier_rounds",
            f"An override covers all rounds, and earlier ones have taken {taken} MW of {path}.",
            sold_or_offered_mw=taken,
        )
    return OfferOverridden.of(wanted, auction=auction.auction, path=path)


def check_override(supply: Supply, auction: Auction, name: str, mw: int | None) -> None:
    """Refuse an override that would take a path's rights above its lower seasonal ATC.

    The MW that other auctions have sold or have on offer for the period count towards the ATC. An
    override that passes here can still be cut, if other auctions sell more before the window opens.
    It is also cut for a product whose hours have more MW sold than another product's.

    A path with no recorded capability has no cap. The rules give it no quantity either, so the
    operator must give its MW.
    """
    path = supply.paths.get(name)
    if path is None and mw is None:
        detail = f"{name} has no capability recorded to work an offer out from. Give its MW."
        raise Refusal("path_not_defined", detail)
    if path is None or not mw:
        return
    atc, by_product = path.seasonal_atc_mw, supply.sold_by_others(auction)
    sold = min(by_product[Product.of(name, hours)] for hours in auction.times_of_use)
    if mw + sold > atc:
        raise Refusal(
            "above_atc",
            f"Rights never exceed the lower seasonal ATC. {name} has {atc} MW, of which {sold} MW "
            f"are sold or on offer, so {auction.auction} cannot offer {mw} MW.",
            seasonal_atc_mw=atc,
            sold_mw=sold,
        )


def _divided(
    supply: Supply, auction: Auction, totals: Sequence[Quantity]
) -> tuple[ReportedOffer, ...]:
    """Where both peak products are sold too, a round offers the lower of the two for all hours."""
    mw = {total.product: _mw_by_round(supply, auction, total) for total in totals}
    for product in mw:
        if all(part in mw for part in product.parts):
            mw[product] = tuple(map(min, zip(*(mw[part] for part in product.parts), strict=True)))
    return tuple(ReportedOffer.of(total, round_mw=mw[total.product]) for total in totals)


def _mw_by_round(supply: Supply, auction: Auction, total: Quantity) -> tuple[int, ...]:
    """Divide an auction's quantity of one product among its rounds.

    - A round that has opened keeps the MW that it offered. It uses up all of those MW until it
      clears, and then only the MW that buyers won less those that holders sold.
    - A cancelled round offers nothing, and uses up nothing.
    - A round that is yet to open offers its share of the quantity, rounded down, but no more than
      is left.
    - The last round, if it is yet to open, offers all that is left.

    What is left can be below 0. MW that sales freed in an earlier round then make up for that
    first, because another auction may have sold them already.
    """
    left, parts = room_mw(total), []
    for round_, share in zip(auction.rounds, auction.round_shares, strict=True):
        if not round_.is_yet_to_open(supply.now):
            mw = 0 if round_.cancelled else round_.offered_mw(total.path)
            taken = round_.sold_or_offered_mw()
            left -= max(taken[part] for part in total.product.parts)
        else:
            wanted = left if round_ is auction.rounds[-1] else floor(total.mw * share)
            mw = max(min(wanted, left), 0)
            left -= mw
        parts.append(mw)
    return tuple(parts)


def _reserve_price(auction: Auction, round_: Round, path: str, rulebook: Rulebook) -> Decimal:
    # A revision can reach the bids service after the first bids have been accepted. A higher
    # reserve price could leave those bids below it.
    price = auction.reserve_prices.get(path, rulebook.reserve_price)
    return min(price, round_.reserve_prices.get(path, price))


def _rulebook(supply: Supply, round_: Round) -> Rulebook:
    return supply.market.rulebook(day_of(round_.opens_at))


def _delays(earlier: Round, round_: Round) -> bool:
    """Whether an earlier round kept this round from opening on time.

    It did if the operator let the auction go on only after this round's opening time, or if it was
    not cancelled and its window ran until that time or later.
    """
    resumed_late = earlier.resumed_at is not None and earlier.resumed_at > round_.opens_at
    return resumed_late or (not earlier.cancelled and earlier.closes_at >= round_.opens_at)
