"""Each round's part of an auction's quantities, and the operator's overrides."""

from math import floor

from pydantic import Field

from tr_clearing.domain.auctions import Auction, Round
from tr_clearing.domain.quantities import Supply, quantities
from tr_shared.events.clearing import (
    OfferOverridden,
    Quantity,
    ReportedOffer,
    RoundOffer,
    RoundOffered,
)
from tr_shared.market_time import day_of
from tr_shared.models import Megawatts, Reason
from tr_shared.refusal import Refusal
from tr_shared.rulebook import Rulebook


class NewOverride(Reason):
    mw: Megawatts | None = Field(examples=[100])
    """For the whole auction, over all its rounds. Null goes back to the quantity by rule."""


def offer(supply: Supply, auction: Auction, round_: Round) -> RoundOffered:
    """What a round that has not opened offers, as things stand."""
    rulebook, index = _rulebook(supply, round_), auction.rounds.index(round_)
    totals = quantities(supply, auction, rulebook)
    # A revision can reach the bids service after its first bids, so it keeps the reserves.
    fixed = (
        {each.path: each.reserve_price for each in round_.offered.offers} if round_.offered else {}
    )
    reserves = auction.reserve_prices | fixed
    offers = (
        RoundOffer(
            path=total.path,
            mw=_by_round(supply, auction, total)[index],
            reserve_price=reserves.get(total.path, rulebook.reserve_price),
        )
        for total in totals
    )
    return RoundOffered(
        round=round_.round,
        offers=tuple(offers),
        rulebook=rulebook,
        delayed=any(_delays(earlier, round_) for earlier in auction.rounds[:index]),
        quantities=totals,
    )


def outlook(supply: Supply, auction: Auction) -> tuple[ReportedOffer, ...]:
    """The quantities as they stand or, once no round is ahead, as they were last offered."""
    if ahead := [each for each in auction.rounds if each.is_ahead(supply.now)]:
        totals = quantities(supply, auction, _rulebook(supply, ahead[0]))
    else:
        offered = [each.offered for each in auction.rounds if each.offered]
        totals = offered[-1].quantities if offered else ()
    return tuple(
        ReportedOffer.of(total, round_mw=_by_round(supply, auction, total)) for total in totals
    )


def override(supply: Supply, auction: Auction, path: str, wanted: NewOverride) -> OfferOverridden:
    if not any(each.is_ahead(supply.now) for each in auction.rounds):
        detail = f"An offer changes only until its window opens, and {auction.auction} has no "
        raise Refusal("window_opened", f"{detail}round still to open.")
    check_override(supply, auction, path, wanted.mw)
    fixed = (each for each in auction.rounds if not each.is_ahead(supply.now))
    taken = sum(each.taken_mw().get(path, 0) for each in fixed)
    if wanted.mw is not None and wanted.mw < taken:
        raise Refusal(
            "below_earlier_rounds",
            f"An override covers all rounds, and earlier ones have taken {taken} MW of {path}.",
            taken_mw=taken,
        )
    return OfferOverridden.of(wanted, auction=auction.auction, path=path)


def check_override(supply: Supply, auction: Auction, name: str, mw: int | None) -> None:
    """Sales between now and the opening can still cut an override that passes here."""
    path = supply.paths.get(name)
    if path is None and mw is None:
        detail = f"{name} has no capability recorded to work an offer out from. Give its MW."
        raise Refusal("path_not_defined", detail)
    if path is None or not mw:
        return
    atc, sold = path.seasonal_atc_mw, supply.sold_by_others(auction)[name]
    if mw + sold > atc:
        raise Refusal(
            "above_atc",
            f"Rights never exceed the lower seasonal ATC. {name} has {atc} MW, of which {sold} MW "
            f"are sold or on offer, so {auction.auction} cannot offer {mw} MW.",
            seasonal_atc_mw=atc,
            sold_mw=sold,
        )


def _by_round(supply: Supply, auction: Auction, total: Quantity) -> tuple[int, ...]:
    """Each round offers its share, rounded down, and the last offers all that is left."""
    left, parts = total.mw, []
    for round_, share in zip(auction.rounds, auction.round_shares, strict=True):
        if not round_.is_ahead(supply.now):
            mw = 0 if round_.cancelled else round_.offered_mw(total.path)
            left = max(left - round_.taken_mw().get(total.path, 0), 0)
        else:
            mw = left if round_ is auction.rounds[-1] else min(floor(total.mw * share), left)
            left -= mw
        parts.append(mw)
    return tuple(parts)


def _rulebook(supply: Supply, round_: Round) -> Rulebook:
    return supply.market.rulebook(day_of(round_.opens_at))


def _delays(earlier: Round, round_: Round) -> bool:
    resumed_late = earlier.resumed_at is not None and earlier.resumed_at > round_.opens_at
    return resumed_late or (not earlier.cancelled and earlier.closes_at >= round_.opens_at)
